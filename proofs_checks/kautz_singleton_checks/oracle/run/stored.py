"""Reading cases from JSON: vectors, and the argument of `--replay`."""

from collections.abc import Iterator
from pathlib import Path

import kautz_singleton as ks
from kautz_singleton.basics.arguments import integer
from kautz_singleton.basics.reading import MAX_OTHER_BYTES, opened
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.protocol.json_values import JsonObject, json_list, json_object, parse_json
from kautz_singleton.protocol.requests import OPS, Request, request_from_json

from ..cases.answers import (
    LONGEST_ANSWER,
    Unanswerable,
    answer,
    answer_unaided,
    made_possible,
    scans,
)
from ..cases.case import Case
from ..cases.families import FAMILIES
from ..cases.scope import allows_answer, first_broken, limit_passed, wants_possible
from .confirm import confirm
from .replies import Reply, difference, parsed

FORMAT = 1
NO_PROMISE = "the disjunct decoder promises no answer to this outcome"


def case_to_json(case: Case) -> JsonObject:
    """Return a case's request, and its result or why it must be refused."""
    outcome = {"error": case.invalid} if case.invalid else {"result": case.wire_expected()}
    return {"request": case.wire_request(), **outcome}


def case_from_json(value: object, name: str) -> Case:
    """Read what `case_to_json` wrote."""
    body = json_object("a case", value)
    wire = json_object('"request"', body.get("request"))
    if "error" in body:
        stand_in = Request(str(wire.get("op")), ks.IndividualTesting(1), (0,))
        wire.pop("id", None)  # The oracle numbers its own requests.
        return Case(name, stand_in, None, invalid=str(body["error"]), wire=wire)
    request = request_from_json(wire)
    return Case(name, request, parsed(request, body.get("result", "missing")))


def read_vectors(folder: Path) -> Iterator[Case]:
    """Yield the cases of every file in a folder of vectors, ours in their usual order."""
    order = {name: number for number, name in enumerate(FAMILIES)}
    paths = sorted(folder.glob("*.json"), key=lambda path: (order.get(path.stem, 99), path))
    if not paths:
        raise ks.InputError(f"{folder} holds no vectors: `ks-check vectors` writes them")
    for path in paths:
        with opened(path, MAX_OTHER_BYTES, None) as source:
            body = json_object("a file of vectors", parse_json(source.whole_text()))
            if (version := integer('"format"', body.get("format"), 1)) > FORMAT:
                raise ks.InputError(f"format {version} needs a newer kautz-singleton")
            cases = [
                case_from_json(v, path.stem) for v in json_list('"vectors"', body.get("vectors"))
            ]
        yield from cases


def read_replay(argument: str) -> tuple[list[Case], bool]:
    """Return the cases in some JSON or a named file, and whether any answer is taken on trust.

    A case may be a request alone, and one case needs no array around it.
    """
    if argument.lstrip()[:1] not in ("[", "{"):
        with opened(Path(argument), MAX_OTHER_BYTES, None) as source:
            argument = source.whole_text()
    values = whole if isinstance(whole := parse_json(argument), list) else [whole]
    if not (bodies := [json_object("a case of --replay", value) for value in values]):
        raise ks.InputError("--replay holds no request")
    cases, on_trust = zip(*map(_replayed, bodies), strict=True)
    return list(cases), any(on_trust)


def _replayed(body: JsonObject) -> tuple[Case, bool]:
    """The reference answers wherever it can, since a line from a log may hold a wrong answer."""
    try:
        request = request_from_json(json_object('"request"', body.get("request", body)))
    except ks.InputError:
        if "error" in body:
            return case_from_json(body, "replay"), False
        raise
    if "result" not in body:
        try:
            return Case("replay", request, answer_unaided(request)), False
        except Unanswerable:
            raise ks.InputError(NO_PROMISE) from None
    stored = case_from_json(body, "replay")
    likely = [item for item in stored.expected or () if 0 <= item < request.design.items]
    try:
        case = Case("replay", request, answer(request, likely, LONGEST_ANSWER))
    except (Unanswerable, ks.LimitError):
        return stored, True
    if wrong := difference(case, reply := Reply(body["result"])):
        confirm(case, reply)
        raise ks.InputError(f'a stored answer is wrong: {wrong}. Leave out its "result"')
    return case, False


def limit_on_stored(declared: Capabilities, case: Case) -> str | None:
    """Name a capability that rules out a stored case, if one does."""
    request = case.request
    if case.invalid:
        wire = case.wire_request()
        is_kept = {
            "validates": declared.validates,
            "ops": wire.get("op") in declared.ops or wire.get("op") not in OPS,
            "decoders": wire.get("decoder") in (None, *declared.decoders),
        }
        return first_broken(is_kept)
    if limit := limit_passed(declared, request):
        return limit
    # A stored case does not say what was planted, but its family says whether it needs a scan.
    crowded = scans(request) and case.family in FAMILIES and case.family != "unscannable"
    is_kept = {
        "max_defectives": allows_answer(declared, case),
        "max_scan_items": not crowded or request.design.items <= declared.scan_limit,
        "outcomes": not wants_possible(declared, request) or _is_possible(case),
    }
    return first_broken(is_kept)


def _is_possible(case: Case) -> bool:
    try:
        possible = made_possible(case.request, case.expected or (), 0)
    except Unanswerable:
        return False
    return set(possible.numbers) == set(case.request.numbers)

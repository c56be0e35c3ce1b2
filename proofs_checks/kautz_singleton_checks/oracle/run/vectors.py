"""Cases as JSON: the static test vectors, and the argument of `--replay`."""

import json
import os
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

import kautz_singleton as ks
from kautz_singleton.basics.arguments import integer
from kautz_singleton.basics.reading import MAX_OTHER_BYTES, opened
from kautz_singleton.basics.writing import write_text
from kautz_singleton.protocol.capabilities import Capabilities, capabilities_from_python
from kautz_singleton.protocol.json_values import JsonObject, json_list, json_object, parse_json
from kautz_singleton.protocol.reference import Reference
from kautz_singleton.protocol.requests import OPS, Request, request_from_json

from ..cases.answers import decoder_of, only_planted, scans
from ..cases.case import Case
from ..cases.families import FAMILIES, family, note
from ..cases.scope import allows, allows_answer
from .replies import parsed

FORMAT = 1
# Matrices are too long, and what is drawn from the whole space may change with each release.
LIVE_ONLY = ("as-matrix", "reduction", "pairs", "triples")
STATIC_FAMILIES = [name for name in FAMILIES if name not in LIVE_ONLY]
# Whoever runs vectors declares nothing, so they keep to the default for max_scan_items.
LIMITS = {
    "max_order": 2**32 - 1,
    "max_items": 2**130,
    "max_decode_items": 2**130,
    "max_scan_items": None,
}
LONGEST_REPLAY = 1000
MOST_NUMBERS = 5000  # Longer vectors would make the files unwieldy.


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
        return Case(name, stand_in, None, invalid=str(body["error"]), wire=wire)
    request = request_from_json(wire)
    return Case(name, request, parsed(request, body.get("result", "missing")))


def write_vectors(folder: Path, names: Iterable[str]) -> int:
    """Write a file for each family, and return the number of vectors."""
    declared = capabilities_from_python({**Reference.capabilities, **LIMITS})
    total = 0
    for name in names:
        cases = [case for case in family(name, declared, 0, False) if _is_static(case)]
        vectors = (
            {
                "id": f"{name}-{number}",
                "comment": _comment(case),
                "flags": [name],
                **case_to_json(case),
            }
            for number, case in enumerate(cases, 1)
        )
        head = json.dumps({"format": FORMAT, "notes": {name: note(name)}})[:-1]
        lines = ",\n".join(json.dumps(vector, separators=(",", ":")) for vector in vectors)
        write_text(folder / f"{name}.json", f'{head}, "vectors": [\n{lines}\n]}}\n')
        total += len(cases)
    return total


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


def read_replay(argument: str) -> list[Case]:
    """Return the cases in the argument of `--replay`, which is JSON or else the name of a file."""
    if argument.lstrip()[:1] not in ("[", "{"):
        with opened(Path(argument), MAX_OTHER_BYTES, None) as source:
            argument = source.whole_text()
    return [
        case_from_json(value, "replay") for value in json_list("--replay", parse_json(argument))
    ]


def replay_argument(cases: Iterable[Case]) -> str:
    """Return what `read_replay` takes. Cases that are too long to paste go to a temporary file."""
    text = json.dumps(list(map(case_to_json, cases)), separators=(",", ":"))
    if len(text) <= LONGEST_REPLAY:
        return text
    descriptor, path = tempfile.mkstemp(prefix="ks-replay-", suffix=".json")
    os.close(descriptor)
    write_text(path, text)
    return path


def is_askable(declared: Capabilities, case: Case) -> bool:
    """Say whether a stored case lies within what was declared."""
    request = case.request
    if case.invalid:
        wire = case.wire_request()
        offered = wire.get("op") in declared.ops or wire.get("op") not in OPS
        return declared.validates and offered and wire.get("decoder") in (None, *declared.decoders)
    # A stored case does not say what was planted, but its family says whether it needs a scan.
    crowded = scans(request) and case.family in FAMILIES and case.family != "unscannable"
    in_reach = not crowded or request.design.items <= declared.scan_limit
    return in_reach and allows(declared, request) and allows_answer(declared, case)


def _is_static(case: Case) -> bool:
    """Say whether a case is short, and has one right answer that equality can check."""
    request = case.request
    if max(len(request.numbers), len(case.expected or ()), request.design.weight) > MOST_NUMBERS:
        return False
    if isinstance(request.design, ks.MatrixDesign) and request.design.items > MOST_NUMBERS:
        return False
    if decoder_of(request).one_answer or case.invalid:
        return True
    scanned = case.planted if only_planted(request, case.planted) else None
    found = decoder_of(request).decode(request.design, request.numbers, candidates=scanned)
    return found.alternative is None


def _comment(case: Case) -> str:
    if case.invalid:
        return case.invalid
    return f"{case.subject}; {case.request.design.describe().splitlines()[0]}".replace("≤", "<=")

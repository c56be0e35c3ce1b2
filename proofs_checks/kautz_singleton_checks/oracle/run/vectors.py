"""Writing the static test vectors."""

import json
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import kautz_singleton as ks
from kautz_singleton.basics.writing import write_text
from kautz_singleton.protocol.capabilities import Capabilities, capabilities_from_python
from kautz_singleton.protocol.reference import Reference

from ..cases.answers import decoder_of, only_planted
from ..cases.case import Case
from ..cases.families import FAMILIES, family, note
from .stored import FORMAT, case_to_json, limit_on_stored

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
MOST_NUMBERS = 5000  # Longer vectors would make the files unwieldy.


def static_cases(name: str, declared: Capabilities | None = None) -> dict[int, Case]:
    """Return a family's vectors by their numbers: all, or those that a declaration allows."""
    everything = capabilities_from_python({**Reference.capabilities, **LIMITS})
    cases = enumerate(filter(_is_static, family(name, everything, 0, False)), 1)
    return dict(cases if declared is None else _allowed(cases, declared))


def _allowed(
    cases: Iterable[tuple[int, Case]], declared: Capabilities
) -> Iterator[tuple[int, Case]]:
    """An invalid request is kept only if a run would send it too."""
    sent = [case.wire_request() for case in family("invalid", declared, 0, False)]
    for number, case in cases:
        if case.wire_request() in sent if case.invalid else not limit_on_stored(declared, case):
            yield number, case


def write_family(folder: Path, name: str, cases: Mapping[int, Case]) -> None:
    """Write one file of vectors. Their ids come from their numbers."""
    vectors = (
        {"id": f"{name}-{number}", "comment": _comment(case), "flags": [name], **case_to_json(case)}
        for number, case in cases.items()
    )
    head = json.dumps({"format": FORMAT, "notes": {name: note(name)}})[:-1]
    lines = ",\n".join(json.dumps(vector, separators=(",", ":")) for vector in vectors)
    write_text(folder / f"{name}.json", f'{head}, "vectors": [\n{lines}\n]}}\n')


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

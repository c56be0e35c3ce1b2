"""The claims and their results, as text, JSON and JUnit entries."""

from collections.abc import Sequence
from importlib.metadata import version
from importlib.util import find_spec

from kautz_singleton.protocol.json_values import JsonObject

from ..harness.junit import Entry
from . import HEADLINES
from .model import STRENGTHS, Claim, Figures
from .runner import ClaimResult


def claim_json(claim: Claim) -> JsonObject:
    """Return what a claim says of itself."""
    return {key: value for key, value in vars(claim).items() if key not in ("steps", "at")}


def result_json(result: ClaimResult) -> JsonObject:
    """Return a claim with its status, and every step's."""
    steps = [
        {
            "label": step.label,
            "twin": step.is_twin,
            "status": step.status,
            "detail": step.detail,
            "queries": len(step.scripts),
            "instances": step.instances,
            "remarks": step.remarks,
            "unconfirmed": step.unconfirmed,
            "seconds": round(step.seconds, 3),
        }
        for step in result.steps
    ]
    found = {**claim_json(result.claim), "status": result.status, "steps": steps}
    if not result.steps[0].task.at:
        return found
    return found | {"range": _range(result), "numbers": _figures(result)}


def versions(second_solver: bool) -> dict[str, str]:
    """Return the versions of this package and of the solvers, as installed here."""
    names = ["kautz-singleton", "z3-solver"]
    if second_solver and find_spec("cvc5"):  # A cluster may have it where this machine has not.
        names.append("cvc5")
    return {name: version(name) for name in names}


def text(results: Sequence[ClaimResult], second_solver: bool) -> str:
    """Return the report, with the claims grouped by how strongly they are checked."""
    lines = []
    by_name = {result.claim.name: result for result in results}
    for heading, group in _grouped([result.claim for result in results]):
        lines += [f"{heading}:", *(_lines(by_name[c.name]) for c in group), ""]
    steps = [step for result in results for step in result.steps]
    queries, instances = sum(len(s.scripts) for s in steps), sum(s.instances for s in steps)
    if second_solver:
        missed = [name for step in steps for name in step.unconfirmed]
        lines += [f"cvc5 could not confirm: {', '.join(missed) or 'none'}."]
    statuses = [result.status for result in results]
    counts = [statuses.count(status) for status in ("holds", "fails", "unknown")]
    lines += [
        "{} hold, {} fail, {} unknown".format(*counts)
        + f" ({queries} queries, {instances} instances)."
    ]
    return "\n".join(lines)


def _lines(result: ClaimResult) -> str:
    claim = result.claim
    lines = [
        f"  {result.status:<8}{claim.name} ({claim.place})",
        claim.statement,
        f"Range: {_range(result)}",
    ]
    if claim.theorem:
        lines += [f"In Coq: {', '.join(claim.theorem.split())}"]
    if result.steps[0].task.at:
        lines += _table(_figures(result))
    twins = enumerate(step for step in result.steps if step.is_twin)
    witnesses = {
        claim.twin_statement(j): step.detail for j, step in twins if step.status == "holds"
    }
    for statement, witness in witnesses.items():
        lines += [f'Twin refuted: "{statement}"', f"  Witness: {witness}"]
    lines += [f"Note: {remark}" for step in result.steps for remark in step.remarks]
    return "\n          ".join([*lines, *_problems(result)])


def _range(result: ClaimResult) -> str:
    at = ", ".join(f"{name} = {value}" for name, value in result.steps[0].task.at)
    return f"{at}, where a polynomial has k coefficients." if at else result.claim.range


def _figures(result: ClaimResult) -> list[Figures]:
    return [row for step in result.steps if not step.is_twin for row in step.figures]


def _table(rows: Sequence[Figures]) -> list[str]:
    columns = (
        [[key.replace("_", " "), *(str(row[key]) for row in rows)] for key in rows[0]]
        if rows
        else []
    )
    padded = [[cell.rjust(max(map(len, column)) + 2) for cell in column] for column in columns]
    return ["".join(line) for line in zip(*padded, strict=True)]


def _problems(result: ClaimResult) -> list[str]:
    troubled = (step for step in result.steps if step.status != "holds")
    return [f"{step.status.upper()} at {step.label}: {step.detail}" for step in troubled]


def junit_entries(results: Sequence[ClaimResult]) -> list[Entry]:
    """Return an entry for each claim. "Wrong" is a failure, and "not proved" an error."""
    problem = {"holds": None, "fails": "failure", "unknown": "error"}
    return [
        Entry(
            r.claim.name,
            problem[r.status],
            "\n".join(_problems(r)),
            sum(s.seconds for s in r.steps),
        )
        for r in results
    ]


def _grouped(claims: Sequence[Claim]) -> list[tuple[str, list[Claim]]]:
    """Return the four headline claims, and then the others by strength."""
    leading = [claim for name in HEADLINES for claim in claims if claim.name == name]
    groups = {"The four families, which z3 proves on unknown polynomials in these fields": leading}
    for strength in STRENGTHS:
        own = [c for c in claims if c.strength == strength and c.name not in HEADLINES]
        groups[strength.capitalize()] = own
    return [(heading, group) for heading, group in groups.items() if group]

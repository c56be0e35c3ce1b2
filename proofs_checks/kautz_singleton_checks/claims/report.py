"""The claims and their results, as text, JSON, JUnit entries and the manual's table."""

from collections.abc import Sequence

from kautz_singleton.protocol.json_values import JsonObject

from ..harness.junit import Entry
from .model import STRENGTHS, Claim
from .runner import ClaimResult


def claim_json(claim: Claim) -> JsonObject:
    """Return what a claim says of itself."""
    return {key: value for key, value in vars(claim).items() if key != "steps"}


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
    return {**claim_json(result.claim), "status": result.status, "steps": steps}


def text(results: Sequence[ClaimResult], second_solver: bool) -> str:
    """Return the report, with the claims grouped by how strongly they are checked."""
    lines = []
    by_name = {result.claim.name: result for result in results}
    for strength, group in _by_strength([result.claim for result in results]):
        lines += [f"{strength.capitalize()}:", *(_lines(by_name[c.name]) for c in group), ""]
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
        f"Range: {claim.range}",
    ]
    if claim.theorem:
        lines += [f"In Coq: {', '.join(claim.theorem.split())}"]
    refuted = [step for step in result.steps if step.is_twin and step.status == "holds"]
    lines += [f"Twin refuted: {step.detail}" for step in refuted[:4]]
    lines += [f"Note: {remark}" for step in result.steps for remark in step.remarks]
    return "\n          ".join([*lines, *_problems(result)])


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


def markdown(claims: Sequence[Claim]) -> str:
    """Return the manual's part on some claims: a table of each strength, and then the details."""
    lines = []
    for strength, group in _by_strength(claims):
        lines += [f"**{strength.capitalize()}**", "", "| Claim | Place | In Coq |", "|---|---|---|"]
        lines += [f"| [`{c.name}`](#{c.name}) | {c.place} | {_code(c.theorem)} |" for c in group]
        lines += [""]
    for claim in (claim for _, group in _by_strength(claims) for claim in group):
        lines += [f"### {claim.name}", "", claim.statement, ""]
        if claim.code:
            lines += [f"- Runs: {_code(claim.code)}"]
        lines += [f"- Method: {claim.method}", f"- Range: {claim.range}"]
        lines += [f"- Refuted: {claim.twin}", ""]
    return "\n".join(lines).strip()


def _by_strength(claims: Sequence[Claim]) -> list[tuple[str, list[Claim]]]:
    groups = {s: [claim for claim in claims if claim.strength == s] for s in STRENGTHS}
    return [(strength, group) for strength, group in groups.items() if group]


def _code(names: str) -> str:
    return ", ".join(f"`{name}`" for name in names.split())

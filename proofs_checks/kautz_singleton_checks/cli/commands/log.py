"""`ks-check log`."""

import json
from tempfile import SpooledTemporaryFile
from typing import IO

import click

from kautz_singleton import InputError
from kautz_singleton.cli.frame import json_option

from ...oracle.explain.report import comparison_json, comparison_text, declined, operations
from ...oracle.run.findings import Report
from ...oracle.run.log import NOTHING, wrong_lines
from ..verdicts import end_with, until_interrupted


@click.command("log")
@click.argument("path", metavar="FILE")
@json_option
def command(path: str, as_json: bool) -> None:
    """Compare the results in FILE, or - for standard input, with the reference.

    Each line is {"request": ..., "result": ...}, as the protocol has them.
    """
    report, wrong = Report(), 0
    # The failures wait in a file, so that memory stays flat however many there are.
    with SpooledTemporaryFile(2**20, "w+") as listed:
        try:
            with until_interrupted(report):
                for wrong, (line, failure) in enumerate(wrong_lines(path, report), 1):
                    report.failures = [failure]  # One is enough for the verdict.
                    if as_json:
                        entry = json.dumps({"line": line, **comparison_json(failure)})
                        listed.write(f", {entry}" if wrong > 1 else entry)
                    elif line:
                        lines = comparison_text(f"line {line}, {failure.subject}", failure)
                        click.echo("\n".join(lines) + "\n")
        except InputError:
            if as_json and report.failures:  # Text has shown them already.
                _print_json(report, listed)
            raise
        if as_json:
            _print_json(report, listed)
        else:
            click.echo(_summary(report, wrong))
    end_with(report)


def _print_json(report: Report, listed: IO[str]) -> None:
    skipped = {reason: count for (_, reason), count in report.declined.items()}
    head = {"verdict": report.verdict, "complete": report.complete, "cases": report.cases}
    click.echo(json.dumps({**head, "not_compared": skipped})[:-1] + ', "failures": [', nl=False)
    listed.seek(0)
    while chunk := listed.read(2**20):
        click.echo(chunk, nl=False)
    click.echo("]}")


def _summary(report: Report, wrong: int) -> str:
    said = f"{wrong} wrong of {report.cases} compared" if report.cases else NOTHING
    skipped = ["Not compared:", *declined(report)] if report.declined else []
    paragraphs = [operations(report), skipped, [f"{report.verdict.upper()}: {said}."]]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)

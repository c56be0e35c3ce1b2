"""JUnit XML, which CI systems display."""

import re
import socket
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from xml.etree import ElementTree

from kautz_singleton.basics.writing import write_text


@dataclass(frozen=True)
class Entry:
    """One test case. `problem` is None, "failure", "error" or "skipped"."""

    name: str
    problem: str | None = None
    details: str = ""
    seconds: float = 0


def write_junit(
    path: str,
    suite: str,
    entries: Sequence[Entry],
    properties: Mapping[str, str] | None = None,
    output: str = "",
) -> None:
    """Write one test suite, atomically."""
    problems = [entry.problem for entry in entries]
    counts = {"failures": "failure", "errors": "error", "skipped": "skipped"}
    totals = {key: str(problems.count(problem)) for key, problem in counts.items()}
    root = ElementTree.Element("testsuite", totals, name=suite, tests=str(len(entries)))
    seconds = sum(entry.seconds for entry in entries)
    began = datetime.now(UTC) - timedelta(seconds=seconds)
    root.set("time", f"{seconds:.3f}")  # Ant's schema requires these three.
    root.set("timestamp", f"{began:%Y-%m-%dT%H:%M:%S}")
    root.set("hostname", socket.gethostname() or "localhost")
    if properties:
        listed = ElementTree.SubElement(root, "properties")
        for name, value in properties.items():
            ElementTree.SubElement(listed, "property", name=name, value=value)
    for entry in entries:
        time = f"{entry.seconds:.3f}"
        case = ElementTree.SubElement(root, "testcase", classname=suite, name=entry.name, time=time)
        details = _fit_for_xml(entry.details)
        if entry.problem:
            message = details.partition("\n")[0]
            ElementTree.SubElement(case, entry.problem, message=message).text = details
    if output:
        ElementTree.SubElement(root, "system-out").text = _fit_for_xml(output)
    write_text(path, ElementTree.tostring(root, encoding="unicode") + "\n")


def _fit_for_xml(text: str) -> str:
    """A child's standard error may hold characters that XML forbids."""
    return re.sub("[^\t\n -\ud7ff\ue000-\ufffd]", "?", text)

"""The manual's examples run, its links lead somewhere, and its generated tables are fresh."""

import doctest
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from coq.driver.guards import ALLOWED_AXIOMS
from manual import PAGES, ROOT, refreshed

ENVIRONMENT = os.environ | {
    "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
    "PYTHONPATH": f"{ROOT / 'tests'}:{os.environ.get('PYTHONPATH', '')}",
}
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [p for p in PAGES if blocks(p, language)], ids=lambda p: p.name
    )


@every_page
def test_generated_parts_are_fresh(page):
    assert page.read_text() == refreshed(page.read_text()), "run `make docs`"


def test_links_lead_somewhere():
    links = [
        (page, link)
        for page in PAGES
        for link in re.findall(r"\]\(([^)#:]+)[#)]", page.read_text())
    ]
    assert len(links) > 30
    assert [link for page, link in links if not (page.parent / link).exists()] == []


@pages_with("pycon")
def test_python_sessions(page):
    test = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    result = doctest.DocTestRunner().run(test)
    assert result.attempted > result.failed == 0


@pages_with("python")
def test_python_files(page, tmp_path):
    """A block that names its file is run: a test file by pytest, and an adapter by the oracle."""
    for block in blocks(page, "python"):
        (path := tmp_path / re.match(r"# (\S+\.py)", block)[1]).write_text(block)
        judge = ["patient", "impl", "--", sys.executable]
        runner = ["pytest", "-q", "-p", "patient"] if path.name.startswith("test_") else judge
        subprocess.run(
            [sys.executable, "-m", *runner, path], cwd=tmp_path, env=ENVIRONMENT, check=True
        )


@pages_with("console")
def test_shell_sessions(page, tmp_path):
    """Each command prints what the page shows, where ... stands for anything."""
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    for session in "".join(blocks(page, "console")).split("$ ")[1:]:
        command, _, shown = session.partition("\n")
        ran = subprocess.run(
            command.replace("ks-check impl", "python -m patient impl", 1),
            shell=True,
            cwd=tmp_path,
            env=ENVIRONMENT,
            capture_output=True,
            text=True,
        )
        assert ran.returncode == shown.startswith("FAIL"), ran.stderr
        assert doctest.OutputChecker().check_output(shown, ran.stdout, doctest.ELLIPSIS), ran.stdout


def test_the_protocol_example_is_what_the_server_says():
    from commands import ref

    (exchange,) = blocks(ROOT / "docs" / "protocol.md", "exchange")
    asked, answered = (re.findall(rf"^{arrow} (.*)", exchange, re.MULTILINE) for arrow in "→←")
    replies = ref("serve", stdin="\n".join(asked)).stdout.splitlines()
    assert list(map(json.loads, replies[1:])) == list(map(json.loads, answered[1:]))


def test_the_manual_lists_the_axioms_that_the_proofs_may_use():
    listed = re.findall(r"^- `(\S+)`$", (ROOT / "docs" / "proofs.md").read_text(), re.MULTILINE)
    assert tuple(listed) == ALLOWED_AXIOMS

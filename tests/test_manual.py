"""The manual's examples run, its links lead somewhere, and its generated tables are fresh."""

import doctest
import importlib
import json
import os
import re
import shlex
import subprocess
import sys
from itertools import groupby
from pathlib import Path

import click
import pytest
import yaml

from coq.driver.guards import ALLOWED_AXIOMS
from manual import PAGES, ROOT, ks_check, ks_ref, refreshed

PROGRAMS = {"ks-ref": ks_ref, "ks-check": ks_check}
ENVIRONMENT = os.environ | {
    "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
    "PYTHONPATH": f"{ROOT / 'tests'}:{os.environ.get('PYTHONPATH', '')}",
}
TUTORIAL = ROOT / "docs" / "tutorial.md"
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def pages_with(language):
    """The tutorial is left to a test of its own, since its blocks build on one another."""
    pages = [p for p in PAGES if p != TUTORIAL and blocks(p, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda p: p.name)


def run_python_session(text, names):
    test = doctest.DocTestParser().get_doctest(text, names, "session", None, 0)
    result = doctest.DocTestRunner().run(test, clear_globs=False)
    assert result.attempted > result.failed == 0
    names.update(test.globs)


def run_shell_session(text, folder):
    """Each command prints what the page shows, where ... stands for anything."""
    assert text.startswith("$ ")
    for session in text.split("$ ")[1:]:
        command, _, shown = session.partition("\n")
        ran = subprocess.run(
            command.replace("ks-check impl", "python -m patient impl", 1),
            shell=True,
            cwd=folder,
            env=ENVIRONMENT,
            capture_output=True,
            text=True,
        )
        assert ran.returncode == ("\nFAIL" in f"\n{shown}"), ran.stderr
        assert doctest.OutputChecker().check_output(shown, ran.stdout, doctest.ELLIPSIS), ran.stdout


def named_file(block, folder):
    return folder / re.match(r"# (\S+\.py)", block)[1]


@every_page
def test_generated_parts_are_fresh(page):
    assert page.read_text() == refreshed(page.read_text()), "run `make docs`"


def anchors(page):
    """Return the anchors that GitHub gives a page's headings."""
    prose = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.DOTALL | re.MULTILINE)
    headings = re.findall(r"^#+ (.*)", prose, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


def test_links_lead_somewhere():
    links = [
        (page, link) for page in PAGES for link in re.findall(r"\]\(([^):]+)\)", page.read_text())
    ]
    assert len(links) > 30
    assert [(page.name, link) for page, link in links if not leads_somewhere(page, link)] == []


def scripts(node):
    """Yield the script of every `run` step in a workflow, or in a part of one."""
    if isinstance(node, dict):
        if isinstance(node.get("run"), str):
            yield re.sub(r"\$\{\{.*?\}\}", "1", node["run"])  # GitHub fills these in.
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            yield from scripts(child)


def our_commands(script):
    """Yield the words of each call of `ks-ref` or `ks-check` in a shell script."""
    for line in script.replace("\\\n", " ").splitlines():
        words = shlex.shlex(line, posix=True, punctuation_chars=True)
        words.whitespace_split = True
        for _, command in groupby(words, lambda word: set(word) <= set("();<>|&")):
            if (command := list(command))[0] in PROGRAMS:
                yield command


def parse(program, name, *arguments):
    """Parse a command line as the program does, and run nothing."""
    _, command, _ = PROGRAMS[program].resolve_command(click.Context(PROGRAMS[program]), [name])
    command.make_context(name, list(arguments))


@pages_with("yaml")
def test_ci_recipes_are_yaml_and_their_commands_parse(page):
    for block in blocks(page, "yaml"):
        calls = [call for run in scripts(yaml.safe_load(block)) for call in our_commands(run)]
        assert calls, block
        for call in calls:
            parse(*call)


@pages_with("pycon")
def test_python_sessions(page):
    run_python_session("\n".join(blocks(page, "pycon")), {})


@pages_with("python")
def test_python_files(page, tmp_path):
    """A block that names its file is run: a test file by pytest, and an adapter by the oracle."""
    for block in blocks(page, "python"):
        (path := named_file(block, tmp_path)).write_text(block)
        judge = ["patient", "impl", "--", sys.executable]
        runner = ["pytest", "-q", "-p", "patient"] if path.name.startswith("test_") else judge
        subprocess.run(
            [sys.executable, "-m", *runner, path], cwd=tmp_path, env=ENVIRONMENT, check=True
        )


@pages_with("console")
def test_shell_sessions(page, tmp_path):
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    run_shell_session("".join(blocks(page, "console")), tmp_path)


def test_the_tutorial_can_be_followed_from_top_to_bottom(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    text, names = TUTORIAL.read_text(), {}
    steps = re.findall(r"^```(\w*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    assert 2 * len(steps) == text.count("```") > 0
    for language, block in steps:
        if language == "pycon":
            run_python_session(block, names)
        elif language == "console":
            run_shell_session(block, tmp_path)
        elif language == "python":
            named_file(block, tmp_path).write_text(block)
            importlib.invalidate_caches()
        elif language == "diff":
            path, (_, old, new) = named_file(block, tmp_path), block.splitlines()
            path.write_text(path.read_text().replace(old.removeprefix("-"), new.removeprefix("+")))
        else:
            pytest.fail(f"nothing runs a block of {language!r}")


def test_the_protocol_example_is_what_the_server_says():
    from commands import ref

    (exchange,) = blocks(ROOT / "docs" / "protocol.md", "exchange")
    asked, answered = (re.findall(rf"^{arrow} (.*)", exchange, re.MULTILINE) for arrow in "→←")
    replies = ref("serve", stdin="\n".join(asked)).stdout.splitlines()
    assert list(map(json.loads, replies[1:])) == list(map(json.loads, answered[1:]))


def test_the_manual_lists_the_axioms_that_the_proofs_may_use():
    listed = re.findall(r"^- `(\S+)`$", (ROOT / "docs" / "proofs.md").read_text(), re.MULTILINE)
    assert tuple(listed) == ALLOWED_AXIOMS

"""The rules of docs/architecture.md on what may import what."""

import ast
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from kautz_singleton.api.decoder_table import IS_RIGHT_CHOICE
from kautz_singleton.protocol.design_json import KINDS
from kautz_singleton.protocol.requests import WIRE_DECODERS

ROOT = Path(__file__).parents[1]
# Each folder may import those before it.
REFERENCE = "spec extensions basics fast designs api analysis protocol lab cli".split()


def imports_by_file():
    """Yield the parts of each source file's name, with those of a module that it imports."""
    for path in ROOT.glob("*/kautz_singleton*/**/*.py"):
        own = path.relative_to(ROOT).with_suffix("").parts[1:]
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from ((own, tuple(alias.name.split("."))) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                above = own[: -node.level] if node.level else ()
                module = (*above, *filter(None, (node.module or "").split(".")))
                yield from ((own, (*module, alias.name)) for alias in node.names)


IMPORTS = [(own, name) for own, name in imports_by_file() if own[0].startswith("kautz")]


def imports(*folder):
    found = {name for own, name in IMPORTS if own[: len(folder)] == folder}
    assert found
    return found


def importers(*folder):
    """Return the files outside a folder that import from it, each with what it imports."""
    size = len(folder)
    found = {(own, name) for own, name in IMPORTS if name[:size] == folder != own[:size]}
    assert found
    return found


@pytest.mark.parametrize("folder", REFERENCE)
def test_imports_go_one_way(folder):
    allowed = {("kautz_singleton", name) for name in REFERENCE[: REFERENCE.index(folder) + 1]}
    ours = {name[:2] for name in imports("kautz_singleton", folder) if "kautz" in name[0]}
    assert ours <= allowed


def test_the_rules_know_every_folder():
    folders = (ROOT / "reference" / "kautz_singleton").glob("*/__init__.py")
    assert {path.parent.name for path in folders} == set(REFERENCE)


def test_only_commands_and_the_exports_import_the_readers_and_by_their_one_door():
    from kautz_singleton import lab

    for own, name in importers("kautz_singleton", "lab"):
        assert own[1] in ("cli", "_exports"), own
        assert name[2] in lab.__all__, (own, name)


@pytest.mark.parametrize("package", ["kautz_singleton", "kautz_singleton_checks"])
def test_only_commands_import_the_command_line(package):
    assert {own[1] for own, _ in importers(package, "cli")} <= {"cli", "__main__"}


def test_the_readers_load_only_when_one_is_used(tmp_path):
    program = """if True:
        import sys
        import kautz_singleton as ks
        import kautz_singleton_checks.cli.commands.impl
        from kautz_singleton.cli import main
        from kautz_singleton_checks import check_implementation

        ks.write_design(ks.plan(100, 2, 0.1).design, "d.json")
        for line in "design --q 5 --k 2 --n 3", "plan --items 9 --defectives 1 --error 0":
            main(line.split(), standalone_mode=False)
        assert "kautz_singleton.lab" not in sys.modules
        ks.read_design("d.json")
        assert "kautz_singleton.lab" in sys.modules"""
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True, capture_output=True)


def test_the_experiments_do_not_import_the_claims():
    ours = {name[:2] for name in imports("kautz_singleton_checks", "experiments")}
    assert ("kautz_singleton_checks", "claims") not in ours


def test_no_module_is_loose_without_a_reason():
    loose = {path.name for path in ROOT.glob("*/kautz_singleton*/*.py")}
    assert loose == {"__init__.py", "__main__.py", "_exports.py", "_lazy.py", "strategies.py"}


@pytest.mark.parametrize("folder", ["spec", "extensions"])
def test_the_specification_needs_only_the_standard_library(folder):
    tops = {name[0] for name in imports("kautz_singleton", folder)}
    assert tops - sys.stdlib_module_names == {"kautz_singleton"}
    assert not tops & {"functools", "random", "threading", "os", "sys"}  # No cache, and no state.


def test_the_specification_names_its_place_in_the_paper():
    folder, place = (
        ROOT / "reference/kautz_singleton/spec",
        r"Section|Appendix|Theorem|Eq\.|Algorithm|Definition|Lemma|Claim",
    )
    paths = [path for path in folder.glob("*.py") if path.stem not in ("field", "reals")]
    nodes = [node for path in paths for node in ast.parse(path.read_text()).body]
    defined = [node for node in nodes if isinstance(node, ast.FunctionDef | ast.ClassDef)]
    assert len(defined) > 30
    assert [node.name for node in defined if not re.search(place, ast.get_docstring(node))] == []


def test_the_schemas_and_both_tables_of_decoders_list_the_same_names():
    folder = ROOT / "reference/kautz_singleton/protocol/schemas"
    declared = json.loads((folder / "capabilities.json").read_text())["properties"]
    assert declared["decoders"]["items"]["enum"] == list(WIRE_DECODERS)
    assert declared["designs"]["items"]["enum"] == list(KINDS)
    assert {name for name, row in WIRE_DECODERS.items() if row.choose} == set(IS_RIGHT_CHOICE)

"""The manual's generated parts. `make docs` runs this file to rewrite them."""

import inspect
import re
from dataclasses import fields, is_dataclass
from pathlib import Path

import click

import kautz_singleton
import kautz_singleton_checks
from kautz_singleton.cli import main as ks_ref
from kautz_singleton_checks import strategies
from kautz_singleton_checks.cli import main as ks_check
from kautz_singleton_checks.oracle.cases.families import FAMILIES, note

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = kautz_singleton, kautz_singleton_checks, strategies
PLACE_IN_PAPER = re.compile(r" \((end of )?(Section|Appendix) [^)]*\)\.")  # paper.md has these.
GENERATED = re.compile(r"(<!-- generated: (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)


def commands():
    for program in (ks_ref, ks_check):
        for name in program.list_commands(None):
            yield f"{program.name} {name}", program.get_command(None, name)


def signature(value):
    """Return the parameters without their types, which Python versions print differently."""
    whole = inspect.signature(value)
    bare = [p.replace(annotation=p.empty) for p in whole.parameters.values() if p.name != "self"]
    return str(whole.replace(parameters=bare, return_annotation=whole.empty))


def surface():
    """Yield a line for each public name, attribute, command and flag."""
    for module in MODULES:
        for name in module.__all__:
            value, full = getattr(module, name), f"{module.__name__}.{name}"
            bare = name == "Design" or (inspect.isclass(value) and issubclass(value, Exception))
            yield full if bare else full + signature(value)
            if is_dataclass(value):
                yield from (f"{full}.{field.name}" for field in fields(value))
    for method in ("column", "supports", "matrix"):
        yield f"kautz_singleton.Design.{method}{signature(getattr(kautz_singleton.Design, method))}"
    for name, command in commands():
        for parameter in command.params:
            if isinstance(parameter, click.Option):
                yield from (f"{name} {flag}" for flag in parameter.opts + parameter.secondary_opts)


def command_table():
    """A row for each command, with its flags but for those that the page lists once for all."""
    shared = "--transpose --labels --matrix-columns --matrix-sheet --encoding --one-based --json"
    rows = ["| Command | What it does | Options |", "|---|---|---|"]
    for program in (ks_ref, ks_check):
        for name, summary in program.package.SUMMARIES.items():
            usage, flags = [program.name, name], []
            for parameter in program.get_command(None, name).params:
                if isinstance(parameter, click.Argument):
                    usage.append(parameter.metavar or parameter.name.upper())
                elif parameter.opts[0] not in shared.split():
                    flags.append(f"`{parameter.opts[0]}`")
            rows.append(f"| `{' '.join(usage)}` | {summary} | {', '.join(flags)} |")
    return "\n".join(rows)


def api_list():
    """Each module's names, with a signature for whatever a user calls."""
    built = "KautzSingleton MatrixDesign IndividualTesting RecursiveDesign PrefixDesign"
    built = [*built.split(), "Level", "Parameters"]
    lines = []
    for module in MODULES:
        lines += ["", f"## `{module.__name__}`", ""]
        for name in module.__all__:
            value = getattr(module, name)
            shown = signature(value) if inspect.isfunction(value) or name in built else ""
            summary = PLACE_IN_PAPER.sub(".", inspect.getdoc(value).splitlines()[0])
            lines.append(f"- `{name}{shown}`: {summary}")
    return "\n".join(lines).strip()


def families_table():
    return "\n".join(
        [
            "| Family | What it is for |",
            "|---|---|",
            *(f"| `{name}` | {note(name)} |" for name in FAMILIES),
        ]
    )


PARTS = {"families": families_table, "commands": command_table, "api": api_list}


def refreshed(text):
    return GENERATED.sub(lambda match: f"{match[1]}{PARTS[match[2]]()}\n{match[3]}", text)


if __name__ == "__main__":
    for page in PAGES:
        page.write_text(refreshed(page.read_text()))

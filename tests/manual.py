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
from kautz_singleton_checks.claims import CLAIMS, report
from kautz_singleton_checks.cli import main as ks_check
from kautz_singleton_checks.oracle.cases.families import FAMILIES, note

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = kautz_singleton, kautz_singleton_checks, strategies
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


def command_tables():
    parts = []
    shared = "--transpose --labels --matrix-columns --matrix-sheet --encoding --json".split()
    for name, command in commands():
        arguments = [
            p.metavar or p.name.upper() for p in command.params if isinstance(p, click.Argument)
        ]
        parts += [f"### `{' '.join([name, *arguments])}`", "", " ".join(command.help.split()), ""]
        options = [
            p for p in command.params if isinstance(p, click.Option) and p.opts[0] not in shared
        ]
        parts += ["| Option | Meaning |", "|---|---|"] * bool(options)
        for option in options:
            choices = getattr(option.type, "choices", None)
            value = (
                ""
                if option.is_flag
                else " " + ("\\|".join(choices) if choices else option.metavar or "N")
            )
            default = (
                f" [default: {option.default}]"
                if option.show_default
                else " Required." * option.required
            )
            flags = ", ".join(option.opts + option.secondary_opts)
            parts.append(
                f"| `{flags}{value}` | {' '.join(((option.help or '') + default).split())} |"
            )
        parts += [""] * bool(options)
    return "\n".join(parts).strip()


def api_table():
    rows = ["| Name | What it is |", "|---|---|"]
    for module, prefix in zip(MODULES, ["", "kautz_singleton_checks.", "strategies."], strict=True):
        for name in module.__all__:
            value = getattr(module, name)
            built = (
                "KautzSingleton",
                "MatrixDesign",
                "IndividualTesting",
                "RecursiveDesign",
                "PrefixDesign",
                "Level",
                "Parameters",
            )
            shown = signature(value) if inspect.isfunction(value) or name in built else ""
            rows.append(f"| `{prefix}{name}{shown}` | {inspect.getdoc(value).splitlines()[0]} |")
    return "\n".join(rows)


def families_table():
    return "\n".join(
        [
            "| Family | What it is for |",
            "|---|---|",
            *(f"| `{name}` | {note(name)} |" for name in FAMILIES),
        ]
    )


PARTS = {
    "claims": lambda: report.markdown(
        [c for c in CLAIMS.values() if not c.name.startswith("correction-")]
    ),
    "corrections": lambda: report.markdown(
        [c for c in CLAIMS.values() if c.name.startswith("correction-")]
    ),
    "families": families_table,
    "commands": command_tables,
    "api": api_table,
}


def refreshed(text):
    return GENERATED.sub(lambda match: f"{match[1]}{PARTS[match[2]]()}\n{match[3]}", text)


if __name__ == "__main__":
    for page in PAGES:
        page.write_text(refreshed(page.read_text()))

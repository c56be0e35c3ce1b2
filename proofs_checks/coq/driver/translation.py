"""Translating spec/ and extensions/, and compiling the proofs on the result."""

import importlib
import inspect
import pkgutil
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..trusted.program import Program
from ..trusted.values import Refused
from .tools import SOURCES, Failure, build

# Modules and functions that no theorem speaks of. docs/proofs.md says what checks them instead.
LEFT_OUT = {
    # They round, or use floats.
    *("reals", "many_roots", "theorem1_bound", "theorem2_bound"),
    *("theorem1_parameters", "theorem2_parameters"),
    # They name the paper's hypotheses, which are more than our proofs need.
    *("code_hypotheses", "theorem1_hypotheses", "theorem2_hypotheses"),
    # They draw at random.
    *("random_defectives", "random_noise", "random_designs"),
    # Steps of the paper's proof of Claim 1, which ours does without.
    *("difference", "move_roots"),
    # Definite defectives, SCOMP and the smallest set.
    "decoders",
}


def definitions(package: str) -> Iterator[Any]:
    """Yield the functions, classes and methods that are to be translated."""
    for folder in ("spec", "extensions"):
        parent = importlib.import_module(f"{package}.{folder}")
        for name in sorted(
            {each.name for each in pkgutil.iter_modules(parent.__path__)} - LEFT_OUT
        ):
            module = importlib.import_module(f"{parent.__name__}.{name}")
            yield from defined_in(module, inspect.getfile(module))


def defined_in(holder: object, file: str) -> Iterator[Any]:
    for name, member in vars(holder).items():
        if name.startswith("__annotate"):  # From 3.14, Python keeps annotations in a function.
            continue
        thing = member.fget if isinstance(member, property) else member
        if inspect.isclass(thing) and thing.__module__ == getattr(holder, "__name__", ""):
            yield thing
            yield from defined_in(thing, file)
        elif inspect.isfunction(thing) and inspect.getfile(thing) == file and name not in LEFT_OUT:
            yield thing


def full_name(thing: Any) -> str:
    return f"{thing.__module__}.{thing.__qualname__}"


def translate(package: str = "kautz_singleton") -> Program:
    program = Program(package)
    try:
        for thing in definitions(package):
            program.value(thing)
    except Refused as refused:
        thing = [each for each in program.begun.values() if each not in program.values][-1]
        raise Failure(f"cannot translate {full_name(thing)}, {refused}") from None
    return program


def prepare(folder: Path, program: Program) -> None:
    """Make the folder hold our files and Spec.v. One that has not changed stays compiled."""
    files = {"Spec.v": "\n\n".join(["(* Generated. Do not edit. *)", *program.text]) + "\n"}
    for path in SOURCES.rglob("*.v"):
        if path.name in files:
            raise Failure(f"two files are named {path.name}, so one would hide the other")
        files[path.name] = path.read_text()
    folder.mkdir(parents=True, exist_ok=True)
    for path in folder.glob("*.v"):
        if path.read_text() == files.get(path.name):
            del files[path.name]
        else:
            path.unlink()
    for name, text in files.items():
        (folder / name).write_text(text)


def prove(folder: Path, program: Program, *targets: str) -> None:
    """Compile the folder. If a lemma `f_ok` fails, name the Python function f."""
    try:
        build(folder, *targets)
    except Failure as failure:
        lines = [str(failure)]
        for file, line in re.findall(r'^File "(.*\.v)", line (\d+)', str(failure), re.MULTILINE):
            above = (folder / file).read_text().splitlines()[: int(line)]
            lemmas = re.findall(r"^(?:Lemma|Theorem) (\w+)", "\n".join(above), re.MULTILINE)
            if lemmas and (thing := program.begun.get(lemmas[-1].rpartition("_ok")[0])):
                lines.append(
                    f"The proof about {full_name(thing)} no longer holds: "
                    f"{lemmas[-1]} in {Path(file).name}. docs/proofs.md says how to repair it."
                )
        raise Failure("\n".join(lines)) from None

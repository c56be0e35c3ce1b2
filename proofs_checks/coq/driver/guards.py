"""What Coq would compile and yet is no proof: a gap, an axiom, or a statement left out."""

import re
from pathlib import Path

from .tools import Failure, ask, build, modules, run

# The standard library builds its real numbers on these.
ALLOWED_AXIOMS = (
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
)
FORBIDDEN = re.compile(
    r"\b(Admitted|Admit|admit|give_up|Axioms?|Parameters?|Conjectures?|bypass_check"
    r"|(Guard|Positivity|Universe)\s+Checking|Definitional\s+UIP)\b"
)
# Each file of statements, and the file of their examples.
STATED = {"Statements": "Examples", "ModelOnly": "ModelExamples"}
SAFE_SUMMARY = (
    "Theory: Set is predicative",
    "Constants/Inductives relying on type-in-type: <none>",
    "Constants/Inductives relying on unsafe (co)fixpoints: <none>",
    "Inductives whose positivity is assumed: <none>",
)


def audit(folder: Path) -> tuple[dict[str, list[str]], list[str]]:
    """Compile a folder and apply every guard. Return its statements, and the axioms they use."""
    check_words(folder)
    build(folder)
    check_kernel(folder)
    names = {file: statements(folder, file) for file in STATED}
    return names, check_theorems(folder, names)


def check_words(folder: Path) -> None:
    """Refuse the words that skip a proof or a check, even in a comment."""
    for name in modules(folder):
        text = (folder / f"{name}.v").read_text()
        if word := FORBIDDEN.search(text):
            line = text.count("\n", 0, word.start()) + 1
            raise Failure(f"{name}.v, line {line}: `{word[0]}` is not allowed")


def check_kernel(folder: Path) -> None:
    """Have coqchk check our compiled files again, and refuse any assumption that they declare."""
    ours = [word for name in modules(folder) for word in ("-norec", f"KS.{name}")]
    summary = run(folder, ["coqchk", "-silent", "--output-context", "-Q", ".", "KS", *ours])
    if not all(line in summary for line in SAFE_SUMMARY):
        raise Failure(f"coqchk finds that a check was turned off:\n{summary}")
    # It also lists the libraries' sealed definitions, so their axioms are left to `check_theorems`.
    if assumed := re.findall(r"\bKS\.\S+", summary):
        raise Failure(f"assumed without proof: {', '.join(assumed)}")


def statements(folder: Path, file: str) -> list[str]:
    """Return the definitions in a file whose type is Prop."""
    listing = ask(folder, "Listing", f"Require KS.{file}. Print Module KS.{file}.")
    names: list[str] = re.findall(r"Definition\s+(\S+)\s+:\s+Prop\.", listing)
    if not names:
        raise Failure(f"{file}.v states nothing")
    return names


def check_theorems(folder: Path, names: dict[str, list[str]]) -> list[str]:
    """Demand a theorem and an example for each statement. Return the axioms that they rest on."""
    script = [f"Require KS.{file}." for file in ("Theorems", *STATED, *STATED.values())]
    script.append("Definition everything :=")
    for file, examples in STATED.items():
        for x in names[file]:
            script.append(f"let _ := KS.Theorems.{x} : KS.{file}.{x} in")
            script.append(f"let _ := KS.{examples}.{x}_example : KS.{file}.{x} -> _ in")
    script.append("tt. Print Assumptions everything.")  # One call, since each takes seconds.
    printed = ask(folder, "Audit", "\n".join(script))
    if printed.strip() == "Closed under the global context":
        return []
    heading, *axioms = re.findall(r"^\S+", printed, re.MULTILINE) or [""]
    if heading != "Axioms:":
        raise Failure(f"cannot read the list of axioms:\n{printed}")
    if others := [axiom for axiom in axioms if axiom not in ALLOWED_AXIOMS]:
        raise Failure(f"not among the allowed axioms: {', '.join(others)}")
    return sorted(axioms)

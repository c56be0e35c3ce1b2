"""Running Coq's programs, so that none outlives us and anything but success is a failure."""

import os
import re
import shutil
import signal
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

SOURCES = Path(__file__).parents[1]
PROGRAMS = ("coq_makefile", "coqc", "coqchk", "coqdep")
# Only a hang should reach this, however busy the machine is.
SECONDS = 1800.0


class Failure(Exception):
    """The proofs are not accepted, for the reason in the message."""


def run(folder: Path, command: Sequence[str], seconds: float = SECONDS) -> str:
    """Return all that a command prints."""
    # An outer `make -i` or `make -n` must not reach the inner make.
    environment = {name: value for name, value in os.environ.items() if name != "MAKEFLAGS"}
    with subprocess.Popen(
        command,
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        process_group=0,
    ) as child:
        try:
            output: str = child.communicate(timeout=seconds)[0]
        except subprocess.TimeoutExpired:
            raise Failure(f"{command[0]} did not finish in {seconds:g} s") from None
        finally:
            with suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)
            child.wait()
    if child.returncode != 0:
        status = child.returncode
        raise Failure(f"{command[0]} ended with status {status}\n{quoted(folder, output)}")
    return output


def quoted(folder: Path, output: str) -> str:
    """Put the line that Coq complains of under each place that it names."""

    def with_line(place: re.Match[str]) -> str:
        lines = (folder / place[1]).read_text().splitlines()
        return "\n    ".join([place[0], *lines[int(place[2]) - 1 :][:1]])

    return re.sub(r'^File "(.*\.v)", line (\d+).*', with_line, output, flags=re.MULTILINE)


def require_coq(folder: Path) -> None:
    """Name the packages to install, if a program is missing or a library that the files import."""
    missing = [program for program in PROGRAMS if not shutil.which(program)]
    if not missing:
        found = run(folder, ["coqdep", "-Q", ".", "KS", *(f"{name}.v" for name in modules(folder))])
        missing = re.findall(r"library\s+(\S+)\s+is\s+required(?!\s+from\s+root\s+KS\s)", found)
    if missing:
        packages = " ".join((SOURCES / "packages.txt").read_text().split())
        raise Failure(
            f"cannot find {', '.join(sorted(set(missing)))}. On Debian 12, run\n"
            f"    apt-get install --no-install-recommends {packages}"
        )


def modules(folder: Path) -> list[str]:
    return sorted(path.stem for path in folder.glob("*.v"))


def build(folder: Path, *targets: str) -> None:
    """Compile each file in the folder that is not compiled yet, or only what the targets need."""
    files = [f"{name}.v" for name in modules(folder)]
    shutil.copy(SOURCES / "_CoqProject", folder)
    run(folder, ["coq_makefile", "-f", "_CoqProject", "-o", "Makefile", *files])
    run(folder, ["make", "--silent", "--jobs=2", *targets])


def ask(folder: Path, name: str, script: str) -> str:
    """Return what a script prints. It may import the compiled files of the folder."""
    (folder / "scripts").mkdir(exist_ok=True)
    (folder / "scripts" / f"{name}.v").write_text(script)
    return run(folder, ["coqc", "-w", "none", "-Q", ".", "KS", f"scripts/{name}.v"])

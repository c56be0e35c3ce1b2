"""`python -m coq.driver` checks the proofs afresh, in build/coq."""

import shutil
import signal
import sys
from pathlib import Path

from . import guards
from .comparison import TOPICS, compare
from .tools import SOURCES, Failure, modules, require_coq


def main(folder: Path) -> None:
    require_coq(SOURCES)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for source in SOURCES.glob("*.v"):
        shutil.copy(source, folder)
    print(f"Compiling and auditing {len(modules(folder))} files in {folder}", flush=True)
    names, axioms = guards.audit(folder)
    print(f"{len(names)} statements have a theorem and an example:", *names, sep="\n  ")
    print("They rest on these axioms:", *axioms, sep="\n  ", flush=True)

    topics = {topic.__name__: list(topic()) for topic in TOPICS}
    compare(folder, topics)
    each = [f"{len(claims):5} {name}" for name, claims in topics.items()]
    print("Coq's definitions and the Python agree on these cases:", *each, sep="\n  ")


if __name__ == "__main__":
    # Coq runs in its own process group, which only our unwinding ends.
    for stop in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, signal.default_int_handler)
    try:
        main(Path("build", "coq"))
    except Failure as failure:
        sys.exit(f"FAIL: {failure}")
    except KeyboardInterrupt:
        sys.exit(130)

"""`python -m coq.driver` translates the Python and checks the proofs afresh, in build/coq.

With `--repair` it only compiles what has changed, and vouches for nothing.
"""

import shutil
import signal
import sys
from pathlib import Path

from . import guards
from .comparison import TOPICS, compare
from .tools import Failure, modules, require_coq
from .translation import prepare, prove, translate


def main(folder: Path, repair: bool) -> None:
    if not repair:
        shutil.rmtree(folder, ignore_errors=True)
    program = translate()
    prepare(folder, program)
    require_coq(folder)
    print(f"Translated {len(program.values)} functions and classes into {folder / 'Spec.v'}")
    print(f"Compiling {len(modules(folder))} files", flush=True)
    prove(folder, program)
    if repair:
        return

    names, axioms = guards.audit(folder)
    for file, stated in names.items():
        print(f"{len(stated)} statements in {file}.v have a theorem and an example:")
        print(*(f"  {name}" for name in stated), sep="\n")
    print("They rest on these axioms:", *axioms, sep="\n  ", flush=True)

    topics = {topic.__name__: list(topic()) for topic in TOPICS}
    compare(folder, topics)
    each = [f"{len(claims):5} {name}" for name, claims in topics.items()]
    print("Where nothing is translated, Coq and the Python agree on samples:", *each, sep="\n  ")


if __name__ == "__main__":
    # Coq runs in its own process group, which only our unwinding ends.
    for stop in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(stop) != signal.SIG_IGN:  # As SIGHUP is under nohup.
            signal.signal(stop, signal.default_int_handler)
    try:
        main(Path("build", "coq"), repair=sys.argv[1:] == ["--repair"])
    except Failure as failure:
        sys.exit(f"FAIL: {failure}")
    except KeyboardInterrupt:
        sys.exit(130)

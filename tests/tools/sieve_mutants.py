"""How many faults of docs/examples/sieve.c does the oracle's default run catch? It must be 99%.

Each mutant changes one token, or drops one statement. A mutant that the oracle passes is tried on
random requests that owe nothing to the oracle's families. If it then differs from the unchanged
program, its fault is observable, and was missed. A mutant that is too slow to finish a run counts
against the oracle too. Arguments, if any, name the mutants to run.
"""

import json
import math
import random
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from functools import cache
from itertools import islice
from multiprocessing import get_context
from pathlib import Path

from kautz_singleton.designs.field import CheckedField
from kautz_singleton_checks.catalog.fields import orders_up_to, other_moduli
from kautz_singleton_checks.oracle.run.child import Child
from kautz_singleton_checks.oracle.run.choosing import Run
from kautz_singleton_checks.oracle.run.judge import DEFAULT_REPLY_SECONDS
from kautz_singleton_checks.oracle.run.replies import Reply, difference

MOST_SECONDS = 300  # Replies that each come just within the timeout could add up to hours.
SOURCE = (Path(__file__).parents[2] / "docs" / "examples" / "sieve.c").read_text()
TOKEN = re.compile(
    r"""/\*.*?\*/|^\#.*?$|"(?:\\.|[^"\\])*"|'.'|\w+|->|<<|>>|\+\+|&&|\|\||[-+*/%&|^<>=!]=?|~""",
    re.DOTALL | re.MULTILINE,
)
STATEMENT = re.compile(
    r"^ +(?:(?:if|for|while) \(.*\) )?(?!return)([^\s}/][^;{\n]*;)$", re.MULTILINE
)
SWAPS = {
    "<": ["<=", ">"],
    ">": [">=", "<"],
    "==": ["!="],
    "!=": ["=="],
    "+": ["-"],
    "-": ["+"],
    "*": ["+"],
    "/": ["%"],
    "%": ["/"],
    "&&": ["||"],
    "||": ["&&"],
    "&": ["|"],
    "<<": [">>"],
    ">>": ["<<"],
    "+=": ["="],
    "*=": ["+="],
    "/=": ["%="],
    "&=": ["|=", "="],
    "|=": ["="],
    "^=": ["|="],
    "++": ["--"],
    "~": [""],
    "!": [""],
    "int": ["int8_t", "uint8_t", "int16_t"],
    "uint16_t": ["uint8_t"],
    "uint64_t": ["uint16_t", "uint32_t"],
    "UINT64_MAX": ["UINT32_MAX"],
}


def mutants():
    """Return each mutant's source by its name, which gives the line, the column and the change."""
    changes = [(match.span(1), ";") for match in STATEMENT.finditer(SOURCE)]
    for match in TOKEN.finditer(SOURCE):
        number = int(match[0]) if match[0].isdigit() else None
        nearby = () if number is None else {number + 1, number - 1, number // 2} - {number, -1}
        changes += [(match.span(), str(new)) for new in SWAPS.get(match[0], sorted(nearby))]
    sources = {}
    for (start, end), new in sorted(changes):
        line, column = SOURCE.count("\n", 0, start) + 1, start - SOURCE.rfind("\n", 0, start)
        sources[f"{line}:{column}:{new}"] = SOURCE[:start] + new + SOURCE[end:]
    return sources


def compiled(source, folder):
    """Return a command, with a limit on memory for runaway loops, or None if it is not valid C."""
    program = Path(folder, "sieve")
    cc = ["cc", "-O2", "-w", "-pthread", "-x", "c", "-", "-o", program]
    if subprocess.run(cc, input=source, text=True, capture_output=True).returncode:
        return None
    return ["sh", "-c", f"ulimit -v 2000000; ulimit -c 0; exec {program}"]


@cache
def cases_of(declared):
    return list(Run().cases(declared))


def default_run(command):
    deadline = time.monotonic() + MOST_SECONDS
    with Child(command, DEFAULT_REPLY_SECONDS) as child:
        if isinstance(declared := child.start(), Reply):
            return "caught"
        for case in cases_of(declared):
            if difference(case, child.ask(case)):
                return "caught"
            if time.monotonic() > deadline:
                return "too slow"
        return "caught" if child.finish() else "passed"


@cache
def moduli(q):
    return [CheckedField(q).modulus, *islice(other_moduli(q), 5)]


def random_request(rng, op, most_items):
    """Draw from all that the example declares and the protocol page promises, on a log scale."""

    def up_to(most):
        return rng.choice([most, *[min(most, int((most + 1) ** rng.random()))] * 7])

    q = rng.choice(orders_up_to(max(2, up_to(512))) if most_items < 10**7 else orders_up_to(512))
    n = up_to(min(q + 1, 300 if op == "decode" else 513))
    k = up_to(min(n, 64))
    items = min(q**k, rng.choice([up_to(most_items), rng.randint(1, most_items)]))
    design = {"kind": "kautz-singleton", "q": q, "k": k, "items": str(items)}
    design["points"] = rng.sample([*range(q), "inf"], n)
    design |= {"modulus": rng.choice(moduli(q))} if CheckedField(q).modulus else {}
    chosen = [str(items - up_to(items) if j % 2 else up_to(items) - 1) for j in range(up_to(300))]
    if op == "column":
        return {"op": op, "design": design, "item": chosen[-1]}
    if op == "measure":
        return {"op": op, "design": design, "defectives": sorted(set(chosen))}
    share = min(1, up_to(200_000) / items) ** (1 / n)  # It sets the length of the answer.
    positives = [test for test in range(n * q) if rng.random() < share]
    request = {"op": op, "design": design, "positives": positives, "decoder": "cover"}
    slack = n + 1 if items < 10**5 else math.ceil(n / 10)
    threshold = {"decoder": "threshold", "threshold": n + 1 - rng.randint(0, slack)}
    return request | rng.choice([{}, threshold])


def random_requests():
    rng = random.Random(0)
    kinds = [("column", 2**64 - 1), ("measure", 2**64 - 1), ("decode", 5000)] * 1000
    kinds += [("decode", 10**6)] * 80 + [("decode", 10**7)] * 80
    requests = [random_request(rng, *kind) for kind in rng.sample(kinds, len(kinds))]
    requests.sort(
        key=lambda request: request["design"]["q"] * 37 % 521
    )  # Building a field is slow.
    return "".join(json.dumps({"id": j, **r}) + "\n" for j, r in enumerate(requests)).encode()


def digest(command, requests):
    """Return a digest of the replies and the exit status."""
    script = f'{{ timeout {MOST_SECONDS} "$@"; echo $?; }} | cksum'
    return subprocess.run(
        ["sh", "-c", script, "sh", *command], input=requests, capture_output=True
    ).stdout


def fate(name):
    with tempfile.TemporaryDirectory() as folder:
        if not (command := compiled(MUTANTS[name], folder)):
            return name, "not valid C"
        if (ending := default_run(command)) != "passed":
            return name, ending
        return name, "no fault seen" if digest(command, REQUESTS) == RIGHT else "missed"


if __name__ == "__main__":
    MUTANTS, REQUESTS, fates = mutants(), random_requests(), Counter()
    with tempfile.TemporaryDirectory() as folder:
        unchanged = compiled(SOURCE, folder)
        assert default_run(unchanged) == "passed", "the example must pass"
        RIGHT = digest(unchanged, REQUESTS)
    with get_context("fork").Pool() as pool:  # The workers inherit the cases.
        for name, result in pool.imap_unordered(fate, sys.argv[1:] or MUTANTS):
            fates[result] += 1
            print(f"{result}: {name}", flush=True)
    faulty = fates["caught"] + fates["missed"] + fates["too slow"]
    print(f"The default run caught {fates['caught']} of {faulty} faulty mutants: {dict(fates)}")
    sys.exit(not faulty or fates["caught"] < 0.99 * faulty)

"""A tiny right implementation, which misbehaves in the way that its first argument names."""

import json
import os
import signal
import subprocess
import sys
import time

HELLO = {"protocol": 1, "name": "tiny", "ops": ["column"], "fields": ["prime"], "max_order": 3}


def main(way, *more):
    hello = HELLO | (json.loads(more[0]) if way in ("declares", "stalls") else {})
    print("a line on standard error", file=sys.stderr, flush=True)
    if way == "banner":
        print("Welcome!", flush=True)
    if way == "forks":
        sleeper = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(3600)"])
        with open(more[0], "a") as pids:
            print(os.getpid(), sleeper.pid, file=pids)
    previous = None
    for line in sys.stdin:
        request = json.loads(line)
        reply = {"id": request["id"], "result": hello}
        if request["op"] != "hello":
            reply = spoiled(way, request, previous, *more)
        previous = request
        if way == "floods":
            sys.stderr.write("x" * 70_000)
        if way != "never-flushes":
            os.write(1, (json.dumps(reply) + ("\r\n" if way == "crlf" else "\n")).encode())
    if way == "lingers":
        time.sleep(3600)
    if way == "farewell":
        print("Goodbye!")
    sys.exit(3 if way == "ends-badly" else 0)


def spoiled(way, request, previous, path=None):
    design, item = request["design"], int(request["item"])
    q = design["q"]
    if way == "remembers" and (previous.get("item"), item) == ("4", 5):
        item = 4
    tests = [
        layer * q + sum(item // q**j * x**j for j in range(design["k"])) % q
        for layer, x in enumerate(design["points"])
    ]
    if way in ("hangs", "forks"):
        time.sleep(3600)
    if way == "crashes" and item == 5:
        os.kill(os.getpid(), signal.SIGKILL)
    if way == "stalls" and len(design["points"]) > 1000:
        time.sleep(3600)
    if way.endswith("waits") and item == 5:
        with open(path, "w") as pid:
            print(os.getpid(), file=pid)
        sys.exit(sys.stdin.read())  # The oracle sends nothing more until it has its reply.
    if way == "errs-and-waits" and design["items"] == "2" and item == 1:
        tests = []
    if way == "races" and item == 5:
        with open(path, "a") as calls:
            tests += tests[:1] if calls.tell() % 4 == 0 else []
            calls.write(".")
    if way == "exits":
        sys.exit(0)
    while way == "endless":
        os.write(1, b"7" * 2**20)
    return {"id": request["id"], "result": tests} | {
        "wrong-id": {"id": request["id"] + 1},
        "strings": {"result": list(map(str, tests))},
        "booleans": {"result": [bool(t) if t < 2 else t for t in tests]},
        "null": {"result": None},
        "descending": {"result": tests[::-1]},
        "declines": {"result": None, "unsupported": "not today"},
        "declines-some": {"result": None, "unsupported": "\x1b[2Jodd"} if item % 2 else {},
        "declines-and-answers": {"unsupported": "not today"},
        "both": {"error": "oops"},
        "error": {"result": None, "error": "\x1b[2Joops"},
    }.get(way, {})


if __name__ == "__main__":
    main(*sys.argv[1:])

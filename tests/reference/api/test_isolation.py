"""No answer depends on galois's state, on an earlier interrupt, or on another thread."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from threading import Event

import pytest

import kautz_singleton as ks
import naive
from kautz_singleton.designs import moduli
from kautz_singleton.fast.arithmetic import arithmetic

# Conway polynomials are from Frank Lübeck's table. The others are given, so they must be tested.
FIELDS = [
    (17, None, None),
    (16, None, (1, 1, 0, 0, 1)),
    (25, (2, 0, 1), (2, 0, 1)),
    (3**10, None, (2, 1, 0, 0, 2, 2, 2, 0, 0, 0, 1)),
]


def forget():
    for cached in (arithmetic, moduli.conway_polynomial, moduli.is_irreducible):
        cached.cache_clear()


def work(q, given, modulus):
    """Build a design, and use it by each method: one column, a block, and a scan."""
    design, item = ks.KautzSingleton(q, 3, 3, items=2100, points=[2, 11, 15], modulus=given), 2099
    assert design.modulus == modulus
    tests = naive.column(design, item)
    assert design.column(item) == ks.measure(design, [item]) == tests
    assert ks.cover_decode(design, tests) == {item}


def interrupted(at, run):
    """Raise KeyboardInterrupt at the at-th distinct line. Say whether there was one."""
    seen = set()

    def trace(frame, event, _):
        if event == "line" and "kautz_singleton" in frame.f_globals.get("__name__", ""):
            seen.add((frame.f_code, frame.f_lineno))
            if len(seen) == at:
                raise KeyboardInterrupt
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        run()
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(before)
    return False


@pytest.mark.long
@pytest.mark.parametrize("field", FIELDS, ids=lambda field: field[0])
def test_an_interrupt_at_any_line_changes_no_later_answer(field):
    for at in count(1):
        forget()
        if not interrupted(at, lambda: work(*field)):
            break
        work(*field)
    assert at > 100


def python(program):
    return subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    ).stdout


@pytest.mark.long
def test_a_signal_in_the_middle_of_a_scan_changes_no_later_answer():
    program = """if True:
        import signal, kautz_singleton as ks
        design = ks.KautzSingleton(3**10, 3, 5, items=10**12)  # Far too long to finish first.
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        for seconds in (0.001, 0.03, 1):
            try:
                signal.setitimer(signal.ITIMER_REAL, seconds)
                ks.threshold_decode(design, [0, 3**10 + 1], 2)  # Too low to interpolate.
            except KeyboardInterrupt:
                print(sorted(design.column(10**12 - 1)))"""
    expected = sorted(naive.column(ks.KautzSingleton(3**10, 3, 5), 10**12 - 1))
    assert python(program) == f"{expected}\n" * 3


@pytest.mark.long
def test_a_callers_thread_in_galois_and_ours_do_not_disturb_each_other():
    import galois

    def theirs():
        field = galois.GF(7, compile="python-calculate")
        x, modulus = galois.Poly([1, 0], field=field), galois.Poly([1, 6, 0, 4], field=field)
        while True:
            assert pow(x, 7**3, modulus) == x  # The Conway polynomial of GF(343).
            started.set()
            if done.is_set():
                return

    def ours(field):
        forget()
        work(*field)

    started, done, interval = Event(), Event(), sys.getswitchinterval()
    with ThreadPoolExecutor(3) as threads:
        caller = threads.submit(theirs)
        caller.add_done_callback(lambda _: started.set())
        started.wait()
        sys.setswitchinterval(1e-5)
        try:
            list(threads.map(ours, FIELDS * 10))
        finally:
            done.set()
            sys.setswitchinterval(interval)
        caller.result()


@pytest.mark.long
@pytest.mark.parametrize("q", [17, 16, 27])
def test_no_command_of_ks_ref_imports_galois(q, tmp_path):
    program = f"""if True:
        import os, sys
        from kautz_singleton.cli import main
        os.chdir({str(tmp_path)!r})
        open("y", "w").write("3 20 40")
        for line in [
            "design --q {q} --k 3 --n 5 -o d", "measure d 7", "decode d y", "matrix d -o m.csv",
            "analyze d --defectives 2", "plan --items 1e4 --defectives 9 --error 0.01",
        ]:
            main(line.split(), standalone_mode=False)
        print([name for name in ("galois", "numba", "numpy") if name in sys.modules])"""
    assert python(program).endswith("['numpy']\n")

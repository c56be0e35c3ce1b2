"""Independent tasks on a `concurrent.futures` executor: local processes, or a Dask cluster."""

import gc
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import islice
from typing import TypeVar

import click

from kautz_singleton import InputError
from kautz_singleton.basics.arguments import integer

from .cluster import Cluster, connect

Task = TypeVar("Task")
Result = TypeVar("Result")

MAX_JOBS = 1024
POLL_SECONDS = 1
DESERTED_SECONDS = 10


class WorkerLost(click.ClickException):
    """A worker died and took its task with it, so there is no result."""

    exit_code = 2  # Status 1 would be a verdict.


@dataclass(frozen=True)
class Workers:
    """Where tasks run. Without an executor, that is in this process."""

    executor: Executor | None = None
    window: int = 1  # Tasks under way at once, so that memory does not grow with their number.

    def results(self, run: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[Result]:
        """Yield every task's result, in the order in which they finish."""
        if self.executor is None:
            yield from map(run, tasks)
            return
        waiting, running, staffed = iter(tasks), set[Future[Result]](), time.monotonic()
        try:
            while True:
                for task in islice(waiting, self.window - len(running)):
                    with _interrupts_held():
                        running.add(self.executor.submit(run, task))
                if not running:
                    return
                done, running = wait(running, POLL_SECONDS, FIRST_COMPLETED)
                if done or not isinstance(self.executor, Cluster) or self.executor.threads():
                    staffed = time.monotonic()
                elif time.monotonic() - staffed > DESERTED_SECONDS:  # Dask would wait for ever.
                    raise WorkerLost("the Dask cluster has lost its workers, or its scheduler")
                yield from (future.result() for future in done)
        except Exception as error:
            # Dask's own errors are matched by name, since it need not be installed.
            lost = ("KilledWorker", "CancelledError", "FutureCancelledError", "ClosedClientError")
            if isinstance(error, BrokenProcessPool) or type(error).__name__ in lost:
                reason = str(error) or "its task was cancelled"
                raise WorkerLost(f"a worker was lost: {reason}") from None
            raise


def default_jobs() -> int:
    """Return the number of processors that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def workers(jobs: int | None, scheduler: str | None = None) -> Iterator[Workers]:
    """Start `jobs` local processes, or connect to a Dask scheduler. None outlives the block."""
    if scheduler is not None:
        if jobs is not None:
            raise InputError("give --jobs or --scheduler, not both")
        with connect(scheduler) as cluster:
            yield Workers(cluster, 4 * max(1, cluster.threads()))
        return
    jobs = default_jobs() if jobs is None else integer("--jobs", jobs, 1, MAX_JOBS)
    if jobs == 1:
        yield Workers()
        return
    others = set(multiprocessing.active_children())
    # Once galois or numba has run compiled code, OpenMP can kill a forked process.
    with _interrupts_held():  # This starts multiprocessing's resource tracker.
        pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker)
    try:
        yield Workers(pool, 2 * jobs)
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            if worker.pid is not None:
                with suppress(OSError):  # It may not lead a group yet.
                    os.killpg(worker.pid, signal.SIGKILL)
            worker.kill()
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    """Lead a process group, so that our own children die with us, and die with our parent."""

    def follow(parent: multiprocessing.process.BaseProcess) -> None:
        parent.join()
        os.killpg(0, signal.SIGKILL)

    gc.set_threshold(200_000)
    os.setpgid(0, 0)
    threading.Thread(target=follow, args=[multiprocessing.parent_process()], daemon=True).start()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A process that starts now inherits this, so a signal to our group is left to us."""
    before = signal.pthread_sigmask(
        signal.SIG_BLOCK, {signal.SIGINT, signal.SIGHUP, signal.SIGQUIT}
    )
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)

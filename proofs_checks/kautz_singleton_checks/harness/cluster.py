"""A Dask cluster whose results can be trusted as this installation's own."""

import hashlib
import logging
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import kautz_singleton
from kautz_singleton import InputError
from kautz_singleton.basics.errors import missing_extra

Result = TypeVar("Result")

CONNECT_SECONDS = 10  # For the scheduler to answer, and for a worker to appear.


class Cluster(Executor):
    """Runs each task on a worker, provided that the worker has the same source code as we do."""

    def __init__(self, client: Any) -> None:
        self._client, self._executor = client, client.get_executor(pure=False)

    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        # Checked with each task, since workers come and go.
        future: Future[Result] = self._executor.submit(_run, source_digest(), fn, args, kwargs)
        return future

    def threads(self) -> int:
        """Return how many tasks the workers can take at once."""
        try:
            return sum(self._client.nthreads().values())
        except (OSError, AttributeError):  # A client that has lost its scheduler sets it to None.
            return 0


@contextmanager
def connect(address: str) -> Iterator[Cluster]:
    """Connect to a scheduler that has a worker."""
    try:
        from distributed import Client
    except ImportError:
        raise missing_extra("--scheduler", "dask") from None
    # It would print a traceback when the scheduler goes, which we report in a line.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            raise InputError(f"the Dask scheduler at {address} has no workers") from None
        try:
            client.run_on_scheduler(source_digest)
            client.run(source_digest)
        except Exception as error:  # A worker's failure to import comes back as a bare Exception.
            raise InputError(
                f"the Dask scheduler and its workers need this kautz-singleton installed: {error}"
            ) from None
        yield Cluster(client)


@cache
def source_digest() -> str:
    """Hash both packages. It is cached, since a process goes on with the code that it imported."""
    folders = Path(kautz_singleton.__file__).parent, Path(__file__).parents[1]
    paths = (path for folder in folders for path in sorted(folder.rglob("*.py")))
    return hashlib.sha256("\0".join(path.read_text("utf-8") for path in paths).encode()).hexdigest()


def _run(digest: str, fn: Callable[..., Result], args: Any, kwargs: Any) -> Result:
    if digest != source_digest():
        raise InputError(
            "a Dask worker runs another version of kautz-singleton than this one: "
            "install the same there, and restart it"
        )
    return fn(*args, **kwargs)

"""An implementation in this process: `check_implementation`, for the user's own tests."""

import logging
import traceback
import warnings
from collections.abc import Callable, Iterable, Mapping
from types import SimpleNamespace

from kautz_singleton import Design, DesignFile, InputError, Unsupported
from kautz_singleton.designs.design import checked
from kautz_singleton.protocol.capabilities import Capabilities
from kautz_singleton.protocol.server import declared_by, result_of

from ...harness.timing import Overdue, checked_timeout, time_limit
from ..cases.case import Case
from ..explain.report import text
from .choosing import Run
from .judge import DEFAULT_REPLY_SECONDS
from .replies import Reply

Function = Callable[..., Iterable[int] | None]


def check_implementation(
    implementation: object = None,
    *,
    column: Function | None = None,
    measure: Function | None = None,
    decode: Function | None = None,
    adjust: Callable[..., Design] | None = None,
    on: Iterable[Design | DesignFile] | None = None,
    seed: int = 0,
    deep: bool = False,
    timeout: float = DEFAULT_REPLY_SECONDS,
    **capabilities: object,
) -> int:
    """Compare an implementation with the reference, and return the number of comparisons.

    Give plain functions, or an object, module or class as for `kautz_singleton.serve`. A class is
    instantiated afresh for each replay, which lets a failure that depends on earlier calls be cut
    down to the calls that matter. `on` spends the whole run on the given designs.
    Other keywords are the protocol's capabilities.
    A request that raises `kautz_singleton.Unsupported` is not counted. The report of a run that
    passes is logged at the level INFO.

    Raises `AssertionError`, with the shrunk failures, if it is wrong or nothing was compared.
    Raises `RuntimeError` if our specification does not confirm a failure: the fault is then ours.
    """
    __tracebackhide__ = True  # pytest then shows the report, and not this function.
    functions = {"column": column, "measure": measure, "decode": decode}
    if (implementation is None) != any(functions.values()) or (adjust and implementation):
        raise InputError(
            "give either an implementation, or the functions column, measure or decode"
        )
    if implementation is None:
        implementation = SimpleNamespace(__name__="the given functions", adjust=adjust, **functions)
        capabilities.setdefault("adjusts", adjust is not None)
    designs = [] if on is None else _design_files(on)
    target = InProcess(implementation, capabilities, checked_timeout(timeout))
    report = Run(seed, deep, designs=designs).judge(target)
    report.seeds.clear()  # The caller chose the seed, and has no --seed to give.
    if report.failures:
        raise AssertionError(text(report, None))
    for caveat in report.caveats:
        warnings.warn(caveat, stacklevel=2)
    logging.getLogger("kautz_singleton_checks").info("%s", text(report, None))
    return report.cases


def _design_files(given: Iterable[Design | DesignFile]) -> list[DesignFile]:
    if not isinstance(given, Iterable) or not (designs := list(given)):
        raise InputError("on must be a list of one or more designs")
    return [each if isinstance(each, DesignFile) else DesignFile(checked(each)) for each in designs]


class InProcess:
    """Calls an object directly. Only on the main thread of a POSIX system can a hang be ended."""

    def __init__(self, given: object, capabilities: Mapping[str, object], timeout: float) -> None:
        self.given, self.capabilities, self.timeout = given, capabilities, timeout
        self._instance, self._traceback = given, ""

    def start(self) -> Capabilities:
        self._instance = self.given() if isinstance(self.given, type) else self.given
        self._traceback = ""
        return declared_by(self._instance, self.capabilities)

    def ask(self, case: Case) -> Reply | None:
        if case.wire:
            return None  # An invalid design cannot be built, so it cannot be passed.
        try:
            with time_limit(self.timeout):
                return Reply(result_of(self._instance, case.request))
        except Unsupported as reason:
            return Reply(None, "declined", str(reason))
        except Overdue:
            return Reply(None, "silent", f"no answer within {self.timeout:g} s")
        except (Exception, SystemExit) as error:
            self._traceback = "" if case.invalid else traceback.format_exc(-3)
            return Reply(None, "error", f"{type(error).__name__}: {error}")

    def finish(self) -> None:
        return None

    def errors(self) -> str:
        return self._traceback

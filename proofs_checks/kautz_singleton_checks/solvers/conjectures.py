"""Statements about unknown polynomials, written as plain functions of a field and some messages."""

import inspect
from collections.abc import Callable, Sequence

from kautz_singleton.basics.arguments import integer
from kautz_singleton.basics.errors import InputError, LimitError
from kautz_singleton.basics.limits import within_limit
from kautz_singleton.designs.field import finite_field
from kautz_singleton.spec.field import Field

from .choices import Variable, tabulated
from .operations import truthy
from .process import Model, solve
from .source import NoSource
from .terms import Untranslatable, every, obligations, smt2
from .translate import run

MOST_ORDER, MOST_COEFFICIENTS, SECONDS = 64, 16, 300

Messages = tuple[tuple[int, ...], ...]


class Conjecture:
    """`holds` is the formula for `statement(F, *messages)`, with a message for each name."""

    def __init__(
        self,
        statement: Callable[..., object],
        F: Field,
        k: int,
        names: Sequence[str],
        call: Callable[..., object] = run,
    ) -> None:
        self.statement, self.F = statement, F
        self.messages = [tuple(Variable(f"{f}_{j}", F.q) for j in range(k)) for f in names]
        self.holds = truthy(call(statement, F, *self.messages))

    def confirmed(self, model: Model, as_true: bool) -> Messages | None:
        """Return a model's messages, if Python too finds the statement true, or false, of them."""
        found = tuple(tuple(c.found(model) for c in message) for message in self.messages)
        if (value := self.statement(self.F, *found)) is None:
            raise InputError(f"the statement returns None at {found}, and not True or False")
        return found if bool(value) == as_true else None


def find_counterexample(statement: Callable[..., object], *, q: int, k: int) -> Messages | None:
    """Return messages for which `statement(F, f, g, ...)` is false, or None if z3 proves it.

    F is GF(q), and a message is a tuple of k coefficients.
    Python confirms a counterexample. If z3 gives no
    verdict, or the statement has Python that is not translated, this raises.

    >>> from kautz_singleton.spec.roots import root_set
    >>> def has_few_roots(F, f):
    ...     return len(root_set(F, f)) < len(f)
    >>> find_counterexample(has_few_roots, q=8, k=3)
    ((0, 0, 0),)
    """
    F = finite_field(within_limit("the field order q", integer("q =", q, 2), MOST_ORDER))
    k = within_limit("the number of coefficients k", integer("k =", k, 1), MOST_COEFFICIENTS)
    names = _message_names(statement)
    with obligations() as needed:
        try:
            conjecture = Conjecture(statement, F, k, names, _run_or_tabulate)
        except Exception as error:  # The translator tries every branch, so Python might not raise.
            raise InputError(f"the statement cannot be put to z3: {error}") from error
    answer = solve(smt2("QF_BV", [~every([conjecture.holds, *needed])]), SECONDS)
    if answer.verdict == "unknown":
        raise LimitError(f"z3 gave no verdict: {answer.reason}")
    if answer.verdict == "unsat":
        return None
    if (found := conjecture.confirmed(answer.model, as_true=False)) is None:
        raise InputError(f"Python does not confirm z3's counterexample: {answer.model}")
    return found


def _run_or_tabulate(statement: Callable[..., object], *args: object) -> object:
    """A function from Python's prompt has no source, so its formula is a table of its values."""
    try:
        return run(statement, *args)
    except NoSource as missing:
        try:
            return tabulated(statement, *args)
        except Untranslatable:
            raise NoSource(f"{missing}: define it in a file, and load that afresh") from None


def _message_names(statement: Callable[..., object]) -> list[str]:
    """Return a name for each parameter after the field that needs an argument."""
    parameters = inspect.signature(statement).parameters.values() if callable(statement) else []
    needed = [p for p in parameters if p.default is p.empty]
    if len(needed) < 2 or any(p.kind > p.POSITIONAL_OR_KEYWORD for p in needed):
        raise InputError("the statement must be a function such as statement(F, f, g)")
    return [f"f{j}" for j in range(len(needed) - 1)]

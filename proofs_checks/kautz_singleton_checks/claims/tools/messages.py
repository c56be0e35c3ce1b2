"""Steps from plain functions of a field and some messages, as `find_counterexample` takes them."""

from collections.abc import Callable, Sequence
from itertools import product

from kautz_singleton import finite_field
from kautz_singleton.basics.arguments import integer
from kautz_singleton.basics.limits import within_limit

from ...catalog.fields import orders_up_to
from ...solvers.conjectures import Conjecture, Messages
from ...solvers.process import Model
from ..model import Counting, Goal, Instances, require
from .polynomials import written

MOST_POLYNOMIALS = 4096  # With more, a query on two unknown polynomials takes z3 minutes.


def for_all_messages(statement: Callable[..., bool], q: int, k: int, *names: str) -> Goal:
    """Return the goal that a statement holds, whatever polynomials over GF(q) these names are."""
    conjecture = Conjecture(statement, finite_field(q), k, names)

    def replay(model: Model) -> str | None:
        if (found := conjecture.confirmed(model, as_true=False)) is None:
            return None
        each = (f"{name} = {written(f)}" for name, f in zip(names, found, strict=True))
        return f"over GF({q}), {', '.join(each)}"

    return Goal("QF_BV", [], conjecture.holds, replay)


def counted(
    statement: Callable[..., bool],
    q: int,
    k: int,
    names: Sequence[str],
    judge: Callable[[int], Instances],
) -> Counting:
    """Have z3 count the polynomials of which a statement is true. Python confirms each."""
    conjecture = Conjecture(statement, finite_field(q), k, names)

    def judged(models: Sequence[Model]) -> Instances:
        found: set[Messages | None] = {conjecture.confirmed(each, as_true=True) for each in models}
        require(None not in found, "z3 counted polynomials that do not replay")
        return judge(len(found))

    return Counting([conjecture.holds], [c for f in conjecture.messages for c in f], judged)


def field_sizes(deep: bool) -> list[tuple[int, int]]:
    """Return the q and k at which z3 checks a statement about one or two polynomials."""
    sizes = product(orders_up_to(32 if deep else 9), range(1, 7 if deep else 4))
    return [(q, k) for q, k in sizes if q**k <= MOST_POLYNOMIALS]


def within_reach(q: int, k: int, most_order: int, most_polynomials: int) -> None:
    """Refuse a reader's parameters if they give no field, or if the check would take too long."""
    finite_field(within_limit("the field order q", q, most_order))
    within_limit("the number of polynomials, q^k,", q ** integer("k =", k, 1, 20), most_polynomials)

"""The Kautz-Singleton construction (Section II-B)."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..fast.arithmetic import Integers
from ..spec.construction import Point
from .code import ReedSolomon, checked_point
from .design import MAX_LAYERS, Design
from .field import Field
from .inputs import MAX_ITEM_BITS, InputError, collection, integer, item_count, shown, within_limit


@dataclass(frozen=True, init=False)
class KautzSingleton(Design):
    """The design whose columns are the codewords of an [n, k]_q Reed-Solomon code (Section II-B).

    Item i = Σ m_j q^j has the polynomial f_i(X) = Σ m_j X^j. Each evaluation point α_l makes a
    layer of q tests, in which item i joins test l·q + f_i(α_l). So t = nq.

    The design keeps the first `items` columns, by default all q^k. The points default to the
    labels 0, ..., n - 1, and the modulus to the Conway polynomial.

    >>> design = KautzSingleton(q=5, k=2, n=3)
    >>> design.tests, design.items
    (15, 25)
    >>> sorted(design.column(7))  # f_7(X) = 2 + X
    [2, 8, 14]
    """

    q: int
    k: int
    n: int
    items: int
    points: tuple[Point, ...]
    modulus: tuple[int, ...] | None

    def __init__(
        self,
        q: int,
        k: int,
        n: int,
        *,
        items: int | None = None,
        points: Sequence[Point] | None = None,
        modulus: Sequence[int] | None = None,
    ) -> None:
        field = Field(q, modulus)
        q, k, n = field.q, integer("k =", k, 1), integer("n =", n, 1)
        code = ReedSolomon(field, within_limit("k", k, MAX_ITEM_BITS), _points(q, n, points))
        items = item_count(q**k if items is None else items)
        if items > q**k:
            raise InputError(f"N = {shown(items)} is above q^k = {shown(q**k)}: raise q or k")
        vars(self).update(q=q, k=k, n=n, items=items, points=code.points, modulus=field.modulus)
        vars(self).update(tests=n * q, weight=n, _code=code)

    @property
    def code(self) -> ReedSolomon:
        """The Reed-Solomon code behind the design (Definition 1)."""
        code: ReedSolomon = vars(self)["_code"]
        return code

    def column(self, item: int) -> frozenset[int]:
        if type(self) is not KautzSingleton:  # A subclass may have its own `_supports`.
            return super().column(item)
        return frozenset(self.code.encoder.column(integer("item", item, 0, self.items - 1)))

    def _supports(self, items: Sequence[int]) -> Integers:
        return self.code.encoder.columns(items)


def _points(q: int, n: int, given: Sequence[Point] | None) -> tuple[Point, ...]:
    if n > (q if given is None else q + 1):
        raise InputError(
            f"n = {shown(n)} is too large: GF({q}) has {q} evaluation points, "
            f'or {q + 1} if they are listed and "inf" is among them'
        )
    within_limit("the number of layers n", n, MAX_LAYERS)
    if given is None:
        return tuple(range(n))
    given = list(collection("point", given))
    if len(given) != n:
        raise InputError(f"n = {n}, but {len(given)} evaluation points are given")
    return tuple(checked_point(q, point) for point in given)

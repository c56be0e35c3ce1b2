"""The Kautz-Singleton design (Section II-B), with its code, and the choice of how to scan it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..basics.arguments import MAX_ITEM_BITS, collection, integer, item_count
from ..basics.errors import InputError, LimitError, shown
from ..basics.limits import within_limit
from ..fast.arithmetic import Integers, arithmetic
from ..fast.columns import Encoder
from ..fast.interpolation import Interpolation
from ..fast.sieve import sieve, sieve_steps
from ..spec.construction import INFINITY, Point, kautz_singleton
from ..spec.model import Matrix
from .design import MAX_LAYERS, MAX_SCAN, Blocks, Code, Design, Threshold, by_columns, size_in_words
from .field import CheckedField

MAX_SIEVED_SCAN = 10**12
MAX_INTERPOLATION_STEPS = 10**12
MAX_SIEVED_TESTS = 2**22  # The sieve's tables have a word for each test.


def checked_point(q: int, point: Point) -> Point:
    """Return an evaluation point of GF(q), if it is one (Definition 1)."""
    return INFINITY if point == INFINITY else integer("evaluation point", point, 0, q - 1)


@dataclass(frozen=True)
class ReedSolomon:
    """The [n, k]_q code with the evaluation points α_1, ..., α_n (Definition 1).

    Beyond the paper, one point may be "inf", at which f_m has the value m_(k-1).
    """

    field: CheckedField
    k: int
    points: tuple[Point, ...]

    def __post_init__(self) -> None:
        seen: set[Point] = set()
        for point in self.points:
            if checked_point(self.field.q, point) in seen:
                raise InputError(f"the evaluation point {point} is repeated: all must be distinct")
            seen.add(point)
        if integer("k =", self.k, 1) > len(self.points):
            raise InputError(f"k = {self.k} is above n = {len(self.points)}: the code needs k ≤ n")
        vars(self).update(_encoder=Encoder(self.field.specified, self.k, self.points))

    @property
    def encoder(self) -> Encoder:
        """The code's arithmetic, which checks nothing."""
        encoder: Encoder = vars(self)["_encoder"]
        return encoder

    def encode(self, messages: Integers) -> Integers:
        """Return RS(m) = (f_m(α_1), ..., f_m(α_n)) for each row m of labels (Definition 1).

        >>> ReedSolomon(CheckedField(5), k=2, points=(0, 1, 2, "inf")).encode(np.array([[1, 3]]))
        array([[1, 4, 2, 3]])
        """
        return self.encoder.encode(messages.astype(np.int64))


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

    kind = "kautz-singleton"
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
        field = CheckedField(q, modulus)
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

    def plain_matrix(self) -> Matrix:
        return kautz_singleton(self.code.field.specified, self.k, self.points, self.items)

    def codes(self) -> list[Code]:
        return [Code(self.code.field, self.k, self.points)]

    def describe(self) -> str:
        code = f"q = {self.q}, k = {self.k}, n = {self.n}"
        return f"Kautz-Singleton with {code}: {size_in_words(self)}"

    def _scan_all(self, y: Integers, threshold: Threshold) -> Blocks:
        if type(self) is not KautzSingleton:  # The code's algebra would not see its own columns.
            return super()._scan_all(y, threshold)
        return _by_least_work(self, y, threshold)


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


def _by_least_work(design: KautzSingleton, y: Integers, threshold: Threshold) -> Blocks:
    """Interpolate if that is less work than a scan, or the only method within its limit."""
    code, items, least = design.code.encoder, design.items, threshold(design.n)
    sieved, steps = _suits_the_sieve(design), MAX_INTERPOLATION_STEPS
    most = MAX_SIEVED_SCAN if sieved else MAX_SCAN
    if items <= most:
        column_steps = items * code.n * (30 + 2 * code.k * arithmetic(code.F).steps)
        misses, share = max(0, code.n - least), len(y) / design.tests
        steps = (
            sieve_steps(code.q, code.F.p, code.n, items, misses, share) if sieved else column_steps
        )
    if (interpolation := Interpolation(code, items, y, least)).is_within(steps):
        return interpolation.blocks()
    if items > most:
        raise LimitError(
            f"the number of items to scan is {shown(items)}, past the limit of {most}, and "
            f"interpolation cannot decode this outcome within its limit of {steps} steps: "
            "`ks-ref plan --prefix` gives a design that decodes at any N"
        )
    if sieved:
        return sieve(code, items, y, least)
    return by_columns(design, y, threshold, range(items))


def _suits_the_sieve(design: KautzSingleton) -> bool:
    """Its tables must fit in memory, and they take about as long as 2q + 2000 columns."""
    return design.tests <= MAX_SIEVED_TESTS and design.items > 2 * design.q + 2000

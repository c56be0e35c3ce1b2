"""The union bound on P_e (Eq. 2 and 3), for a plain design or one level of another."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise
from math import ceil

from ..basics.progress import counted
from ..extensions.prefix import prefix
from .counts import Rational, binomial
from .exposure import Exposure, Shape, tail_bounds


@dataclass(frozen=True)
class Copies:
    """So many copies of a matrix, each of which must find its defectives and no other column.

    Each argument bounds a copy's false positives by itself: so many suspects, so exposed.
    """

    number: int
    arguments: tuple[tuple[int, Exposure], ...]


@dataclass(frozen=True)
class Risk:
    """All the ways in which a matrix of `items` columns can be decoded wrongly."""

    items: int
    defectives: int
    p: Fraction
    groups: tuple[Copies, ...]

    def false_positives(self, code: Shape) -> list[Rational]:
        """Bound the expected false positives at each threshold from 0 to n + 1."""
        totals = [Rational(0)] * (code.n + 2)
        for group in counted(self.groups, "copies"):
            each = [
                [suspects * tail for tail in tail_bounds(code, exposure, self.p)]
                for suspects, exposure in group.arguments
            ]
            least = map(min, zip(*each, strict=True))
            totals = [total + group.number * one for total, one in zip(totals, least, strict=True)]
        return totals

    def false_negatives(self, n: int) -> list[Rational]:
        """Return the expected false negatives at each threshold from 0 to n + 1."""
        kept = binomial(n, 1 - self.p)
        defectives = self.defectives * sum(group.number for group in self.groups)
        return [Rational(defectives * w, kept.total) for w in accumulate(kept.weights, initial=0)]

    def bounds(self, code: Shape) -> list[Rational]:
        """Bound the probability of any error at each threshold from 0 to n + 1."""
        both = zip(self.false_positives(code), self.false_negatives(code.n), strict=True)
        return [positives + negatives for positives, negatives in both]

    def bound(self, code: Shape, threshold: int) -> Rational:
        """Bound the probability of any error at one threshold."""
        return Rational(0) if self.is_nil(code, threshold) else self.bounds(code)[threshold]

    def is_nil(self, code: Shape, threshold: int) -> bool:
        """Say whether the code is disjunct by its parameters, which settles it at any size."""
        return self.p == 0 and self.defectives * (code.k - 1) < threshold <= code.n


def plain_risk(items: int, d: int, p: Fraction) -> Risk:
    """Return the risk of a design that is scanned whole."""
    others = min(d, items - 1)
    at_random = Exposure(items, pool=items - 1, random=others)
    at_worst = Exposure(items, pool=0, random=0, fixed=others)
    return Risk(items, d, p, (Copies(1, ((items - d, at_random), (items - d, at_worst))),))


def level_risks(sizes: Sequence[int], d: int, p: Fraction) -> list[Risk]:
    """Return the risk of each level of a recursive design, given their sizes from level 0 up.

    Algorithm 1 is right unless some copy of some level errs although all below it were right.
    """
    items = sizes[-1]
    # A copy sees values below `reach`, each of which stands for at most `per_column` items.
    copies = Counter({(items, 1): 1})
    risks = []
    for size, half in zip(sizes[:0:-1], sizes[-2::-1], strict=True):
        groups, halves = [], Counter[tuple[int, int]]()
        for (reach, per_column), number in copies.items():
            firsts, lasts = -(-reach // half), min(reach, half)
            spelled = min(size, firsts * lasts)
            groups.append(Copies(number, _arguments(items, d, spelled, per_column)))
            halves[firsts, per_column * lasts] += number
            halves[lasts, per_column * firsts] += number
        risks.append(Risk(size, d, p, tuple(groups)))
        copies = halves
    base = (sizes[0] - min(d, 1), Exposure(sizes[0], pool=0, random=0))
    return [Risk(sizes[0], d, p, (Copies(copies.total(), (base,)),)), *reversed(risks)]


def _arguments(items: int, d: int, size: int, per_column: int) -> tuple[tuple[int, Exposure], ...]:
    """Each argument supposes that the suspect's column holds no defective.

    The defectives are then uniform among the other items, which are at least N - `per_column`.
    """
    pairs, columns = d * (d - 1), size - 1
    return (
        # A wrong candidate joins the first half of one defective to the last half of another.
        (
            pairs,
            Exposure(
                size, items - per_column - 2, random=max(0, d - 2), fixed=2, per_column=per_column
            ),
        ),
        # Or suspect every column, as a scan would.
        (columns, Exposure(size, items - per_column, random=d, per_column=per_column)),
        # Or rely on the distance of the code alone.
        (min(pairs, columns), Exposure(size, pool=0, random=0, fixed=d)),
    )


def prefix_risks(items: int, q: int, lengths: Sequence[int], d: int, p: Fraction) -> list[Risk]:
    """Return the risk of each level of a prefix design, given the lengths of their prefixes.

    The decoder is right unless some level errs although all before it were right.
    """
    risks = []
    for before, k in pairwise([0, *lengths]):
        size, per_column = prefix(items - 1, q, lengths[-1], k) + 1, q ** (lengths[-1] - k)
        # A wrong candidate extends the prefix of some defective, which can share b - 1 layers.
        suspects, others, assumed_hit = d * (q ** (k - before) - 1), max(0, d - 1), k - before - 1
        if not before:  # In the first level, it is any prefix that the defectives leave free.
            suspects, others, assumed_hit = size - ceil(Fraction(d, per_column)), d, 0
        pool = items - per_column - (d - others)
        at_random = Exposure(
            size, pool, random=others, per_column=per_column, assumed_hit=assumed_hit
        )
        at_worst = Exposure(size, pool=0, random=0, fixed=others, assumed_hit=assumed_hit)
        arguments = (suspects, at_random), (suspects, at_worst)
        risks.append(Risk(size, d, p, (Copies(1, arguments),)))
    return risks

"""Non-adaptive GROTESQUE (Cai, Jahangoshahi, Bakshi and Jaggi, arXiv:1307.2811).

Each round splits the items into groups at random. A group has multiplicity tests, each of which
takes each member with probability 1/2. About half are positive if the group holds one defective,
and three quarters or more if it holds several. Where the count says one, the group's localization
tests spell that defective.

Only the paper's abstract and the authors' slides could be consulted. The rest is from memory.
Known departures:
- The paper protects the localization tests from noise with an expander code. Without noise, we
  spell the item's number in plain binary, among all N items and not within its group.
- We search the rounds, the groups, the multiplicity tests and the count that still means one
  defective, for the fewest tests whose union bound meets the target.
- An item's choices come from a generator seeded with its number, so the matrix is never stored.
"""

from collections.abc import Iterator, Set
from dataclasses import dataclass, replace
from functools import partial
from math import ceil, log

import numpy as np
from scipy.special import bdtr, bdtrc

from kautz_singleton.analysis.exposure import bits
from kautz_singleton.analysis.search import Floats
from kautz_singleton.basics.progress import counted
from kautz_singleton.fast.columns import Bits

from .model import Basis, Problem, Scheme, from_bits, least, to_bits

CROWD = 8  # The bound counts a group with more defectives as if it had this many.


@dataclass(frozen=True)
class Grotesque(Scheme):
    items: int
    rounds: int
    groups: int
    multiplicity: int
    most_positive: int
    key: int = 0

    basis, is_random = Basis.BOUND, True

    @property
    def tests(self) -> int:
        return self.rounds * self.groups * (self.multiplicity + bits(self.items))

    @property
    def parameters(self) -> str:
        return (
            f"{self.rounds} rounds of {self.groups} groups, in which 1 to {self.most_positive} "
            f"positives among {self.multiplicity} multiplicity tests mean one defective"
        )

    def build(self, rng: np.random.Generator) -> "Grotesque":
        return replace(self, key=int(rng.integers(2**32)))

    def measure(self, defectives: Set[int]) -> Bits:
        outcome = np.zeros(self.tests, dtype=np.bool_).reshape(self.rounds, self.groups, -1)
        for item in defectives:
            rng, u = np.random.default_rng([self.key, item]), self.multiplicity
            rounds, groups = np.arange(self.rounds), rng.integers(self.groups, size=self.rounds)
            outcome[rounds, groups, :u] |= rng.random((self.rounds, u)) < 1 / 2
            outcome[rounds, groups, u:] |= to_bits(item, bits(self.items))
        return outcome.ravel()

    def decode(self, outcome: Bits) -> set[int]:
        groups = outcome.reshape(self.rounds * self.groups, -1)
        counts = groups[:, : self.multiplicity].sum(axis=1)
        spelled = groups[(counts > 0) & (counts <= self.most_positive), self.multiplicity :]
        return {item for item in from_bits(spelled) if item < self.items}


def bounds(d: int, rounds: int, groups: int, u: int) -> Floats:
    """Bound the error at each `most_positive` up to u: one is missed, or several pass as one."""
    counts, alone = np.arange(u + 1), (1 - 1 / groups) ** (d - 1)
    missed = 1 - alone + alone * (0.5**u + bdtrc(counts, u, 1 / 2))
    sizes = np.arange(2, min(d, CROWD) + 1)
    holds = -np.diff(bdtrc(sizes - 1, d, 1 / groups), append=0)  # A group holds so many.
    mistaken = sum(h * bdtr(counts, u, 1 - 0.5**j) for j, h in zip(sizes, holds, strict=True))
    return np.asarray(d * missed**rounds + rounds * groups * mistaken)


def shapes(d: int, target: float) -> Iterator[tuple[int, int]]:
    """Yield the rounds and groups to try: from the rounds that isolate everyone to twice that."""
    for groups in sorted({ceil(d * tenths / 10) for tenths in range(10, 31)}):
        shared = 1 - (1 - 1 / groups) ** (d - 1)
        fewest = 1 + int(log(target / d) / log(shared)) if shared else 1
        yield from ((rounds, groups) for rounds in range(fewest, 2 * fewest + 1, 1 + fewest // 20))


def size(problem: Problem) -> Grotesque:
    items, d, target = problem.items, problem.defectives, problem.allowance()

    def works(rounds: int, groups: int, u: int) -> bool:
        return bool(bounds(d, rounds, groups, u).min() <= target)

    # By Hoeffding's inequality, this many multiplicity tests are plenty.
    found, plenty = list[Grotesque](), ceil(64 * log(8 * d / target))
    for rounds, groups in counted(list(shapes(d, target)), "sizing steps"):
        most = (found[-1].tests - 1) // (rounds * groups) - bits(items) if found else plenty
        if u := least(partial(works, rounds, groups), most):
            most_positive = int(bounds(d, rounds, groups, u).argmin())
            found.append(Grotesque(items, rounds, groups, u, most_positive))
    return found[-1]

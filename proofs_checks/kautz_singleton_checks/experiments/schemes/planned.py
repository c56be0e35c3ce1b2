"""Our own designs, as `ks-ref plan` sizes them and the public functions decode them."""

from collections.abc import Set
from dataclasses import dataclass

import numpy as np

import kautz_singleton as ks
from kautz_singleton.api.decoder_table import decode_by_name
from kautz_singleton.basics.errors import shown
from kautz_singleton.designs.levelled import LevelledDesign
from kautz_singleton.fast.columns import Bits

from .model import Basis, Problem, Scheme
from .scanning import check_scan

FEW_SYMBOLS = 10**7  # With no more to compute, the cover decoder interpolates quickly at any N.


@dataclass(frozen=True)
class Planned(Scheme):
    design: ks.Design
    defectives: int

    basis = Basis.CERTIFIED

    @property
    def tests(self) -> int:
        return self.design.tests

    @property
    def parameters(self) -> str:
        match self.design:
            case ks.KautzSingleton(q=q, k=k, n=n):
                return f"q = {q}, k = {k}, n = {n}"
            case ks.RecursiveDesign(levels=levels):
                return f"levels of {', '.join(shown(level.design.items) for level in levels)} items"
            case ks.PrefixDesign(q=q, levels=levels):
                return f"q = {q}, levels with (k, n) = {', '.join(str(own[:2]) for own in levels)}"
        return "each item alone"

    def check(self, trials: int) -> None:
        design = self.design
        if isinstance(design, ks.KautzSingleton):
            scans = self.defectives**design.k * design.n > FEW_SYMBOLS
        else:
            scans = not isinstance(design, LevelledDesign)
        if scans:
            check_scan(design.items, trials)
        super().check(trials)

    def build(self, rng: np.random.Generator) -> "Planned":
        return self

    def measure(self, defectives: Set[int]) -> Bits:
        outcome = np.zeros(self.tests, dtype=np.bool_)
        outcome[list(ks.measure(self.design, defectives))] = True
        return outcome

    def decode(self, outcome: Bits) -> frozenset[int]:
        found = decode_by_name(self.design, np.flatnonzero(outcome).tolist(), "cover").defectives
        return found or frozenset()  # A decoder that gives up has found nothing.


class Proved(Planned):
    basis = Basis.PROVED


def size_proved(problem: Problem) -> Proved:
    design = ks.plan(problem.items, problem.defectives, problem.error, rule="proved").design
    return Proved(design, problem.defectives)


def size(problem: Problem, *, recursive: bool = False, prefix: bool = False) -> Planned:
    given = problem.items, problem.defectives, problem.error
    return Planned(ks.plan(*given, recursive=recursive, prefix=prefix).design, problem.defectives)

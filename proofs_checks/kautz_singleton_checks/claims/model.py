"""What a claim is made of."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import ParamSpec

from ..solvers.choices import Variable
from ..solvers.process import Model
from ..solvers.terms import Term, every, obligations

P = ParamSpec("P")

# How strongly a claim is checked, the strongest first.
STRENGTHS = PROVED_FOR_ALL, PROVED, ENUMERATED, SAMPLED, ARITHMETIC = (
    "proved for all sizes",
    "proved on these instances",
    "enumerated on these instances",
    "sampled on these instances",
    "arithmetic alone, which runs none of our code",
)


@dataclass(frozen=True)
class Goal:
    """The premises imply the conclusion.

    Given a counterexample, `replay` confirms it outside the solver and returns it in the paper's
    terms, or returns None if it is no counterexample after all. Under the further premises `small`,
    every counterexample is an instance that can be replayed. The proof does not use them.
    """

    logic: str
    premises: Sequence[Term]
    conclusion: Term
    replay: Callable[[Model], str | None]
    small: Sequence[Term] = ()


@dataclass(frozen=True)
class Remark:
    """Something that an enumeration wants in the report, and that is no instance."""

    text: str


class Figures(dict[str, int | str]):
    """A row of the numbers that `--at` shows. It is no instance either."""


# An enumeration yields None for each instance that holds, and a counterexample for one that fails.
Instances = Iterable[str | Remark | Figures | None]


@dataclass(frozen=True)
class Counting:
    """z3 finds all values of some variables at which the premises hold, and `judge` checks them."""

    premises: Sequence[Term]
    variables: Sequence[Variable]
    judge: Callable[[Sequence[Model]], Instances]


Check = Goal | Counting | Instances


@dataclass(frozen=True)
class Step:
    """A query or an enumeration. A twin is false, and must be refuted."""

    label: str
    call: partial[Check]
    is_twin: bool = False

    def build(self) -> Check:
        """Make the call. A goal must also show that the code which it translated never raises."""
        with obligations() as needed:
            built = self.call()
        if isinstance(built, Goal):
            return replace(built, conclusion=every([built.conclusion, *needed]))
        require(not needed, "only a goal can show that the translated code never raises")
        return built


def step(run: Callable[P, Check], *args: P.args, **kwargs: P.kwargs) -> Step:
    """Return the step that calls a function, labelled with the call."""
    shown = [*map(str, args), *(f"{key}={value}" for key, value in kwargs.items())]
    label = f"{run.__name__.strip('_')}({', '.join(shown)})".removesuffix("()")
    return Step(label, partial(run, *args, **kwargs))


def twin(run: Callable[P, Check], *args: P.args, **kwargs: P.kwargs) -> Step:
    """Return a step that must fail: a function of one of the claim's steps, on other arguments."""
    plain = step(run, *args, **kwargs)
    return Step(plain.label, plain.call, is_twin=True)


def unless(holds: object, counterexample: str) -> str | None:
    """Return one instance of an enumeration."""
    return None if holds else counterexample


def require(holds: object, trouble: str) -> None:
    """Fail a step that would show nothing. Unlike a counterexample, this does not refute a twin."""
    if not holds:
        raise ValueError(trouble)


Steps = Callable[[bool], Iterable[Step]]  # The argument says whether the run is deep.
StepsAt = Callable[..., Iterable[Step]]  # The arguments are those of `--at`.


@dataclass(frozen=True)
class Claim:
    """A statement of the paper, or of ours, with the steps that check it and a false twin."""

    name: str
    place: str
    statement: str
    code: str
    strength: str
    method: str
    range: str
    twin: str
    steps: Steps
    theorem: str
    at: StepsAt | None = None

    def twin_statement(self, number: int) -> str:
        """Return what one of the twins says."""
        statements = self.twin.removesuffix(".").split("; ")
        return statements[number if len(statements) > 1 else 0]


def claim(
    place: str, strength: str, runs: str = "", coq: str = "", at: StepsAt | None = None
) -> Callable[[Steps], Claim]:
    """Make the function `claim_some_name`, which yields steps, into the claim some-name.

    Its docstring is the statement, and then "Method:", "Range:" and "Twin:". `runs` names the code
    that the steps run, with `ks.` before a public name. `coq` names theorems on the same matter.
    "Twin:" has one statement for all the twins, or one for each, in order, between semicolons.
    """

    def made_of(steps: Steps) -> Claim:
        name = steps.__name__.removeprefix("claim_").replace("_", "-")
        words = steps.__doc__ or ". Method: . Range: . Twin: ."  # Python's -OO drops docstrings.
        parts = re.split(" (?:Method|Range|Twin): ", " ".join(words.split()))
        statement, method, range_, twins = parts
        return Claim(name, place, statement, runs, strength, method, range_, twins, steps, coq, at)

    return made_of

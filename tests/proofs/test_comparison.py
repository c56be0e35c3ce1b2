"""The sampled comparison of what is not translated notices a fault."""

from fractions import Fraction

import pytest

from coq.driver import comparison
from coq.driver.terms import close, equal
from coq.driver.tools import Failure
from kautz_singleton.spec import theorems


def compare(folder, claims):
    comparison.compare(folder, {"planted": list(claims)})


@pytest.mark.coq
def test_a_decoder_that_tries_a_column_twice_is_noticed(folder, monkeypatch):
    decode = comparison.recursion.threshold_decode
    monkeypatch.setattr(
        comparison.recursion,
        "threshold_decode",
        lambda M, Y, threshold, candidates: decode(M, Y, threshold, [*candidates] * 2),
    )
    with pytest.raises(Failure, match=r"(?s)Goal \(recursive_decode.*Coq computes.*but\s+Python"):
        compare(folder, comparison.algorithm1_work())


@pytest.mark.coq
def test_a_wrong_rational_is_noticed(folder):
    claim = equal(("enough_real", 4, 5, 2, 2), Fraction(1, 2) + Fraction(1, 10**30))
    with pytest.raises(Failure, match=r"Coq computes \(1 # 2\)%Q but Python computes"):
        compare(folder, [claim])


@pytest.mark.coq
@pytest.mark.parametrize("error", [Fraction(1, 10**7), Fraction(-1, 10**7)], ids=["high", "low"])
def test_a_slightly_wrong_bound_is_noticed(error, folder):
    arguments = 25, 3, 2, 5, Fraction(1, 20)
    bound = theorems.theorem2_bound(*arguments) * (1 + error)
    with pytest.raises(Failure, match=r"cannot\s+place\s+it"):
        compare(folder, [close(("Statements.theorem2_bound", *arguments), bound)])


@pytest.mark.parametrize("topic", [comparison.algorithm1_work, comparison.prefix_work])
def test_some_decodings_give_up_and_some_do_not(topic):
    assert {"= (None" in claim for claim in topic()} == {True, False}

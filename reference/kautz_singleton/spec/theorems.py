"""Theorems 1 and 2 (Section III): against random defectives, t = nq = Θ(d log N) tests are enough.

Kautz and Singleton use all q points, to make the matrix d-disjunct. The paper keeps only
n = Θ(log N) of them, and accepts an error of about N^-δ, for a δ > 0 of our choice.

Both proofs look at one non-defective item. Subtract its polynomial from each defective's, and let h
be the product of the differences. Its test in a layer holds a defective just when that layer's
point is a root of h. But h rarely has more than 2d roots, and they lie uniformly (Claim 1).

Each theorem has three functions: the q and n that it prescribes, the hypotheses that its proof
uses, and the bound on P_e that the proof reaches when they all hold. Both bounds start with
N exp(-d/(16k)), which the paper shortens to N^-Ω(log q) by assuming that d = Ω(log² N).

The paper's `log` is base 2 in Theorem 1 and base e in Theorem 2, as each proof needs.
"""

from fractions import Fraction

from .reals import exp, ln, log2

HALF = Fraction(1, 2)


def theorem1_parameters(N: Fraction, d: int, delta: Fraction) -> tuple[int, Fraction]:
    """Return the least q and n for the cover decoder without noise (Theorem 1).

    This n makes the bound's second term N^-δ. A design rounds n up, and q up to a prime power.
    """
    return 4 * d, (1 + delta) * log2(N)


def theorem1_hypotheses(N: int, d: int, q: int, k: int, n: int) -> dict[str, bool]:
    """Say which of the hypotheses in the proof of Theorem 1 hold (Appendix A)."""
    return code_hypotheses(N, q, k, n) | {"q ≥ 4d": q >= 4 * d, "n ≤ 2d": n <= 2 * d}


def theorem1_bound(N: int, d: int, k: int, n: int) -> Fraction:
    """Return N exp(-d/(16k)) + N 2^-n (end of Appendix A).

    The decoder errs only if an item is covered, so the bound is N times the chance that all n
    points are roots of h. With at most 2d roots, each point is one with chance at most 2d/q ≤ ½.
    """
    few_roots_but_at_every_point = HALF**n
    return N * (many_roots(d, k) + few_roots_but_at_every_point)


def theorem2_c2(p: Fraction) -> Fraction:
    """Return the constant in n when there is noise (Theorem 2). 40.57 is 4/ln(3/e), rounded up."""
    return max(8 / (9 * (HALF - p) ** 2), Fraction("40.57"))


def theorem2_parameters(N: Fraction, d: int, p: Fraction, delta: Fraction) -> tuple[int, Fraction]:
    """Return the least q and n for the decoder in `noisy_decoder` (Theorem 2).

    This n makes the bound's last two terms at most 3N^-δ together.
    """
    return 24 * d, theorem2_c2(p) * (1 + delta) * ln(N)


def theorem2_hypotheses(N: int, d: int, q: int, k: int, n: int, p: Fraction) -> dict[str, bool]:
    """Say which of the hypotheses in the proof of Theorem 2 hold, for p < ½ (Appendix B)."""
    own = {"q ≥ 24d": q >= 24 * d, "n ≤ 8d": n <= 8 * d, "p > 0": p > 0}
    return code_hypotheses(N, q, k, n) | own


def theorem2_bound(N: int, d: int, k: int, n: int, p: Fraction) -> Fraction:
    """Return N exp(-d/(16k)) + N (e/3)^(n/4) + 2N exp(-9(½ - p)² n/8) (end of Appendix B).

    The paper's last display has a second factor N in the third term, which is a misprint.
    """
    # h has few roots, and yet over n/4 of a non-defective item's tests hold a defective.
    many_shared_tests = exp((1 + ln(Fraction(1, 3))) * n / 4)
    # Noise takes a defective below the threshold, or another item up to it: hence the 2.
    many_flips = exp(-Fraction(9, 8) * (HALF - p) ** 2 * n)
    return N * (many_roots(d, k) + many_shared_tests + 2 * many_flips)


def code_hypotheses(N: int, q: int, k: int, n: int) -> dict[str, bool]:
    """Both proofs need a Reed-Solomon code (Definition 1), with an item for every codeword."""
    return {"N = q^k": q**k == N, "k ≤ n": k <= n, "n ≤ q": n <= q}


def many_roots(d: int, k: int) -> Fraction:
    """Bound the chance that h has more than 2d roots (Appendix A, by Lemma 1 and Proposition 1)."""
    return exp(-Fraction(d, 16 * k))

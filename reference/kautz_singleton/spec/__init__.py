"""The paper in plain Python. Read the modules in this order, which is the paper's.

Inan, Kairouz, Wootters and Özgür, "On the Optimality of the Kautz-Singleton Construction in
Probabilistic Group Testing", arXiv:1808.01457. It shows that an explicit matrix finds d random
defectives among N items with Θ(d log N) tests, which is the best possible order for d ≤ N^α, α < 1.

    model           Section II      the matrix, the defectives, the outcome and the error
    disjunctness    Section II-A    covering, and the cover decoder
    field           Section II-B    arithmetic in GF(q)
    construction    Section II-B    Reed-Solomon codes, and the Kautz-Singleton matrix
    theorems        Section III     the parameters and bounds of Theorems 1 and 2
    random_designs  Section III     the two designs that the paper's simulations compare with
    recursion       Section IV      decoding without a scan: Algorithm 1 and Theorem 3
    roots           Appendix A      the polynomial h, Lemma 1 and Claim 1
    noisy_decoder   Appendix B      the decoder of Theorem 2

`reals` has exp and log as fractions, and nothing from the paper.

Variables have the paper's letters. Items and tests count from 0, where the paper counts from 1.
A vector of zeros and ones is the set of places where it is 1, so OR is union and ⊕ is `^`.
Nothing here is fast, or checks its arguments, except that `Field` refuses a p that is not prime.
Programs should call `kautz_singleton` itself.
"""

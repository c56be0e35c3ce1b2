"""The paper as code, in the paper's order.

Inan, Kairouz, Wootters and Özgür, "On the Optimality of the Kautz-Singleton Construction in
Probabilistic Group Testing", arXiv:1808.01457.

    design          Section II      measurement matrices, and individual testing (Section IV)
    channel         Section II      the defective set and the outcome (Eq. 1)
    disjunctness    Section II-A    covering, d-disjunct, almost disjunct
    decoders        Section II-A    the cover decoder, and its noisy form (Appendix B)
    field, code     Section II-B    GF(q), and Reed-Solomon codes (Definition 1)
    construction    Section II-B    the Kautz-Singleton design
    bounds          Section III     Theorems 1 and 2
    random_designs  Section III     the two designs that the simulations compare with
    recursion       Section IV      Theorem 3 and Algorithm 1

`inputs` checks arguments and `arithmetic` drives two libraries. Neither holds anything from
the paper, and a reader can skip both.
"""

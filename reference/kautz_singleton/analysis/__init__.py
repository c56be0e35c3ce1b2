"""Exact error probabilities, and the planner built on them.

These formulas are ours, not the paper's. docs/analysis.md derives them.

    counts       the exact distribution of an item's positive tests, where symmetry gives it
    exposure     an upper bound on its tails everywhere else
    risk         the union bound over items, and over the levels of a recursive or prefix design
    closed_form  a shorter and weaker bound, in one line
    proved       the bound that Coq proves, within limits on its size
    analyze      `analyze`
    search       the smallest code whose risk meets a target
    proved_search
                 the same for the proved bound
    prefix_model, prefix_search
                 the same for a prefix design, within a time to decode
    planner      `plan`; `paper_rule` is its rule that does not search
"""

"""Hypothesis strategies that several test files use."""

from hypothesis import strategies as st


@st.composite
def matrices(draw, max_tests=6, max_items=7):
    row = st.lists(st.integers(0, 1), min_size=(n := draw(st.integers(1, max_items))), max_size=n)
    return draw(st.lists(row, min_size=1, max_size=max_tests))


def subsets_of(count, max_size=None):
    return st.sets(st.integers(0, count - 1), max_size=max_size)

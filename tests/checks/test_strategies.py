import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

import kautz_singleton as ks
from kautz_singleton_checks.strategies import any_designs

KINDS = ["kautz-singleton", "matrix", "individual", "recursive", "prefix"]


def kind_of(design):
    return ks.design_to_json(design)["kind"]


@pytest.mark.parametrize("kind", KINDS)
def test_any_designs_draws_every_kind(kind):
    unshrunk = settings(max_examples=500, phases=["generate"])
    assert find(any_designs(), lambda design: kind_of(design) == kind, settings=unshrunk)


@given(st.sets(st.sampled_from(KINDS), min_size=1), st.integers(1, 40), st.data())
def test_any_designs_keeps_to_its_arguments(kinds, max_items, data):
    design = data.draw(any_designs(kinds=kinds, max_items=max_items))
    assert kind_of(design) in kinds
    assert design.items <= max_items


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"kinds": []}, "kinds must be some of"),
        ({"kinds": "prefix"}, "kinds must be some of"),
        ({"max_items": 0}, "no design lies within"),
    ],
)
def test_any_designs_refuses_what_leaves_no_design(arguments, cause):
    with pytest.raises(ks.InputError, match=cause):
        any_designs(**arguments)

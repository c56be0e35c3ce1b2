"""Cases that Hypothesis draws from the public strategies.

Besides the seed, they depend on its release, and on the constants that it finds in imported source
files. Every setting that changes a draw is given here, so the caller's profile has no effect.
"""

from concurrent.futures import ThreadPoolExecutor

from hypothesis import HealthCheck, Phase, currently_in_test_context, given, seed, settings
from hypothesis import strategies as st

from kautz_singleton import KautzSingleton

from ....strategies import defective_sets, designs, outcomes
from ..suite import Suite


def generated(suite: Suite) -> None:
    """Inputs that Hypothesis draws."""
    if currently_in_test_context():  # Hypothesis refuses to nest, but only within one thread.
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(generated, suite).result()
    declared = suite.declared
    if (
        "kautz-singleton" not in declared.designs
        or not suite.largest_orders()
        or not suite.max_items
    ):
        return
    strategy = designs(
        max_order=declared.max_order,
        max_items=min(suite.max_items, 2**300),
        max_layers=min(declared.max_layers, 10),
        fields=declared.fields,
        points=declared.points,
        moduli=declared.moduli,
    )

    # Hypothesis only draws here. The oracle does its own shrinking, for every family alike.
    @seed(suite.rng.getrandbits(64))
    @settings(
        max_examples=80 * suite.effort,
        phases=[Phase.generate],
        backend="hypothesis",
        derandomize=False,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(strategy, st.data())
    def collect(design: KautzSingleton, data: st.DataObject) -> None:
        defectives = sorted(data.draw(defective_sets(design, max_size=4)))
        small = suite.scannable(design, 60)
        planted = data.draw(defective_sets(small, max_size=3))
        positives = data.draw(outcomes(small))
        suite.columns(design, defectives)
        suite.measure(design, defectives)
        suite.decode(small, sorted(planted))
        suite.decode(small, (), positives)

    collect()

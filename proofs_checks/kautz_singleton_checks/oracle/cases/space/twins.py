"""A design that differs from the last in one thing, for a cache whose key leaves that out."""

from contextlib import suppress
from dataclasses import replace
from random import Random

import kautz_singleton as ks

from ....catalog.fields import random_modulus
from ..case import Case
from ..scope import nearest
from ..suite import Suite
from .least import MOST_DIGITS


def ask_a_twin(suite: Suite, case: Case) -> None:
    """Ask the same numbers of a near-twin of a case's design, and then the case once more."""
    request, design = case.request, case.request.design
    body = ks.design_to_json(design)
    key = suite.rng.choice([key for key in body if key != "kind"])
    for _ in range(5):  # Most changes to a q give no design.
        value = _changed(suite.rng, body[key])
        if key == "modulus":
            value = [*random_modulus(int(str(body["q"])), 0.5, suite.rng)]
        with suppress(ks.InputError):
            twin = nearest(suite.declared, ks.design_from_json(body | {key: value}))
            is_promised = all(code.k <= MOST_DIGITS for code in twin.codes())
            if twin != design and is_promised and (request.threshold or 0) <= twin.weight + 1:
                end = twin.tests if request.op == "decode" else twin.items
                numbers = tuple(number for number in request.numbers if number < end)
                planted = [item for item in case.planted if item < twin.items]
                if numbers:
                    suite.add(replace(request, design=twin, numbers=numbers), planted)
                    suite.cases.append(case)
                return


def _changed(rng: Random, value: object) -> object:
    """Return some JSON with one number moved a little, or two entries of a list swapped."""
    if isinstance(value, dict):
        # One more digit in a level of a prefix design would be q times the work.
        key = rng.choice([key for key in value if key not in ("kind", "k")])
        return value | {key: _changed(rng, value[key])}
    if isinstance(value, list) and value:
        changed, (i, j) = list(value), rng.choices(range(len(value)), k=2)
        if rng.random() < 0.5:
            changed[i], changed[j] = changed[j], changed[i]
        else:
            changed[i] = _changed(rng, changed[i])
        return changed
    if isinstance(value, str) and value.isdigit():
        return str(_changed(rng, int(value)))
    return value + rng.choice([-2, -1, -1, 1, 2]) if isinstance(value, int) else value

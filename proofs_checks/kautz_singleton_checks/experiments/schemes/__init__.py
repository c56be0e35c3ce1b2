"""The schemes of the paper's Table I, without noise. None of this is in the API or the protocol.

model, scanning, tuning                         what the schemes share
saffron, grotesque, mazumdar, porat_rothschild  the four baselines
random_designs                                  the Bernoulli and near-constant designs
planned                                         our own designs, from the planner
"""

from collections.abc import Callable
from functools import partial

from . import grotesque, mazumdar, planned, porat_rothschild, random_designs, saffron
from .model import Problem, Scheme

# Each function sizes a scheme for a problem, or raises an InputError that says why it cannot.
SCHEMES: dict[str, Callable[[Problem], Scheme]] = {
    "bernoulli": random_designs.size_bernoulli,
    "near-constant": random_designs.size_near_constant,
    "mazumdar": mazumdar.size,
    "saffron": saffron.size,
    "grotesque": grotesque.size,
    "porat-rothschild": porat_rothschild.size,
    "kautz-singleton": planned.size,
    "proved": planned.size_proved,
    "recursive": partial(planned.size, recursive=True),
    "prefix": partial(planned.size, prefix=True),
}

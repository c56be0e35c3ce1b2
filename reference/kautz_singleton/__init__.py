"""The reference implementation of Kautz-Singleton group testing.

>>> import kautz_singleton as ks
>>> design = ks.KautzSingleton(q=16, k=3, n=6, items=480)
>>> positives = ks.measure(design, {64, 201})
>>> sorted(ks.cover_decode(design, positives))
[64, 201]

The names in `__all__` are the public API. Submodules are internal, and may change.
"""

from typing import TYPE_CHECKING

from ._lazy import lazy_api

if TYPE_CHECKING:
    from ._exports import *  # noqa: F403
else:
    __getattr__, __dir__ = lazy_api(__name__)

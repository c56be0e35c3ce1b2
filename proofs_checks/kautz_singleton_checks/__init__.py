"""Checks built on the reference: of the paper, of other implementations, and of matrices.

The names in `__all__` and the module `strategies` are the public API. The rest is internal.
"""

from typing import TYPE_CHECKING

from kautz_singleton._lazy import lazy_api

if TYPE_CHECKING:
    from ._exports import *  # noqa: F403
else:
    __getattr__, __dir__ = lazy_api(__name__)

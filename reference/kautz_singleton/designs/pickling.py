"""Pickles that call a public constructor, so that they do not depend on where a class is kept."""

from dataclasses import fields, is_dataclass
from importlib import import_module
from operator import methodcaller
from typing import SupportsIndex

PACKAGE = "kautz_singleton"


class PickledByName:
    """A class that the package exports. A user's subclass is pickled in the usual way."""

    def _constructor_arguments(self) -> dict[str, object]:
        assert is_dataclass(self), "a class that is no dataclass must list its own arguments"
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[object, ...]:
        if not type(self).__module__.startswith(f"{PACKAGE}."):
            return super().__reduce_ex__(protocol)
        return methodcaller(type(self).__name__, **self._constructor_arguments()), (_Package(),)


class _Package:
    """Stands for the package, since a module cannot be pickled."""

    def __reduce__(self) -> tuple[object, ...]:
        return import_module, (PACKAGE,)

    def __getattr__(self, name: str) -> object:  # `copy.copy` calls on this very object.
        return getattr(import_module(PACKAGE), name)

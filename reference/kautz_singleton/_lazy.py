"""Loading a package's API on first use, so that `--help` does not wait for numpy."""

from collections.abc import Callable
from importlib import import_module


def lazy_api(package: str) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """Return a package's `__getattr__` and `__dir__`, which offer the names of its `_exports`."""

    def names() -> list[str]:
        return list(import_module(f"{package}._exports").__all__)

    def attribute(name: str) -> object:
        if name == "__all__":
            return names()
        if name.startswith("_") or name not in names():
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        value = getattr(import_module(f"{package}._exports"), name)
        setattr(import_module(package), name, value)
        return value

    return attribute, names

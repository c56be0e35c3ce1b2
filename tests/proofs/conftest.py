import importlib
import shutil
import sys
from itertools import count

import pytest

from coq.driver import tools, translation

NUMBERS = count()


@pytest.fixture(scope="session")
def compiled(tmp_path_factory):
    """Every proof, compiled. What `make proofs` has just compiled is not compiled again."""
    folder, built = tmp_path_factory.mktemp("compiled"), tools.SOURCES.parents[1] / "build" / "coq"
    if built.exists():
        shutil.copytree(built, folder, dirs_exist_ok=True)
    translation.prepare(folder, translation.translate())
    tools.build(folder)
    return folder


@pytest.fixture
def folder(compiled, tmp_path):
    yield shutil.copytree(compiled, tmp_path / "coq")
    shutil.rmtree(tmp_path / "coq")


@pytest.fixture
def package(tmp_path, monkeypatch):
    """A new and empty package that can be imported. Its folder's name is its own."""
    folder = tmp_path / f"written{next(NUMBERS)}"
    folder.mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    importlib.invalidate_caches()
    yield folder
    for name in [name for name in sys.modules if name.split(".")[0] == folder.name]:
        del sys.modules[name]

import pytest

import kautz_singleton as ks


@pytest.fixture(scope="session")
def saved(tmp_path_factory):
    """Return a function that writes text or bytes to a file, and gives its path."""
    path = tmp_path_factory.mktemp("files") / "file"

    def saved(content):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return saved


@pytest.fixture(scope="session")
def design_in(saved):
    return lambda content, **options: ks.read_design(saved(content), **options)


@pytest.fixture(scope="session")
def outcome_in(saved):
    return lambda content, tests=6, **options: ks.read_outcomes(saved(content), tests, **options)

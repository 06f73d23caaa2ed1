import pytest

from doi_server import serving


@pytest.fixture(autouse=True)
def resolver(monkeypatch):
    """No test here can reach any other."""
    with serving(monkeypatch) as server:
        yield server

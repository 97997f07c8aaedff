import pytest

from matroidal.testing import _circuits


@pytest.fixture(autouse=True)
def short_search_for_circuits(monkeypatch):
    """These tests check hundreds of matroids, and small ones of each type in full."""
    monkeypatch.setattr(_circuits, "_CALLS_IN_THE_SYSTEM", 200)
    monkeypatch.setattr(_circuits, "_MINORS", 0)

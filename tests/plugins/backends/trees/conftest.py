import pytest

from matroidal_trees._primal_dual import optimum
from matroidal_trees._solvers import recoverable, shared


@pytest.fixture
def compiled_only(monkeypatch):
    """No general solver may take over."""
    for module in shared, recoverable:
        monkeypatch.setattr(module, "GENERAL", "no such solver")


@pytest.fixture(params=[0, 10**9], ids=["warm start", "search alone"])
def route(request, monkeypatch):
    monkeypatch.setattr(optimum, "_WARM_START_WORK", request.param)

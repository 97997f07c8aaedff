"""Exact optima for costs of any length."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal_mip import BackendError, Model, minimize_integer
from support.strategies import matroids, sizes, vectors

pytestmark = pytest.mark.usefixtures("backend")

# Sums of a few far-apart magnitudes, so that the leading digits often tie.
LONG = st.lists(st.integers(-2, 2), min_size=4, max_size=4).map(
    lambda digits: sum(d * 10**power for d, power in zip(digits, (0, 5, 11, 30), strict=True))
)


@given(sizes().flatmap(matroids), st.data())
def test_long_costs_have_the_greedy_optimum(matroid, data):
    cost = mt.as_units(data.draw(vectors(LONG, len(matroid.indexing))))
    least = cost[matroid.minimize_at(cost)].sum()
    model = Model()
    heard = []
    outcome = minimize_integer(model, model.members(matroid), cost, mt.Run(), progress=heard.append)
    assert (outcome.status, outcome.bound, cost @ outcome.values) == ("optimal", least, least)
    assert all(news.bound is None or news.bound <= least for news in heard)


def failing_from(rows, monkeypatch):
    solve = Model.solve

    def fail_once(model, *given, **options):
        if model.row_count >= rows:
            monkeypatch.setattr(Model, "solve", solve)
            raise BackendError("it gave up")
        return solve(model, *given, **options)

    monkeypatch.setattr(Model, "solve", fail_once)


@pytest.mark.parametrize("seed", range(5))
def test_branching_takes_over_when_the_row_of_a_carry_fails(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    cost = rng.integers(1, 3, 7).astype(object) * 10**20 + rng.integers(0, 99, 7)
    model = Model()
    chosen = model.members(mt.matroid("uniform", size=7, rank=3))
    failing_from(model.row_count + 1, monkeypatch)
    outcome = minimize_integer(model, chosen, cost, mt.Run())
    assert (outcome.status, cost @ outcome.values) == ("optimal", sum(sorted(cost)[:3]))


def test_a_failure_on_the_models_own_rows_proves_nothing(monkeypatch):
    model = Model()
    chosen = model.members(mt.matroid("uniform", size=2, rank=1))
    failing_from(0, monkeypatch)
    assert minimize_integer(model, chosen, mt.as_units([1, 2]), mt.Run()).status == "unknown"


def test_a_fractional_bound_is_rounded_up():
    model = Model()
    x = model.variables(3, integer=True)
    for left_out in range(3):
        model.constrain(np.delete(x, left_out), lower=1)
    model.add_separator(lambda values: None, optional=True)
    run = mt.Run()
    outcome = minimize_integer(model, x, mt.as_units([10] * 3), run, progress=lambda _: run.stop())
    assert (outcome.status, outcome.bound) == ("unknown", 20)  # The relaxation gives 15.

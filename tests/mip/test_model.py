import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal_mip import Model
from strategies import matroids, sizes, vectors


@given(sizes().flatmap(matroids), st.booleans(), st.data())
def test_the_base_polytope_has_the_greedy_optimum(matroid, integer, data):
    cost = np.array(data.draw(vectors(st.integers(-5, 5), len(matroid.indexing))), dtype=np.int64)
    model = Model()
    chosen = model.members(matroid, cost=cost, integer=integer)
    outcome, least = model.solve(mt.Run()), cost[matroid.minimize_at(cost)].sum()
    assert (outcome.objective, outcome.bound) == pytest.approx((least, least))
    assert matroid.contains_at(outcome.chosen(chosen))


def test_a_model_changes_between_runs():
    model = Model()
    x = model.variables(2, cost=[-3, -2], integer=True)
    model.constrain([*x, x[0]], [1, 2, 1], upper=3)
    assert model.solve(mt.Run(), relaxed=True).objective == pytest.approx(-4)
    assert model.solve(mt.Run(), start=(x, [0, 1])).objective == pytest.approx(-3)
    model.set_bounds(x, 1, 1)
    assert model.solve(mt.Run()).status == "infeasible"


def test_a_stopped_run_has_no_solution():
    model = Model()
    x = model.variables(1)
    outcome = model.solve(mt.Run(0))
    assert (outcome.status, outcome.bound) == ("unknown", -np.inf)
    with pytest.raises(mt.Stopped):
        outcome.chosen(x)


def test_a_cost_that_floats_cannot_carry_is_refused():
    with pytest.raises(mt.InputError, match="too large"):
        Model().variables(1, cost=[10**30])

"""MPS and LP files, read back by SCIP, which did not write them."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import matroidal as mt
from matroidal_mip import Model

pyscipopt = pytest.importorskip("pyscipopt")

SQUARE = mt.matroid("graphic", edges=[[0, 1], [1, 2], [2, 3], [3, 0], [0, 2], [1, 3], [1, 1]])
TREES = [SQUARE, SQUARE.constrain(required=[4], forbidden=[1]), SQUARE.contract([0])]


def optimum_of(path):
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(str(path))
    scip.optimize()
    return scip.getObjVal() if scip.getStatus() == "optimal" else None


@pytest.mark.filterwarnings("error::UserWarning")
@settings(max_examples=25)
@pytest.mark.parametrize("name", ["model.mps", "model.LP"])
@given(trees=st.sampled_from(TREES), seed=st.integers(0, 999), budget=st.integers(0, 15))
def test_a_file_has_the_models_optimum(tmp_path_factory, name, trees, seed, budget):
    cost, weight = np.random.default_rng(seed).integers(-3, 9, (2, len(trees.indexing)))
    model = Model()
    model.constrain(model.members(trees, cost=cost), weight, lower=budget - 4, upper=budget)
    path = tmp_path_factory.mktemp("models") / name
    model.write(path)
    allowed = (base for base in trees.members_at() if budget - 4 <= weight[base].sum() <= budget)
    least = min((cost[base].sum() for base in allowed), default=None)
    assert optimum_of(path.rename(path.with_name(name.lower()))) == pytest.approx(least)


def test_a_file_says_that_lazy_rows_are_missing(tmp_path):
    model = Model()
    model.members(SQUARE, cost=1, integer=False)
    with pytest.warns(UserWarning, match="relaxation"):
        model.write(tmp_path / "model.lp")
    assert "INCOMPLETE" in (tmp_path / "model.lp").read_text().splitlines()[0]


@pytest.mark.parametrize(
    ("name", "message"), [("model.txt", r"\.mps or \.lp"), ("no/model.lp", "cannot be written")]
)
def test_a_bad_path_is_named(tmp_path, name, message):
    with pytest.raises(mt.InputError, match=message):
        Model().write(tmp_path / name)

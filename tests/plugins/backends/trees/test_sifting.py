"""Dense assignments, against scipy."""

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import matroidal as mt
from matroidal_trees._solvers import intersection


def weights(kind, shape, random):
    rows, columns = (random.random((count, 2)) for count in shape)
    matrix = {
        "random": random.random(shape) * 10**6,
        "ties": random.random(shape) * 3,
        "mostly negative": random.normal(-2, 1, shape) * 1000,
        "distances": -(10**4) * np.linalg.norm(rows[:, None] - columns, axis=2),
        "low rank": 10**4 * rows @ columns.T,
    }[kind]
    return matrix.astype(np.int64)


def assignment(matrix, capacity=1):
    cells = np.arange(matrix.size).reshape(matrix.shape)
    return [
        mt.matroid("partition", blocks=blocks, capacities=[capacity] * len(blocks))
        for blocks in (cells, cells.T)
    ]


@pytest.mark.parametrize("shape", [(110, 110), (100, 130), (130, 100)])
@pytest.mark.parametrize("kind", ["random", "ties", "mostly negative", "distances", "low rank"])
def test_agrees_with_scipy(kind, shape):
    matrix = weights(kind, shape, np.random.default_rng(1))
    for given, reference in (
        ({"weight": matrix.ravel()}, matrix.clip(0)),
        ({"cost": -matrix.ravel()}, matrix),
    ):
        problem = mt.problem("intersection", matroids=assignment(matrix), **given)
        plan = mt.solve(problem)
        assert plan.solver == "tree" and mt.verify(problem, plan) == "proved"
        best = reference[linear_sum_assignment(reference, maximize=True)].sum()
        assert plan.objective == (best if "weight" in given else -best)


@pytest.mark.parametrize("objective", ["weight", "cost"])
@pytest.mark.parametrize("capacity", [1, 2])
def test_random_weights_are_solved_on_a_part(monkeypatch, objective, capacity):
    monkeypatch.delattr(intersection, "_whole")
    matrix = weights("random", (250, 260), np.random.default_rng(2))
    problem = mt.problem(
        "intersection", matroids=assignment(matrix, capacity), **{objective: matrix.ravel()}
    )
    assert mt.verify(problem, mt.solve(problem)) == "proved"

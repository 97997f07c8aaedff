"""The solver of `intersection`, against enumeration and against scipy and networkx."""

import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

import matroidal as mt
from matroidal.testing import check_solver
from support import mishaps, strategies


def one_of_each(kinds):
    blocks = [np.flatnonzero(kinds == kind).tolist() for kind in np.unique(kinds)]
    return mt.matroid("partition", blocks=blocks, capacities=[1] * len(blocks))


def assignment(table, **fields):
    sides = [one_of_each(side.ravel()) for side in np.indices(table.shape)]
    return mt.problem("intersection", matroids=sides, weight=table.ravel(), **fields)


def proved(problem):
    solution = mt.solve(problem)
    assert mt.verify(problem, solution) == "proved"
    return solution


@pytest.mark.parametrize("is_sized", [False, True])
@given(data=st.data())
def test_agrees_with_enumeration(is_sized, data):
    count = data.draw(strategies.sizes(9))
    matroids = [data.draw(strategies.matroids(count)) for _ in range(2)]
    weight = data.draw(st.none() | strategies.costs(count))
    for size in range(matroids[0].full_rank + 2) if is_sized else [None]:
        problem = mt.problem("intersection", matroids=matroids, weight=weight, size=size)
        check_solver("primal-dual", problem)


@pytest.mark.parametrize("shape", [(200, 200), (60, 150), (150, 60)])
def test_agrees_with_the_assignment_solver(shape):
    table = np.random.default_rng(0).integers(-500, 500, size=shape)
    best = table[linear_sum_assignment(table, maximize=True)].sum()
    assert proved(assignment(table, size=min(shape))).objective == best


@pytest.mark.parametrize("size", [None, 1, 20, 39])
def test_a_partial_assignment_agrees_with_a_padded_one(size):
    table = np.random.default_rng(1).integers(-900, 60, size=(40, 40))
    padded = np.maximum(table, 0) if size is None else np.pad(table, (0, 40 - size))
    padded[40:, 40:] = -(10**6)
    best = padded[linear_sum_assignment(padded, maximize=True)].sum()
    assert proved(assignment(table, size=size)).objective == best


def test_agrees_with_the_minimum_arborescence():
    random, count = np.random.default_rng(2), 200
    arcs = {(int(random.integers(head)), head) for head in range(1, count)}
    arcs |= {(u, v) for u, v in random.integers(count, size=(600, 2)).tolist() if u != v and v}
    ends, cost = np.array(sorted(arcs)), random.integers(1, 1000, size=len(arcs))
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(np.column_stack([ends, cost]).tolist())
    matroids = mt.matroid("graphic", edges=ends), one_of_each(ends[:, 1])
    solution = proved(mt.problem("intersection", matroids=matroids, weight=-cost, size=count - 1))
    assert -solution.objective == nx.minimum_spanning_arborescence(graph).size("weight")


def test_a_largest_matching_and_the_proof_that_none_is_larger():
    rows, columns = np.random.default_rng(3).integers(300, size=(2, 700)).astype(np.int32)
    matched = maximum_bipartite_matching(csr_array((np.ones(700), (rows, columns)))) >= 0
    problem = mt.problem("intersection", matroids=[one_of_each(rows), one_of_each(columns)])
    largest = proved(problem)
    assert largest.objective == matched.sum()
    assert set(largest.certificate["splitting"]) == {0, 1}
    assert proved(problem.replace(size=largest.objective + 1)).status == "infeasible"


@pytest.mark.parametrize("size", [None, 2, 3])
def test_weights_of_very_different_sizes(size):
    table = np.array([[1e30, 1e-9, 0.1], [1e30, -1e30, 0.30000000000000004], [3, 2e-9, -1e30]])
    check_solver("primal-dual", assignment(table, size=size))


def test_two_orders_of_one_ground_set():
    path = nx.Graph()
    path.add_weighted_edges_from([("a", "b", 3), ("b", "c", 2), ("a", "c", 4)])
    blocks = [[("b", "c")], [("a", "c"), ("a", "b")]]
    kinds = mt.matroid("partition", blocks=blocks, capacities=[1, 1])
    for matroids in itertools.permutations([mt.matroid("graphic", graph=path), kinds]):
        solution = proved(mt.problem("intersection", matroids=matroids, weight="weight"))
        assert set(solution.elements) == {("a", "c"), ("b", "c")}


def test_a_stopped_search_returns_its_set_and_a_proved_bound():
    problem = assignment(np.random.default_rng(4).integers(100, size=(30, 30)))
    stopped = mishaps.stopped_after(10, "primal-dual", problem)
    assert stopped.status == "feasible"
    assert 0 < stopped.objective < mt.solve(problem).objective <= stopped.bound
    assert mt.verify(problem, stopped) == "proved"
    assert mt.solve(problem.replace(size=30), time_limit=0).status == "unknown"


@given(st.data())
def test_a_broken_oracle_ends_in_an_error_or_in_a_common_set(data):
    matroids = [data.draw(mishaps.false_matroids(7)) for _ in range(2)]
    weight, size = data.draw(strategies.costs(7)), data.draw(st.none() | st.integers(0, 4))
    try:
        solution = mt.solve(mt.problem("intersection", matroids=matroids, weight=weight, size=size))
    except mt.OracleError:
        return
    assert all(matroid.is_independent(frozenset(solution.elements or ())) for matroid in matroids)

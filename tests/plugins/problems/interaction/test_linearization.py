import itertools

import networkx as nx
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal.testing import check_solver
from support import family_strategies as fs
from support import strategies


def constants(family):
    """The linear functions that are constant on a family, by sympy from all of its members."""
    members = [family.indexing.mask(each).astype(int) for each in family.members_at()]
    size = len(family.indexing)
    rows = [[0] * size, *((each - members[0]).tolist() for each in members)]
    return [list(vector) for vector in sympy.Matrix(rows).nullspace()] if size else []


@st.composite
def problems(draw):
    """Linearizable by Lemma 4.19, and then perhaps changed in one entry."""
    m, n = draw(strategies.sizes(6)), draw(strategies.sizes(6))
    families, matrix = [draw(fs.families(m)), draw(fs.families(n))], np.zeros((m, n), dtype=object)
    for family, view in zip(families, (matrix, matrix.T), strict=True):
        for constant in constants(family):
            other = [mt.exact(entry) for entry in draw(fs.costs(view.shape[1]))]
            view += np.outer([mt.exact(str(entry)) for entry in constant], np.array(other, object))
    if m and n and draw(st.booleans()):
        matrix[draw(st.integers(0, m - 1)), draw(st.integers(0, n - 1))] += 1
    return mt.problem("linearization", families=families, matrix=matrix)


@given(problems())
def test_every_solver_against_all_pairs(problem):
    for solver in mt.solvers(problem):
        solution = check_solver(solver, problem)
        if solution.status == "optimal":
            a, b = ([mt.exact(entry) for entry in vector] for vector in solution.vectors)
            rows = [[mt.exact(entry) for entry in row.numbers()] for row in problem.matrix]
            for x, y in itertools.product(*(family.members_at() for family in problem.families)):
                linear = sum(a[i] for i in x) + sum(b[j] for j in y)
                assert sum(rows[i][j] for i in x for j in y) == linear


def sums_at_vertices(graph, width, rng):
    """Columns that are constant on perfect matchings."""
    at = {vertex: rng.integers(-9, 9, width) for vertex in graph}
    return np.array([at[u] + at[v] for u, v in graph.edges])


def test_assignments_against_trees_have_a_closed_form():
    square, complete = nx.complete_bipartite_graph(9, 9), nx.complete_graph(12)
    rng = np.random.default_rng(0)
    matrix = sums_at_vertices(square, 66, rng) + rng.integers(9, size=(81, 1))
    families = [mt.family("matchings", graph=square), mt.matroid("graphic", graph=complete)]
    for change, status in (0, "optimal"), (1, "infeasible"):
        matrix[40, 30] += change
        problem = mt.problem("linearization", families=families, matrix=matrix)
        solution = mt.solve(problem)
        assert (solution.solver, solution.status) == ("closed-form", status)
        assert mt.verify(problem, solution) == "proved"


def test_a_strangers_hull_takes_few_minimisations():
    graph, rng = nx.complete_bipartite_graph(7, 7), np.random.default_rng(0)
    stranger = fs.Stranger(mt.family("matchings", graph=graph))
    matrix = sums_at_vertices(graph, 30, rng) + rng.integers(9, size=(49, 1))
    families = [stranger, mt.matroid("uniform", size=30, rank=9)]
    assert mt.solve(mt.problem("linearization", families=families, matrix=matrix)).vectors
    assert stranger.calls <= 2 * 49 + 4


SUMS = mt.problem(
    "linearization",
    families=[{"type": "uniform", "size": 3, "rank": 2}] * 2,
    matrix=[[0, 1, 2], [3, 4, 5], [6, 7, 8]],
)
NO_SUMS = SUMS.replace(matrix=[[0, 1, 2], [3, 4, 5], [6, 7, 9]])


@pytest.mark.parametrize(
    ("problem", "change"),
    [
        (SUMS, {"vectors": [[0, 3, 6], [0, 1, 2]]}),
        (SUMS, {"vectors": [[0, 6, 12], [0, 2, 5]]}),
        (SUMS, {"vectors": [[0, 6, 13], [0, 2, 4]]}),
        (SUMS, {"vectors": [[1, 7, 13], [0, 2, 4]]}),
        (SUMS, {"vectors": [[0, 6, 12]]}),
        (SUMS, {"vectors": None}),
        (SUMS, {"objective": 1, "bound": 1}),
        (SUMS, {"status": "infeasible", "objective": None, "vectors": None}),
        (NO_SUMS, {"certificate": {"first": [[0, 1], [0, 1]], "second": [[0, 1], [0, 2]]}}),
        (NO_SUMS, {"certificate": {"first": [[0], [2]], "second": [[0], [2]]}}),
        (NO_SUMS, {"certificate": {"first": 3, "second": []}}),
        (NO_SUMS, {"vectors": [[0, 6, 12], [0, 2, 4]]}),
    ],
)
def test_false_claims_are_rejected(problem, change):
    with pytest.raises(mt.VerificationError):
        mt.verify(problem, mt.solve(problem).to_dict() | change)


def test_any_true_linearization_is_accepted():
    claim = mt.solve(SUMS).to_dict() | {"vectors": [[0, 6, 12], [0, 2, 4]]}
    assert mt.verify(SUMS, claim) == "proved"

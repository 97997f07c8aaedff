from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
import matroidal_dispersion
from matroidal.testing import check_solver
from matroidal_dispersion._solvers import grid_model, slot_model
from matroidal_dispersion._solvers.blossoms import FREE, Forest


@st.composite
def problems(draw, size, longest, numerators, denominators=(1, 2, 3), forest=False):
    if forest:
        pairs = [[draw(st.integers(0, v)), v + 1] for v in range(draw(st.integers(0, size)))]
        edges = [draw(st.permutations(pair)) for pair in pairs if draw(st.integers(0, 5))]
    else:
        edges = draw(st.lists(st.tuples(*[st.integers(0, size)] * 2), max_size=size))
    lengths = draw(st.none() | st.tuples(*[st.integers(1, longest)] * len(edges)))
    delta = Fraction(draw(st.sampled_from(numerators)), draw(st.sampled_from(denominators)))
    return mt.problem("dispersion", edges=edges, lengths=lengths, delta=delta)


def optimum(problem, solver, verdicts=("proved", "valid")):
    plan = mt.solve(problem, solver)
    assert plan.status == "optimal"
    assert mt.verify(problem, plan) in verdicts
    return plan.objective


@given(problems(4, 2, (1, 2, 3, 4, 5), (1, 2)))
def test_every_solver_agrees_with_enumeration(problem):
    for solver in mt.solvers(problem):
        check_solver(solver, problem)


@given(problems(12, 5, (1, 2)))
def test_matching_is_proved_and_agrees_with_treewidth(problem):
    assert optimum(problem, "matching", ["proved"]) == optimum(problem, "treewidth")


@given(problems(14, 9, range(1, 20), forest=True))
def test_tree_is_proved_and_agrees_with_treewidth(problem):
    assert optimum(problem, "tree", ["proved"]) == optimum(problem, "treewidth")


@given(problems(6, 4, range(3, 10)))
def test_both_models_agree_with_treewidth(problem):
    best = optimum(problem, "treewidth")
    assert optimum(problem, "mip") == best
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(grid_model, "_MAX_DELTA", 0)
        assert optimum(problem, "mip") == best


@given(problems(4, 2, range(5, 40), range(11, 30)))
def test_rounding_delta_up_costs_no_point(problem):
    rounded = optimum(problem, "treewidth")
    unrounded = problem.replace()
    unrounded.metric.__dict__["rounded"] = unrounded.metric
    assert optimum(unrounded, "treewidth") == rounded


def test_treewidth_keeps_a_state_that_lags_by_two_points():
    edges = [[4, 0], [4, 3], [4, 1], [3, 1], [4, 1], [4, 1], [3, 2]]
    problem = mt.problem("dispersion", edges=edges, lengths=[1, 1, 1, 2, 1, 2, 1], delta=2)
    assert optimum(problem, "treewidth") == optimum(problem, "matching", ["proved"]) == 4


@given(st.lists(st.tuples(st.integers(0, 11), st.integers(0, 11)), max_size=20))
def test_blossoms_give_the_edmonds_gallai_decomposition(pairs):
    graph = nx.empty_graph(12)
    graph.add_edges_from((u, v) for u, v in pairs if u != v)
    forest = Forest([list(graph[v]) for v in graph], range(12), mt.Run())
    size = len(nx.max_weight_matching(graph))
    matched = {(v, w) for v, w in enumerate(forest.mate) if w != FREE and v < w}
    assert nx.is_matching(graph, matched) and len(matched) == size
    missable = {
        v
        for v in graph
        if len(nx.max_weight_matching(nx.Graph(graph.subgraph(graph.nodes - {v})))) == size
    }
    assert forest.outer == missable
    assert forest.inner == nx.node_boundary(graph, missable)


@pytest.mark.parametrize(
    ("edges", "lengths", "delta", "points"),
    [
        ([[0, 1], [2, 3]], None, 1, 4),
        ([[0, 0], [0, 1], [1, 1]], None, 2, 2),
        ([[0, 0]], None, "2/3", 1),
        ([[0, 1], [0, 2], [0, 3], [3, 4], [3, 5]], [1, 1, 3, 1, 1], 2, 5),
        ([[0, 1], [1, 2], [0, 2], [2, 3], [3, 4], [4, 5], [3, 5]], None, 2, 3),
        ([[0, 1], [1, 2], [2, 0]], None, "1.000000000000000000001", 2),
        ([[0, 1], [1, 2], [2, 0]], None, 0.3333333, 9),
        ([[0, 1], [1, 2], [2, 0], [3, 4]], None, 1e30, 2),
        ([[0, 1], [1, 2], [2, 0]], [10**30, 10**30, 10**30 - 1], 10**30, 2),
    ],
)
def test_known_optima(edges, lengths, delta, points):
    problem = mt.problem("dispersion", edges=edges, lengths=lengths, delta=delta)
    assert mt.solve(problem).objective == points
    assert {optimum(problem, name) for name in mt.solvers(problem) if name != "greedy"} == {points}


@pytest.mark.parametrize("solver", ["mip", "treewidth"])
def test_a_stopped_search_returns_its_plan_and_a_bound(solver):
    problem = mt.problem("dispersion", graph=nx.grid_2d_graph(5, 5), delta=3)
    run, seen = mt.Run(progress=lambda progress: (seen.append(progress), run.stop())), []
    (chosen,) = (s for s in matroidal_dispersion.register_solvers() if s.name == solver)
    plan = chosen().solve(problem, run)
    mt.verify(problem, plan)
    assert plan.status == "feasible"
    assert 0 < seen[0].objective == plan.objective <= optimum(problem, "mip") <= plan.bound


def test_a_model_past_its_limit_is_refused_or_left_out(monkeypatch):
    monkeypatch.setattr(grid_model, "_MAX_ENTRIES", 0)
    monkeypatch.setattr(slot_model, "_MAX_PAIRS", 0)
    problem = mt.problem("dispersion", graph=nx.petersen_graph(), delta=3)
    with pytest.raises(mt.InputError, match="past its limit"):
        mt.solve(problem, "mip")
    assert mt.solve(problem, "mip", time_limit=60).status == "feasible"

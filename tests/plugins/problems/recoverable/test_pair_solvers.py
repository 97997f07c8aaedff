"""The solvers of `recoverable`, `base-pair` and `incremental`."""

import itertools
import pickle
from types import SimpleNamespace

import highspy
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal.testing import check_solver
from matroidal_mip import Model
from matroidal_recoverable._solvers import iterative_relaxation
from matroidal_recoverable._solvers.certificate import certified
from matroidal_recoverable._solvers.floating import FloatingSolve
from support import mishaps, networks, strategies

MATROIDS = {
    "primal-dual": strategies.matroids,
    "iterative-relaxation": strategies.matroids,
    "mip": strategies.graphs,
    "selection": strategies.uniforms,
    "selection-linear": strategies.uniforms,
}


def recoverable(matroid, first, second, k=None):
    return mt.problem("recoverable", matroid=matroid, first_cost=first, second_cost=second, k=k)


@st.composite
def small(draw, matroids=strategies.matroids, largest=8):
    size = draw(strategies.sizes(largest))
    costs = draw(strategies.costs(size)), draw(strategies.costs(size))
    return recoverable(draw(matroids(size)), *costs, draw(st.integers(0, 3)))


def on_network(shape, size, k):
    edges, first, second = networks.network(shape, size, seed=1)
    return recoverable(mt.matroid("graphic", edges=edges), first, second, k)


def swaps(solution):
    return len(set(solution.second) - set(solution.first))


def proved(problem, solver=None):
    solution = mt.solve(problem, solver)
    assert solution.status == "optimal" and mt.verify(problem, solution) == "proved"
    return solution


@pytest.mark.parametrize("solver", MATROIDS)
@given(data=st.data())
def test_recoverable_is_optimal_with_no_swap_that_gains_nothing(solver, data):
    problem = data.draw(small(MATROIDS[solver]))
    if used := swaps(check_solver(solver, problem)):
        assert problem.replace(k=used - 1).enumerated_optimum() > problem.enumerated_optimum()


@pytest.mark.parametrize("solver", ["primal-dual", "via-intersection"])
@pytest.mark.parametrize("sense", ["at_least", "at_most", "exactly"])
@given(data=st.data())
def test_base_pair_agrees_with_enumeration(solver, sense, data):
    size = data.draw(strategies.sizes(7))
    matroids = [data.draw(strategies.matroids(size)) for _ in range(2)]
    costs = [data.draw(strategies.costs(size)) for _ in range(2)]
    overlap = {sense: data.draw(st.integers(0, matroids[0].full_rank + 1))}
    check_solver(solver, mt.problem("base-pair", matroids=matroids, costs=costs, **overlap))


@given(st.data())
def test_incremental_is_optimal_with_no_swap_that_gains_nothing(data):
    size = data.draw(strategies.sizes())
    matroid, cost = data.draw(strategies.matroids(size)), data.draw(strategies.costs(size))
    base, k = data.draw(strategies.bases(matroid)), data.draw(st.integers(0, 3))
    problem = mt.problem("incremental", matroid=matroid, base=base, cost=cost, k=k)
    if used := len(set(check_solver("lagrangian", problem).base) - set(base)):
        assert problem.replace(k=used - 1).enumerated_optimum() > problem.enumerated_optimum()


@pytest.mark.parametrize("solver", ["primal-dual", "selection-linear"])
@given(data=st.data())
def test_a_frontier_holds_the_optimum_for_every_k(solver, data):
    problem = data.draw(small(MATROIDS[solver], largest=14))
    frontier = pickle.loads(pickle.dumps(mt.frontier(problem.replace(k=None), solver)))
    assert len(frontier.objectives) == problem.matroid.full_rank + 1
    for k, objective in enumerate(frontier.objectives):
        plan = frontier.solution(k)
        assert mt.verify(problem.replace(k=k), plan) == "proved"
        assert (plan.objective, swaps(plan)) == (objective, frontier.objectives.index(objective))


@pytest.mark.parametrize("shape", networks.SHAPES)
def test_all_routes_agree_on_a_network(shape):
    problem = on_network(shape, 60, k=3)
    plans = [proved(problem, solver) for solver in ("primal-dual", "iterative-relaxation", "mip")]
    matroids, overlap = [problem.matroid] * 2, problem.matroid.full_rank - 3
    pair = mt.problem("base-pair", matroids=matroids, costs=problem.costs, at_least=overlap)
    plans.append(proved(pair, "via-intersection"))
    assert len({(plan.objective, swaps(plan)) for plan in plans}) == 1


@pytest.mark.parametrize("top", [2, 10, 10**6, 10**13, 10**18])
@pytest.mark.parametrize(("rank", "k"), [(300, 30), (999, 0), (1000, 5), (1, 0), (500, 499)])
def test_the_selections_agree_where_samples_are_drawn(top, rank, k):
    costs = np.random.default_rng(rank).integers(-top, top, size=(2, 1000))
    problem = recoverable(mt.matroid("uniform", size=1000, rank=rank), *costs, k)
    greedy, linear = proved(problem, "selection"), proved(problem, "selection-linear")
    assert (greedy.objective, swaps(greedy)) == (linear.objective, swaps(linear))


@pytest.mark.parametrize("solver", ["primal-dual", "iterative-relaxation", "mip"])
@pytest.mark.parametrize(
    "distort",
    [
        lambda cost: [1e30 if each % 5 == 0 else each for each in cost],
        lambda cost: [10**25 + each for each in cost],
        lambda cost: [each * 1e-15 for each in cost],
        lambda cost: [each / 7 for each in cost],
    ],
    ids=["never", "offset", "tiny", "long"],
)
def test_costs_that_floats_hold_badly(solver, distort):
    edges, *costs = networks.network("random", 40, seed=2)
    first, second = (distort(cost.tolist()) for cost in costs)
    proved(recoverable(mt.matroid("graphic", edges=edges), first, second, 2), solver)


@given(small(largest=6))
def test_exactly_the_optimal_pairs_get_a_proof(problem):
    best, (first, second) = problem.enumerated_optimum(), problem.costs
    for x, y in itertools.product(problem.matroid.members_at(), repeat=2):
        if len(np.setdiff1d(y, x)) <= problem.k:
            is_optimal = first.total(x) + second.total(y) == best * first.scale.denominator
            assert (certified(problem, (x, y), mt.Run()) is not None) == is_optimal


def test_a_pair_that_floats_got_wrong_is_only_feasible_and_loses_its_idle_swap():
    matroid = mt.matroid("uniform", size=6, rank=2)
    problem = recoverable(matroid, [0, 1, 50, 50, 5, 5], [50, 50, 0, 1, 5, 5], k=2)
    plan = FloatingSolve(problem, mt.Run()).verdict((np.array([0, 4]), np.array([2, 5])))
    assert (plan.status, plan.objective, plan.bound, swaps(plan)) == ("feasible", 10, 2, 1)
    assert mt.verify(problem, plan) == "proved"


@pytest.mark.parametrize("solver", ["iterative-relaxation", "mip"])
def test_there_is_still_a_plan_if_highs_gives_up(solver, monkeypatch):
    monkeypatch.setattr(
        highspy.Highs, "getModelStatus", lambda _: highspy.HighsModelStatus.kUnknown
    )
    plan = mt.solve(on_network("random", 60, k=3), solver)
    assert plan.status == "feasible" and mt.verify(plan.problem, plan) == "proved"


@pytest.mark.parametrize(
    ("solver", "reports"),
    [("primal-dual", 1), ("primal-dual", 15), ("iterative-relaxation", 1), ("mip", 1)],
)
def test_a_stopped_search_returns_a_plan_and_a_proved_bound(solver, reports):
    problem = on_network("random", 200, k=5)
    plan = mishaps.stopped_after(reports, solver, problem)
    assert plan.status == "feasible" and mt.verify(problem, plan) == "proved"
    assert plan.bound <= mt.solve(problem).objective <= plan.objective


def test_each_special_solver_says_what_it_needs():
    selection = recoverable(mt.matroid("uniform", size=2, rank=1), [1, 2], [2, 1], k=0)
    with pytest.raises(mt.InputError, match="needs a graphic matroid"):
        mt.solve(selection, "mip")
    with pytest.raises(mt.InputError, match="needs a uniform matroid"):
        mt.solve(on_network("grid", 12, k=1), "selection")


@given(small(mishaps.false_matroids, largest=7))
def test_a_broken_oracle_ends_in_an_error_or_in_a_plan(problem):
    try:
        plan = mt.solve(problem)
    except mt.OracleError:
        return
    assert swaps(plan) <= problem.k
    assert all(problem.matroid.is_independent(frozenset(b)) for b in (plan.first, plan.second))


def test_two_bases_with_no_exchange_between_them_are_an_error():
    apart = mishaps.Subsets(4, [{0, 1}, {2, 3}])
    with pytest.raises(mt.OracleError, match="not a matroid"):
        mt.solve(recoverable(apart, [0, 0, 1, 1], [1, 1, 0, 0], k=1))


def test_a_bare_oracle_is_asked_far_less_than_for_one_table_of_exchanges():
    problem = on_network("random", 400, k=10)
    bare, rank = strategies.Bare(problem.matroid), problem.matroid.full_rank
    assert mt.solve(problem.replace(matroid=bare)).objective == mt.solve(problem).objective
    assert bare.calls < rank * (400 - rank) / 2


def test_iterative_relaxation_goes_on_from_a_point_that_is_no_vertex(monkeypatch):
    """Elements 1 and 2 tie. The first LP answers with the middle of the two optimal plans."""
    attempt, answers = Model.attempt, []

    def first_in_the_middle(model, run):
        outcome = attempt(model, run)
        answers.append(outcome.values.copy())
        if len(answers) == 1:
            by_row = outcome.values.reshape(3, 4)
            by_row[:, 1:3] = by_row[:, 1:3].mean(axis=1, keepdims=True)
        return outcome

    monkeypatch.setattr(Model, "attempt", first_in_the_middle)
    two = mt.matroid("uniform", size=4, rank=2)
    plan = proved(recoverable(two, [1, 2, 2, 0], [1, 2, 2, 9], k=0), "iterative-relaxation")
    assert len(answers) == 2 and plan.objective == 6


def test_iterative_relaxation_deletes_zeros_and_contracts_ones():
    """Its second LP is worse for them, and must keep them all the same."""
    model = Model()
    variables = np.array([model.variables(4, cost=[9, 1, 2, 0]) for _ in range(3)])
    for row in variables:
        model.constrain(row, lower=2, upper=2)
    answers = [SimpleNamespace(values=np.tile([1, 0.5, 0.5, 0], 3))]
    model.attempt = lambda run: answers.pop() if answers else Model.attempt(model, run)
    first, second = iterative_relaxation._round(model, variables, 2, mt.Run())
    assert first.tolist() == second.tolist() == [0, 1]


@pytest.mark.parametrize(
    ("overlap", "status"),
    [({"at_least": 45}, "feasible"), ({"at_most": 5}, "feasible"), ({"exactly": 30}, "unknown")],
)
def test_a_stopped_base_pair_gives_a_plan_or_its_bound(overlap, status):
    plain = on_network("random", 200, k=0)
    problem = mt.problem("base-pair", matroids=[plain.matroid] * 2, costs=plain.costs, **overlap)
    plan = mishaps.stopped_after(1, "primal-dual", problem)
    assert plan.status == status and plan.bound < mt.solve(problem).objective
    mt.verify(problem, plan)
    with pytest.raises(mt.VerificationError, match="proves a bound"):
        mt.verify(problem, plan.replace(bound=plan.bound + 1))

"""The solvers of `failure-recovery` against enumeration and each other."""

from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal._model.solving import solve_within
from matroidal.testing import check_solver
from matroidal_failures._solvers import programs, tabu
from matroidal_failures._solvers.branch_and_bound import ExactSearch
from support import networks, strategies

SEARCHES = ["enumeration", "ilp", "branch-and-cut"]
LONG = [0.1 + 0.2, 0.3, 1 / 3, Fraction(1, 3), 1e-9, 1e30, 0]


@st.composite
def problems(draw):
    size = draw(strategies.sizes(9))
    matroid, failures = draw(strategies.matroids(size)), []
    random = np.random.default_rng(draw(st.integers(0, 999)))
    for _ in range(draw(strategies.sizes(6))):
        spared = matroid.greedy_at(random.permutation(size)) if random.random() < 0.97 else []
        failures.append([e for e in range(size) if e not in spared and random.random() < 0.8])
    count = len(failures)
    probabilities = st.none() | strategies.costs(count, least=0)
    probabilities |= strategies.vectors(st.sampled_from(LONG), count)
    fields = {"k": draw(st.sampled_from([None, 1, 2, 0, 9])), "probabilities": draw(probabilities)}
    if fields["probabilities"] is None:
        fields["cost"] = draw(st.none() | strategies.costs(size))
    if draw(st.booleans()):
        base = draw(strategies.bases(matroid))
        others = sorted(set(range(size)) - set(base))
        matroid = matroid.constrain(required=base[:2], forbidden=others[:1])
    return mt.problem("failure-recovery", matroid=matroid, failures=failures, **fields)


def random_failures(size, count, share, seed, **fields):
    edges, *_ = networks.network("random", size, seed)
    graph, random = mt.matroid("graphic", edges=edges), np.random.default_rng(seed)
    failures = []
    for _ in range(count):
        fails = random.random(size) < share
        fails[graph.minimize_at(fails * size + random.permutation(size))] = False
        failures.append(np.flatnonzero(fails))
    return mt.problem("failure-recovery", matroid=graph, failures=failures, **fields)


def pairs_of_four(**fields):
    """Any two of four may fail, so some scenario takes both; half of each would lose only one."""
    matroid, failures = mt.matroid("uniform", size=4, rank=2), list(combinations(range(4), 2))
    return mt.problem("failure-recovery", matroid=matroid, failures=failures, **fields)


@pytest.fixture
def without_tabu(monkeypatch):
    monkeypatch.setattr(tabu, "walk_cores", lambda *_: None)


@given(problems())
def test_agree_with_enumeration(problem):
    for solver in mt.solvers(problem):
        check_solver(solver, problem)
    assert mt.verify(problem, mt.solve(problem, prove=True).to_dict()) == mt.Verdict.PROVED


@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"k": 1},
        {"k": 1, "probabilities": [1] * 6},
        {"cost": [1, 2, 3, 4]},
        {"cost": [1] * 4, "k": 1},
    ],
    ids=str,
)
def test_a_tree_proves_what_weights_cannot(fields):
    problem = pairs_of_four(**fields)
    saved = mt.solve(problem, prove=True).to_dict()
    assert mt.verify(problem, saved) == mt.Verdict.PROVED
    certificate = saved["certificate"].get("exchanges", saved["certificate"])
    certificate["tree"]["nodes"].pop()
    with pytest.raises(mt.VerificationError, match="leaves out some plans"):
        mt.verify(problem, saved)


def test_a_tree_does_not_serve_another_problem():
    refusal = mt.solve(pairs_of_four(k=1), prove=True).to_dict()
    milder = pairs_of_four(k=1).replace(failures=[[0], *pairs_of_four().failures[1:]])
    with pytest.raises(mt.VerificationError, match="does not rule out every base"):
        mt.verify(milder, refusal)


@pytest.mark.parametrize("k", [None, 14])
def test_cost_on_a_network(k):
    problem = random_failures(120, 6, 0.5, seed=2, k=k, cost=networks.network("random", 120, 2)[1])
    plan = mt.solve(problem, prove=True)
    assert plan.exchanges <= (k or mt.solve(problem.replace(cost=None)).objective)
    assert (plan.status, mt.verify(problem, plan)) == ("optimal", mt.Verdict.PROVED)
    early = mt.solve(problem, gap="20%")
    assert early.bound <= plan.objective <= early.objective
    assert mt.verify(problem, early) == mt.Verdict.PROVED


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("is_priced", [False, True])
def test_agree_where_they_must_branch(seed, is_priced, without_tabu):
    problem = random_failures(24, 7, 0.6, seed)
    if is_priced:
        problem = problem.replace(k=mt.solve(problem).objective, probabilities=np.roll(LONG, seed))
    plans = [mt.solve(problem, solver) for solver in [*SEARCHES, "branch-and-bound"]]
    assert len({(plan.status, plan.objective) for plan in plans}) == 1
    assert len({problem.value(problem.exchanges(plan.base)) for plan in plans}) == 1
    for plan in plans:
        mt.verify(problem, plan)


@pytest.mark.parametrize("solver", SEARCHES)
def test_a_gap_is_closed_by_search_and_gets_no_certificate(solver):
    plan = check_solver(solver, pairs_of_four())
    assert (plan.objective, plan.certificate) == (2, None)
    assert mt.verify(pairs_of_four(), plan) == mt.Verdict.VALID
    assert check_solver(solver, pairs_of_four(k=1)).status == "infeasible"
    assert check_solver(solver, pairs_of_four(k=1, probabilities=[0] * 6)).status == "infeasible"


@pytest.mark.parametrize("solver", SEARCHES)
def test_weights_prove_the_optimum_and_a_k_too_small(solver):
    problem = random_failures(40, 3, 0.7, seed=1)
    plan = mt.solve(problem, solver)
    assert plan.objective > 1
    assert mt.verify(problem, plan) == mt.Verdict.PROVED
    for probabilities in None, [0.5, 0.25, 0.25]:
        tight = problem.replace(k=plan.objective - 1, probabilities=probabilities)
        refusal = mt.solve(tight, solver)
        assert (refusal.status, mt.verify(tight, refusal)) == ("infeasible", mt.Verdict.PROVED)


def test_a_thousand_edges_and_twenty_scenarios():
    problem = random_failures(1000, 20, 0.3, seed=1)
    plan = mt.solve(problem)
    assert (plan.status, plan.solver) == ("optimal", "branch-and-cut")
    assert mt.verify(problem, plan) == mt.Verdict.PROVED


def test_greedy_applies_only_where_one_base_decides():
    assert mt.solvers(pairs_of_four(k=0))[0] == "greedy"
    assert mt.solvers(pairs_of_four(probabilities=[1] * 6))[0] == "greedy"
    assert "greedy" not in mt.solvers(pairs_of_four(k=1))


@pytest.mark.parametrize("solver", SEARCHES)
def test_a_stopped_search_returns_its_plan_and_bound(solver):
    problem = random_failures(300, 12, 0.4, seed=1)
    run = mt.Run(progress=lambda progress: progress.objective is None or run.stop())
    plan = solve_within(run, problem, solver, {})
    assert plan.status == "feasible"
    assert 0 < plan.bound <= mt.solve(problem).objective <= plan.objective
    assert mt.verify(problem, plan) == mt.Verdict.PROVED


@pytest.mark.parametrize("solver", SEARCHES)
def test_a_broken_oracle_is_named(solver):
    class Lopsided(mt.Matroid):
        ground = range(3)

        def is_independent(self, subset):
            return subset <= {0, 1} or subset <= {2}

    problem = mt.problem("failure-recovery", matroid=Lopsided(), failures=[[0, 1], [2]])
    with pytest.raises(mt.OracleError, match="not a matroid"):
        mt.solve(problem, solver)


def test_a_cheap_plan_is_not_optimal_while_fewer_exchanges_may_do(monkeypatch):
    monkeypatch.setattr(ExactSearch, "settle", lambda *_: None)
    problem = pairs_of_four(cost=[1, 2, 3, 4])
    plan = mt.solve(problem)
    assert (plan.status, plan.exchanges, mt.verify(problem, plan)) == ("feasible", 2, "valid")
    assert "fewer exchanges" in str(plan)


@pytest.mark.parametrize("seed", [70, 239, 267])
def test_the_last_digits_of_probabilities_can_outweigh_the_first(seed, monkeypatch):
    monkeypatch.setattr(programs, "_DIGIT_BITS", 1)
    odds = np.random.default_rng(seed).integers(24, 40, 6)
    problem = random_failures(32, 6, 0.6, seed)
    problem = problem.replace(k=mt.solve(problem).objective, probabilities=odds)
    assert mt.solve(problem, "ilp").objective == mt.solve(problem, "branch-and-bound").objective

"""The kit must fail on what is broken, and say how."""

import pytest

import matroidal as mt
from matroidal.testing import (
    Counterexample,
    check_family,
    check_matroid,
    check_polymatroid,
    check_solver,
)
from matroidal_min_base import MinBase, MinBaseSolution
from matroidal_uniform import UniformMatroid


def structure(base, size, **methods):
    return type("Mine", (base,), {"ground": range(size), **methods})()


@pytest.mark.parametrize("size", [4, 30])
@pytest.mark.parametrize(
    ("is_independent", "complaint"),
    [
        (lambda _, s: len(s) == 1, "the empty set"),
        (lambda _, s: len(s) in (0, 2), "heredity fails"),
        (lambda _, s: len({e % 2 for e in s}) <= 1, "exchange fails"),
    ],
)
def test_broken_axioms(size, is_independent, complaint):
    with pytest.raises(Counterexample, match=complaint):
        check_matroid(structure(mt.Matroid, size, is_independent=is_independent))


@pytest.mark.parametrize("size", [0, 9, 40])
def test_either_oracle_gives_the_other(size):
    by_test = structure(mt.Matroid, size, is_independent=lambda _, s: sum(e % 2 for e in s) <= 2)
    by_rank = structure(mt.Matroid, size, rank=lambda _, s: min(len(s), 3))
    for matroid in by_test, by_rank:
        mt.testing.check_matroid(matroid)
        check_polymatroid(matroid)
        check_family(matroid)
    assert by_rank.is_independent(range(min(size, 3)))
    assert by_test.rank() == (size + 1) // 2 + min(2, size // 2)


def test_a_rank_that_disagrees_with_independence():
    broken = structure(mt.Matroid, 3, is_independent=lambda _, s: len(s) < 2, rank=lambda _, s: 0)
    with pytest.raises(Counterexample, match=r"the rank of \{0\} is given as 0"):
        check_matroid(broken)


def test_a_working_base_that_does_not_follow_swaps():
    class Forgetful(UniformMatroid):
        def working_base(self, base):
            working = super().working_base(base)
            working.swap = lambda leaving, entering: None
            return working

    with pytest.raises(Counterexample, match="the working base"):
        check_matroid(Forgetful(5, 2))


def test_a_formulation_that_is_too_loose():
    class Loose(UniformMatroid):
        def formulate(self, model, chosen):
            model.constrain(chosen, lower=1)

    with pytest.raises(Counterexample, match="formulate gives"):
        check_matroid(Loose(9, 1))


@pytest.mark.parametrize(
    ("rank", "complaint"),
    [
        (lambda _, s: 1, "the empty set is 1"),
        (lambda _, s: len(s) ** 2, "not submodular"),
        (lambda _, s: -len(s), "not monotone"),
    ],
)
def test_broken_polymatroids(rank, complaint):
    with pytest.raises(Counterexample, match=complaint):
        check_polymatroid(structure(mt.Polymatroid, 3, rank=rank))


def singletons(minimize):
    return structure(mt.FeasibleFamily, 5, contains=lambda _, s: len(s) == 1, minimize=minimize)


def test_a_family_is_listed_through_its_minimiser():
    family = singletons(lambda _, cost: [min(cost, key=cost.get)])
    check_family(family)
    assert sorted(map(sorted, family.members())) == [[0], [1], [2], [3], [4]]


@pytest.mark.parametrize(
    ("minimize", "complaint"),
    [(lambda _, c: [0], "is cheaper"), (lambda _, c: [], "no member"), (lambda _, c: None, "None")],
)
def test_broken_minimisers(minimize, complaint):
    with pytest.raises(Counterexample, match=complaint):
        check_family(singletons(minimize))


@pytest.mark.parametrize(
    ("status", "complaint"), [("optimal", "a bound of 1, not 5"), ("feasible", "optimal is right")]
)
def test_a_solver_that_takes_the_first_base(status, complaint):
    class First(mt.Solver):
        name, problem = "first", MinBase

        def solve(self, problem, run):
            return MinBaseSolution(status=status, objective=5, base=[0])

    with pytest.raises(Counterexample, match=complaint):
        check_solver(First(), MinBase(matroid=UniformMatroid(2, 1), cost=[5, 1]))


@pytest.mark.parametrize("size", [30, 120])
@pytest.mark.parametrize(
    "is_allowed",
    [
        lambda s: len(s & {0, 1}) <= 1 and len(s & {1, 2}) <= 1,
        lambda s: len(s & {3, 11, 17}) <= 2 and len(s & {11, 17, 23}) <= 2,
        lambda s: len(s & set(range(8))) <= 4 and len(s & set(range(5, 14))) <= 4,
    ],
    ids=["pairs", "triples", "crossing quotas"],
)
def test_a_small_fault_in_a_large_system_is_found(size, is_allowed):
    broken = structure(mt.Matroid, size, is_independent=lambda _, s: is_allowed(s))
    with pytest.raises(Counterexample, match="exchange fails"):
        check_matroid(broken)


def test_a_solver_is_not_compared_with_itself_in_silence(monkeypatch):
    monkeypatch.setattr(MinBase, "enumerated_optimum", mt.Problem.enumerated_optimum)
    monkeypatch.setattr(MinBase, "verify", lambda self, solution: False)
    problem = MinBase(matroid=UniformMatroid(3, 2), cost=[4, 1, 2])
    with pytest.warns(UserWarning, match="the optimum of greedy was not checked"):
        check_solver("greedy", problem)

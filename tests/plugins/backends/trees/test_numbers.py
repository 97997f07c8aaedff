"""Costs that do not fit int64 as they are."""

import json
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal_trees._exact import refinement
from support import networks


def recoverable(edges, first_cost, second_cost, k=None):
    matroid = mt.matroid("graphic", edges=edges)
    return mt.problem(
        "recoverable", matroid=matroid, first_cost=first_cost, second_cost=second_cost, k=k
    )


def value(problem, plan):
    first, second = problem.costs
    return Fraction(first.total(plan.first) + second.total(plan.second), first.scale.denominator)


def check_against_general(problem):
    """The plan verifies after a trip through JSON, and is exactly optimal."""
    plan, frontier = mt.solve(problem, "tree"), mt.frontier(problem, "tree")
    optimum = value(problem, mt.solve(problem, "primal-dual"))
    for solution in plan, frontier.solution(problem.k):
        assert mt.verify(problem, json.loads(json.dumps(solution.to_dict()))) == "proved"
        assert value(problem, solution) == optimum and solution.tolerance is None
    assert frontier.objectives == mt.frontier(problem, "primal-dual").objectives
    return plan


@st.composite
def problems(draw, nevers):
    """Ordinary costs of some kind, of which a few or most are replaced by one of `nevers`."""
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    size = int(random.integers(5, 60))
    ordinary = [
        random.integers(-3, 9, size=(2, size)),
        random.integers(10**6, size=(2, size)),
        random.integers(999, size=(2, size)) / 100,
        random.random((2, size)) ** 2,
        random.integers(9, size=(2, size)) * 0.1 + random.integers(9, size=(2, size)) * 0.7,
    ]
    costs = ordinary[random.integers(len(ordinary))].tolist()
    for cost in costs:
        for edge in np.flatnonzero(random.random(size) < random.choice([0, 0.05, 0.3, 0.7])):
            cost[edge] = nevers[random.integers(len(nevers))] if nevers else cost[edge]
    costs[0][0] = 1  # Huge is relative to something.
    edges = random.integers(size // 2, size=(size, 2))
    return recoverable(edges, *costs, k=int(random.integers(size // 4)))


@pytest.mark.usefixtures("compiled_only")
class TestOnTheCompiledPath:
    @pytest.mark.parametrize(
        "nevers", [[], [10**30], [1e30], [-1e30], [1e250], [10**30, -(10**30), 2 * 10**30 + 1]]
    )
    @given(data=st.data())
    def test_one_huge_cost_blurs_nothing(self, nevers, data):
        check_against_general(data.draw(problems(nevers)))

    def test_unrelated_huge_costs_that_no_plan_needs(self):
        edges, first, second = (part.tolist() for part in networks.network("complete", 200, seed=1))
        first[:3], second[2:5] = [10**20, 7**40, 10**30], [3**70, 10**25, 10**25 + 10**19]
        assert check_against_general(recoverable(edges, first, second, k=2)).objective < 10**9

    def test_saving_along_a_chain_does_not_outweigh_a_huge_cost(self):
        """To swap a ladder's first rung for its last, a plan must buy both rails in full."""
        never, steps = 10**30, range(0, 120, 2)
        rails = [[v, v + 2] for v in range(120)]
        rungs = [[v, v + 1] for v in [*steps, 120]]
        ordinary = [1] * len(rails) + [0] * (len(rungs) - 2)
        edges = rails + rungs[1:-1] + [rungs[0], rungs[-1]]
        problem = recoverable(edges, [*ordinary, -never, never], [*ordinary, never, -never], k=1)
        assert check_against_general(problem).objective == 240 - 2 * never

    def test_last_digit_decides(self):
        close = [1.0000000000000002, 1.0, 1e5, 0.9, 1.1]
        problem = recoverable([[0, 1], [0, 1], [1, 2], [2, 3], [3, 4]], close, [0.0] * 5, k=1)
        assert check_against_general(problem).first == [1, 2, 3, 4]

    def test_mostly_huge_costs_leave_the_small_ones_apart(self):
        cost = [900, 1, 1e30, 2e30, 3e30]
        assert check_against_general(recoverable([[0, 1]] * 5, cost, cost, k=0)).objective == 2

    @pytest.mark.parametrize("number", [int, lambda integer: Fraction(integer, 7)])
    def test_long_integers_and_fractions(self, number):
        first = [number(3**power + power**2) for power in range(50, 53)]
        check_against_general(recoverable([[0, 1], [1, 2], [2, 0]], first, first[::-1], k=0))

    def test_common_factor_and_offset_cost_no_digits(self):
        first = [10**40 + n * 10**25 for n in (3, 1, 2)]
        problem = recoverable([[0, 1], [1, 2], [2, 0]], first, [0, 5 * 10**25, 0], k=0)
        assert check_against_general(problem).first == [0, 2]

    @given(problems([10**20, 7**40, -(3**50), 1e9, 1e250]))
    def test_one_k_with_unrelated_huge_costs(self, problem):
        plan = mt.solve(problem, "tree")
        assert mt.verify(problem, plan) == "proved"
        assert value(problem, plan) == value(problem, mt.solve(problem, "primal-dual"))


@given(problems([10**20, 7**40, -(3**50)]))
def test_frontier_with_unrelated_huge_costs_is_still_exact(problem):
    check_against_general(problem)


def test_general_solver_takes_over_where_refinement_makes_no_headway(monkeypatch):
    monkeypatch.setattr(refinement, "WIDEST", 64)
    plan = mt.solve(problem := recoverable(*networks.network("random", 60, seed=1), k=2), "tree")
    assert mt.verify(problem, plan) == "proved"

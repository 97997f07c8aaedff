"""The solvers `selection` and `selection-linear`, for uniform matroids."""

from abc import abstractmethod
from itertools import accumulate

import numpy as np

import matroidal as mt
from matroidal_recoverable._problem.recoverable import Recoverable, RecoverableSolution
from matroidal_recoverable._solvers.greedy_selection import select_greedily
from matroidal_recoverable._solvers.roles import (
    BOTH,
    FIRST,
    SECOND,
    UNUSED,
    Reassignment,
    prices,
    role_costs,
)
from matroidal_recoverable._solvers.sampled_selection import select_by_sampling
from matroidal_uniform import UniformMatroid


class _Selection(mt.Solver[Recoverable]):
    problem = Recoverable

    def objection(self, problem: Recoverable) -> str | None:
        return None if isinstance(problem.matroid, UniformMatroid) else "it needs a uniform matroid"

    @abstractmethod
    def _select(self, costs: mt.Units, rank: int, overlap: int, run: mt.Run) -> mt.Positions:
        """The roles in an optimal plan, for an overlap that no two minimum bases exceed."""

    def solve(self, problem: Recoverable, run: mt.Run) -> RecoverableSolution:
        costs, rank = _role_costs(problem), problem.matroid.full_rank
        asked, free = problem.least_overlap(rank), _free_overlap(costs, rank)
        roles = self._select(costs, rank, max(asked, free), run)
        price = prices(costs, roles) if asked > free else [0] * len(costs)
        multiplier = price[BOTH] - price[FIRST] - price[SECOND]
        alpha = np.clip(costs[FIRST] - price[FIRST], 0, multiplier)
        bases = np.flatnonzero(roles & FIRST), np.flatnonzero(roles & SECOND)
        indexing = problem.matroid.indexing
        return RecoverableSolution.proved(indexing, problem.costs, bases, multiplier, alpha)


class Selection(_Selection):
    """Add one element to each side in turn: the cheapest pair that keeps the overlap in reach.

    Source: Lendl's thesis, Algorithm 6.1 and Theorem 6.1.
    Complexity: O(n log n).
    """

    name = "selection"

    def priority(self, problem: Recoverable) -> float:
        return 20

    def _select(self, costs: mt.Units, rank: int, overlap: int, run: mt.Run) -> mt.Positions:
        return select_greedily(costs, rank, overlap, run)


class LinearSelection(_Selection):
    """Take the prices of a random quarter of the elements, and reassign the few that they misplace.

    Source: our own, in place of 6.1.3 of Lendl's thesis; the sampling is that of Floyd and Rivest,
    "Expected time bounds for selection". The answer is exact whatever the sample.
    Complexity: O(n) expected. A frontier takes O(n log n).
    """

    name = "selection-linear"

    def priority(self, problem: Recoverable) -> float:
        return 30

    def frontier(self, problem: Recoverable, run: mt.Run) -> mt.Frontier:
        return _Frontier(problem, run)

    def _select(self, costs: mt.Units, rank: int, overlap: int, run: mt.Run) -> mt.Positions:
        return select_by_sampling(costs, rank, overlap, run)


class _Frontier(mt.Frontier):
    """Each further shared element is two cheapest changes of role."""

    def __init__(self, problem: Recoverable, run: mt.Run) -> None:
        costs, rank = _role_costs(problem), problem.matroid.full_rank
        free = _free_overlap(costs, rank)
        roles = select_by_sampling(costs, rank, free, run)
        least = int(costs[roles, np.arange(len(roles))].sum())
        plan, rises = Reassignment(costs, roles, 2 * (rank - free)), []
        for step in range(rank - free):
            run.check()
            run.report("exchanging", step, rank - free)
            rises.append(plan.move(FIRST, BOTH) + plan.move(SECOND, UNUSED))
        values = [least] * free + list(accumulate(rises, initial=least))
        self.objectives = [problem.costs[0].scale.objective(value) for value in reversed(values)]

    def solution_of(self, problem: Recoverable) -> RecoverableSolution:
        return LinearSelection().solve(problem, mt.Run())


def _role_costs(problem: Recoverable) -> mt.Units:
    return role_costs(problem.costs[0].units, problem.costs[1].units)


def _free_overlap(costs: mt.Units, rank: int) -> int:
    """The most that two minimum bases can share. Each has a choice only at its threshold."""
    if not rank:
        return 0
    sides = costs[[FIRST, SECOND]]
    thresholds = np.partition(sides, rank - 1)[:, [rank - 1]]
    is_sure, is_tied = sides < thresholds, sides == thresholds
    places = rank - is_sure.sum(axis=1)
    joining = np.minimum(places, (is_tied & is_sure[::-1]).sum(axis=1))
    together = min(*(places - joining), is_tied.all(axis=0).sum())
    return int(is_sure.all(axis=0).sum() + joining.sum() + together)

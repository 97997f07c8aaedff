"""The solvers `primal-dual`, for any matroid through its working base."""

from itertools import accumulate

import numpy as np

import matroidal as mt
from matroidal_recoverable._problems.base_pair import BasePair, BasePairSolution
from matroidal_recoverable._problems.recoverable import Recoverable, RecoverableSolution
from matroidal_recoverable._solvers.exchange_search import (
    Bases,
    ExchangeGraph,
    ExchangeSearch,
    potentials,
)


class RecoverablePrimalDual(mt.Solver[Recoverable]):
    """Start from the two cheapest bases, and raise their overlap along shortest exchange paths.

    Source: Hradovich, Kasperski and Zieliński, "Recoverable robust spanning tree problem under
    interval uncertainty representations"; for matroids Lendl's thesis, 6.2.3 and Theorem 6.21.
    Complexity: at most r paths, each from searches that read O(m) circuits and cocircuits.
    """

    name = "primal-dual"
    problem = Recoverable

    def solve(self, problem: Recoverable, run: mt.Run) -> RecoverableSolution:
        search = _start(problem, run)
        overlap = problem.least_overlap(problem.matroid.full_rank)
        _grow(search, overlap)
        multiplier, alpha = _certificate(search, run)
        indexing, bases = problem.matroid.indexing, search.graph.bases()
        return RecoverableSolution.proved(indexing, problem.costs, bases, multiplier, alpha)

    def frontier(self, problem: Recoverable, run: mt.Run) -> mt.Frontier:
        return _Frontier(problem, run)


class BasePairPrimalDual(mt.Solver[BasePair]):
    """Raise the overlap along shortest exchange paths; to lower it, do so with the second's dual.

    Source: Lendl's thesis, 6.2.3 and Theorem 6.21.
    Complexity: at most r paths, each from searches that read O(m) circuits and cocircuits.
    """

    name = "primal-dual"
    problem = BasePair

    def priority(self, problem: BasePair) -> float:
        return 10

    def solve(self, problem: BasePair, run: mt.Run) -> BasePairSolution:
        (first, second), (c1, c2) = problem.matroids, (cost.units for cost in problem.costs)
        indexing, overlap = first.indexing, problem.overlap
        x, y = first.minimize_at(c1), second.minimize_at(c2)
        lowers = overlap.most is not None and len(np.intersect1d(x, y)) > overlap.most
        if lowers:
            bases = x, indexing.complement(y)
            search = ExchangeSearch((first, second.dual()), (c1, -c2), bases, run)
        else:
            search = ExchangeSearch((first, second), (c1, c2), (x, y), run)
        target = len(x) - (overlap.most or 0) if lowers else overlap.least or 0
        if not search.grow_to(target, and_while_free=overlap.most is None):
            subset = indexing.subset(sorted(search.stranded))
            return BasePairSolution(status="infeasible", certificate={"subset": subset})
        multiplier, alpha = _certificate(search, run)
        x, y = search.graph.bases()
        if lowers:
            y, alpha, multiplier = indexing.complement(y), alpha - multiplier, -multiplier
        return BasePairSolution.proved(indexing, problem.costs, (x, y), multiplier, alpha)


class _Frontier(mt.Frontier):
    """One search down to k = 0. A plan is found again by replaying the first of its paths."""

    def __init__(self, problem: Recoverable, run: mt.Run) -> None:
        search = _start(problem, run)
        self._start, self._overlap = search.graph.bases(), search.overlap
        self._rank = problem.matroid.full_rank
        _grow(search, self._rank)
        self._rises, self._paths = search.rises, search.paths
        free = sum(cost.total(base) for cost, base in zip(problem.costs, self._start, strict=True))
        values = [free] * self._overlap + list(accumulate(self._rises, initial=free))
        self.objectives = [problem.costs[0].scale.objective(value) for value in reversed(values)]

    def solution_of(self, problem: Recoverable) -> RecoverableSolution:
        steps = max(problem.least_overlap(self._rank) - self._overlap, self._rises.count(0))
        x, y = (set(base.tolist()) for base in self._start)
        for path in self._paths[:steps]:
            for tail, head, is_red in path:
                (x if is_red else y).symmetric_difference_update((tail, head))
        bases = np.array(sorted(x), dtype=np.int64), np.array(sorted(y), dtype=np.int64)
        return certified(problem, bases, self._rises[steps - 1] if steps else 0, mt.Run())


def certified(
    problem: Recoverable, bases: Bases, multiplier: int, run: mt.Run
) -> RecoverableSolution:
    """The solution of an optimal pair and its multiplier, with α found afresh."""
    units = problem.costs[0].units, problem.costs[1].units
    graph = ExchangeGraph((problem.matroid, problem.matroid), units, bases)
    alpha = potentials(graph, multiplier, run)
    indexing = problem.matroid.indexing
    return RecoverableSolution.proved(indexing, problem.costs, bases, multiplier, alpha)


def _start(problem: Recoverable, run: mt.Run) -> ExchangeSearch:
    matroid, (c1, c2) = problem.matroid, (cost.units for cost in problem.costs)
    bases = matroid.minimize_at(c1), matroid.minimize_at(c2)
    return ExchangeSearch((matroid, matroid), (c1, c2), bases, run)


def _grow(search: ExchangeSearch, overlap: int) -> None:
    if not search.grow_to(overlap, and_while_free=True):
        raise mt.OracleError("no exchanges lead from one base to another: not a matroid")


def _certificate(search: ExchangeSearch, run: mt.Run) -> tuple[int, mt.Units]:
    multiplier = search.rises[-1] if search.rises else 0
    if not multiplier:
        return 0, mt.as_units([0] * search.graph.size)
    return multiplier, potentials(search.graph, multiplier, run)

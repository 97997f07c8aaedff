"""The solvers `primal-dual`, for any matroid through its working base."""

from itertools import accumulate

import numpy as np

import matroidal as mt
from matroidal_intersection import ExchangeGraph, ExchangeSearch
from matroidal_recoverable._problem.base_pair import BasePair, BasePairSolution
from matroidal_recoverable._problem.recoverable import Recoverable, RecoverableSolution
from matroidal_recoverable._solvers.certificate import (
    bounded,
    certified,
    graph_of,
    solution_of,
    value_of,
)
from matroidal_recoverable._solvers.greedy_pair import greedy_pair
from matroidal_recoverable._solvers.normal_form import Bases, NormalForm


class RecoverablePrimalDual(mt.Solver[Recoverable]):
    """Start from the two cheapest bases, and raise their overlap along shortest exchange paths.

    Source: Hradovich, Kasperski and Zieliński, "Recoverable robust spanning tree problem under
    interval uncertainty representations"; for matroids Lendl's thesis, 6.2.3 and Theorem 6.21.
    Complexity: at most r paths, each from searches that read O(m) circuits and cocircuits.
    """

    name = "primal-dual"
    problem = Recoverable

    def solve(self, problem: Recoverable, run: mt.Run) -> RecoverableSolution:
        start = cheapest_bases((problem.matroid, problem.matroid), problem.costs, run)
        overlap = problem.least_overlap(len(start[0]))
        graph = graph_of(problem, start)
        search = ExchangeSearch(graph, run)
        try:
            kept = value_of(problem, _without_swaps(problem, start))
            run.report("starting", objective=problem.costs[0].scale.objective(kept))
            if not _grow(search, overlap, and_while_free=True):
                raise _no_matroid()
            multiplier = search.prove()
        except mt.Stopped:
            return _stopped(problem, start, graph)
        graph.require_minimum()
        return solution_of(problem, graph, multiplier)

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
        cheapest = cheapest_bases(problem.matroids, problem.costs, run)
        try:
            return solve_from(problem, cheapest, run)
        except mt.Stopped:
            return greedy_pair(problem, cheapest)


def cheapest_bases(
    matroids: tuple[mt.Matroid, mt.Matroid], costs: tuple[mt.Costs, mt.Costs], run: mt.Run
) -> Bases:
    """The optimum where any overlap will do."""
    x = matroids[0].minimize_at(costs[0].units)
    run.check()
    return x, matroids[1].minimize_at(costs[1].units)


def solve_from(problem: BasePair, cheapest: Bases, run: mt.Run) -> BasePairSolution:
    """The search, from any two minimum bases."""
    form = NormalForm.of(problem, cheapest)
    graph = ExchangeGraph(form.matroids, form.costs, form.mirror(cheapest))
    search = ExchangeSearch(graph, run)
    if form.least > min(len(graph.x), len(graph.y)):
        return form.infeasible(range(graph.size) if form.least > len(graph.x) else [])
    if not _grow(search, form.least, and_while_free=problem.overlap.most is None):
        return form.infeasible(search.obstacle())
    multiplier = search.prove()
    graph.require_minimum()
    return form.solution(graph, multiplier)


class _Frontier(mt.Frontier):
    """One search down to k = 0. A plan is found again by replaying the first of its paths."""

    def __init__(self, problem: Recoverable, run: mt.Run) -> None:
        self._start = cheapest_bases((problem.matroid, problem.matroid), problem.costs, run)
        search = ExchangeSearch(graph_of(problem, self._start), run)
        self._rank, self._overlap = len(search.graph.x), len(search.graph.z)
        if not search.grow_to(self._rank):
            raise _no_matroid()
        search.graph.require_minimum()
        self._paths = [path for _, path in search.steps]
        free = value_of(problem, self._start)
        rises = (rise for rise, _ in search.steps)
        values = [free] * self._overlap + list(accumulate(rises, initial=free))
        self.objectives = [problem.costs[0].scale.objective(value) for value in reversed(values)]

    def solution_of(self, problem: Recoverable) -> RecoverableSolution:
        x, y = (set(base.tolist()) for base in self._start)
        for path in self._paths[: max(0, problem.least_overlap(self._rank) - self._overlap)]:
            for tail, head, is_red in path:
                (x if is_red else y).symmetric_difference_update((tail, head))
        bases = np.array(sorted(x), dtype=np.int64), np.array(sorted(y), dtype=np.int64)
        solution = certified(problem, bases, mt.Run())
        if solution is None:
            raise _no_matroid()
        return solution


def _grow(search: ExchangeSearch, overlap: int, and_while_free: bool) -> bool:
    if overlap == len(search.graph.y):
        return search.fill()
    if not search.grow_to(overlap):
        return False
    if and_while_free:
        search.grow_while_free()
    return True


def _without_swaps(problem: Recoverable, bases: Bases) -> Bases:
    """The better of two bases, kept as it is."""
    return min(((base, base) for base in bases), key=lambda plan: value_of(problem, plan))


def _stopped(problem: Recoverable, start: Bases, graph: ExchangeGraph) -> RecoverableSolution:
    """A plan and a bound that need no further word from the oracle."""
    rank = len(graph.x)
    bases = graph.bases()
    allowed = rank - problem.least_overlap(rank)
    plan = bases if rank - len(graph.z) <= allowed else _without_swaps(problem, bases)
    # X and Y are minimum bases under α, so any λ above α gives a bound.
    multiplier = max(graph.alpha, default=0)
    bound = sum(graph.first[e] for e in graph.x) + sum(graph.second[e] for e in graph.y)
    bound -= multiplier * allowed
    if bound <= value_of(problem, start):
        return bounded(problem, plan, value_of(problem, start))
    return bounded(problem, plan, bound, multiplier, graph.alpha)


def _no_matroid() -> mt.OracleError:
    return mt.OracleError.no_matroid("no cheapest exchanges lead from one base to another")

"""The solvers, and the cut sets that prove them right. The numbers are those of Lendl's thesis."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

import matroidal as mt
from matroidal_steiner._problem import (
    SteinerCycle,
    SteinerCycleSolution,
    SteinerPathCover,
    SteinerPathCoverSolution,
)
from matroidal_steiner._solvers.cycles import NoCycle, TriangleWatch, strands
from matroidal_steiner._solvers.deferred import greedy_paths
from matroidal_steiner._solvers.order import RightEndOrder
from matroidal_steiner._solvers.streaming import Window, cycle_steps


class GreedyCover(mt.Solver[SteinerPathCover]):
    """Always step to the neighbour that ends first, but skip the neglectable ones.

    Source: Lendl's thesis, Theorems 3.5 and 3.6.
    Complexity: O(n α(n)) after sorting.
    """

    name = "greedy"
    problem = SteinerPathCover

    def priority(self, problem: SteinerPathCover) -> float:
        return 10

    def solve(self, problem: SteinerPathCover, run: mt.Run) -> SteinerPathCoverSolution:
        order = RightEndOrder(problem.intervals, problem.required, run)
        return _cover(order, greedy_paths(order))


class StreamingCover(mt.Solver[SteinerPathCover]):
    """The greedy paths in one pass, with a window of κ intervals.

    Source: Lendl's thesis, Theorem 3.8.
    Complexity: O(n log κ) after sorting. The option `kappa` is by default the true nesting.
    """

    name = "streaming"
    problem = SteinerPathCover

    def solve(
        self, problem: SteinerPathCover, run: mt.Run, *, kappa: int | None = None
    ) -> SteinerPathCoverSolution:
        order = RightEndOrder(problem.intervals, problem.required, run)
        steps = Window(order, order.nesting() if kappa is None else kappa).paths()
        paths = [[step.place for _, step in path] for _, path in groupby(steps, itemgetter(0))]
        return _cover(order, paths)


class GreedyCycle(mt.Solver[SteinerCycle]):
    """Deal the greedy path to two strands, and join their ends.

    Source: Lendl's thesis, Theorem 3.7.
    Complexity: O(n α(n)) after sorting.
    """

    name = "greedy"
    problem = SteinerCycle

    def priority(self, problem: SteinerCycle) -> float:
        return 10

    def solve(self, problem: SteinerCycle, run: mt.Run) -> SteinerCycleSolution:
        order, required = (
            RightEndOrder(problem.intervals, problem.required, run),
            len(problem.required),
        )
        paths, watch = greedy_paths(order), TriangleWatch(required)
        if len(paths) > 1:
            return _no_cycle(order, _covers(paths[0]))
        path = order.trimmed(paths[0]) if paths else []
        if len(path) < 3:
            for interval in order:
                watch.see(interval)
        used = set(path)
        unused = (interval for interval in order if interval.place not in used)
        return _cycle(order, strands(map(order.at, path), required, unused, watch))


class StreamingCycle(mt.Solver[SteinerCycle]):
    """The two strands in one pass, with a window of κ intervals.

    Source: Lendl's thesis, Theorem 3.9.
    Complexity: O(n log κ) after sorting. The option `kappa` is by default the true nesting.
    """

    name = "streaming"
    problem = SteinerCycle

    def solve(
        self, problem: SteinerCycle, run: mt.Run, *, kappa: int | None = None
    ) -> SteinerCycleSolution:
        order = RightEndOrder(problem.intervals, problem.required, run)
        kappa = order.nesting() if kappa is None else kappa
        return _cycle(order, cycle_steps(order, kappa, len(problem.required)))


def _covers(path: list[int]) -> list[int]:
    """C(P): the last interval that ends after the path does, and so on for the path before it."""
    covers, end = [], path[-1]
    for step in range(len(path) - 2, 0, -1):
        if path[step] > end:
            covers.append(path[step])
            end = path[step - 1]
    return covers


def _cover(order: RightEndOrder, paths: list[list[int]]) -> SteinerPathCoverSolution:
    cut = [place for path in paths for place in _covers(path)]
    cut, *paths = order.indices([cut, *map(order.trimmed, paths)])
    return SteinerPathCoverSolution(
        status="optimal", objective=len(paths), paths=paths, certificate={"cut": sorted(cut)}
    )


def _cycle(order: RightEndOrder, steps: Iterator[tuple[int, int]]) -> SteinerCycleSolution:
    path, dealt = [], (list[int](), list[int]())
    try:
        for strand, place in steps:
            path.append(place)
            dealt[strand].append(place)
    except NoCycle:
        if sum(map(order.is_required.__getitem__, path)) < sum(order.is_required):
            return _no_cycle(order, _covers(path))
        if len(path) < 3:
            return _no_cycle(order, [])
        # One strand stopped at v_h, and all that follows hangs on v_(h+1).
        h = min(path.index(strand[-1]) for strand in dealt)
        return _no_cycle(order, [*_covers(path[: h + 1]), path[h + 1]])
    (cycle,) = order.indices([dealt[0] + dealt[1][::-1]])
    return SteinerCycleSolution(status="optimal", objective=0, cycle=cycle)


def _no_cycle(order: RightEndOrder, cut: list[int]) -> SteinerCycleSolution:
    (cut,) = order.indices([cut])
    return SteinerCycleSolution(status="infeasible", certificate={"cut": sorted(cut)})

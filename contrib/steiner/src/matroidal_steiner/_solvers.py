"""The solvers, and the cut sets that prove them right. The numbers are those of Lendl's thesis."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

import matroidal as mt
from matroidal_steiner._cycles import NoCycle, TriangleWatch, strands
from matroidal_steiner._deferred import greedy_paths
from matroidal_steiner._lineup import Lineup
from matroidal_steiner._problems import (
    SteinerCycle,
    SteinerCycleSolution,
    SteinerPathCover,
    SteinerPathCoverSolution,
)
from matroidal_steiner._streaming import Window, cycle_steps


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
        lineup = Lineup(problem.intervals, problem.required, run)
        return _cover(lineup, greedy_paths(lineup))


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
        lineup = Lineup(problem.intervals, problem.required, run)
        steps = Window(lineup, lineup.nesting() if kappa is None else kappa).paths()
        paths = [[step[0] for _, step in path] for _, path in groupby(steps, itemgetter(0))]
        return _cover(lineup, paths)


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
        lineup, required = Lineup(problem.intervals, problem.required, run), len(problem.required)
        paths, watch = greedy_paths(lineup), TriangleWatch(required)
        if len(paths) > 1:
            return _no_cycle(lineup, _covers(paths[0]))
        path = lineup.trimmed(paths[0]) if paths else []
        if len(path) < 3:
            for interval in lineup:
                watch.see(interval)
        used = set(path)
        unused = (interval for interval in lineup if interval[0] not in used)
        return _cycle(lineup, strands(map(lineup.at, path), required, unused, watch))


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
        lineup = Lineup(problem.intervals, problem.required, run)
        kappa = lineup.nesting() if kappa is None else kappa
        return _cycle(lineup, cycle_steps(lineup, kappa, len(problem.required)))


def _covers(path: list[int]) -> list[int]:
    """C(P): the last interval that ends after the path does, and so on for the path before it."""
    covers, end = [], path[-1]
    for step in range(len(path) - 2, 0, -1):
        if path[step] > end:
            covers.append(path[step])
            end = path[step - 1]
    return covers


def _cover(lineup: Lineup, paths: list[list[int]]) -> SteinerPathCoverSolution:
    cut = [place for path in paths for place in _covers(path)]
    cut, *paths = lineup.indices([cut, *map(lineup.trimmed, paths)])
    return SteinerPathCoverSolution(
        status="optimal", objective=len(paths), paths=paths, certificate={"cut": sorted(cut)}
    )


def _cycle(lineup: Lineup, steps: Iterator[tuple[int, int]]) -> SteinerCycleSolution:
    path, dealt = [], (list[int](), list[int]())
    try:
        for strand, place in steps:
            path.append(place)
            dealt[strand].append(place)
    except NoCycle:
        if sum(map(lineup.is_required.__getitem__, path)) < sum(lineup.is_required):
            return _no_cycle(lineup, _covers(path))
        if len(path) < 3:
            return _no_cycle(lineup, [])
        # One strand stopped at v_h, and all that follows hangs on v_(h+1).
        h = min(path.index(strand[-1]) for strand in dealt)
        return _no_cycle(lineup, [*_covers(path[: h + 1]), path[h + 1]])
    (cycle,) = lineup.indices([dealt[0] + dealt[1][::-1]])
    return SteinerCycleSolution(status="optimal", objective=0, cycle=cycle)


def _no_cycle(lineup: Lineup, cut: list[int]) -> SteinerCycleSolution:
    (cut,) = lineup.indices([cut])
    return SteinerCycleSolution(status="infeasible", certificate={"cut": sorted(cut)})

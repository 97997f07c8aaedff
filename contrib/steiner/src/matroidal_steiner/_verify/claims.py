"""The checks of paths, cycles and cut sets. None of them builds the graph."""

from typing import TYPE_CHECKING

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_steiner._intervals import Intervals
from matroidal_steiner._read import claimed_cut, indices

if TYPE_CHECKING:
    from matroidal_steiner._problem import (
        SteinerCycle,
        SteinerCycleSolution,
        SteinerPathCover,
        SteinerPathCoverSolution,
    )


def verify_cover(problem: "SteinerPathCover", solution: "SteinerPathCoverSolution") -> bool:
    """Check the paths, and that the cut set proves any bound on their number."""
    checks.require(solution.status != "infeasible", "each interval alone is a path")
    with fields.located("paths"):
        paths = [fields.listed(path, "indices") for path in fields.listed(solution.paths, "paths")]
        _require_walks(problem.intervals, problem.required, paths)
    checks.objective(solution, len(paths), mt.Scale())
    if solution.bound is not None:
        verify_cover_bound(problem, solution)
    return True


def verify_cover_bound(problem: "SteinerPathCover", solution: mt.Solution) -> None:
    """Check a bound: a cover needs a path for each island, less one for each cut interval."""
    cut = claimed_cut(solution, problem.intervals)
    least = islands(problem.intervals, problem.required, cut) - len(cut)
    checks.bound(solution, least, mt.exact(solution.bound), mt.Scale())


def verify_cycle(problem: "SteinerCycle", solution: "SteinerCycleSolution") -> bool:
    """Check the cycle, or that the cut set rules out every cycle."""
    intervals = problem.intervals
    if solution.status == "infeasible":
        checks.require(solution.cycle is None, "the status is infeasible, yet there is a cycle")
        _require_no_cycle(intervals, problem.required, claimed_cut(solution, intervals))
        return True
    with fields.located("cycle"):
        cycle = fields.listed(solution.cycle, "indices")
        checks.require(len(cycle) >= 3, "a cycle needs three intervals or more")
        _require_walks(intervals, problem.required, [cycle], closed=True)
    checks.objective(solution, 0, mt.Scale())
    return True


def greedy_cover_size(problem: "SteinerPathCover") -> int:
    """How many paths the required intervals form when they are simply lined up by right end."""
    left, right = problem.intervals.ends[problem.required].T
    order = np.argsort(right, kind="stable")
    joined = int(np.count_nonzero(left[order[1:]] <= right[order[:-1]]))
    return len(order) - joined


def _require_walks(
    intervals: Intervals, required: mt.Positions, paths: list[list[int]], closed: bool = False
) -> None:
    """Require disjoint paths, or one closed path, through all the required intervals."""
    checks.require(all(paths), "a path is empty")
    visited = indices([index for path in paths for index in path], len(intervals))
    here = visited
    there = np.roll(visited, -1)
    if not closed:
        lasts = np.cumsum([len(path) for path in paths], dtype=np.int64) - 1
        here, there = np.delete(here, lasts), np.delete(there, lasts)
    left, right = intervals.left, intervals.right
    if len(gaps := np.flatnonzero((left[here] > right[there]) | (left[there] > right[here]))):
        one, other = intervals.name(here[gaps[0]]), intervals.name(there[gaps[0]])
        raise mt.VerificationError(f"the intervals {one} and {other} do not meet")
    if len(missed := required[~np.isin(required, visited)]):
        raise mt.VerificationError(f"the required interval {missed[0]} is not visited")


def islands(intervals: Intervals, required: mt.Positions, cut: mt.Positions) -> int:
    """How many components hold a required interval once the cut set is taken out."""
    rest = np.delete(np.arange(len(intervals)), cut)
    rest = rest[np.argsort(intervals.left[rest])]
    opens = np.ones(len(rest), dtype=bool)
    opens[1:] = intervals.left[rest[1:]] > np.maximum.accumulate(intervals.right[rest])[:-1]
    return int(np.count_nonzero(np.bincount(np.cumsum(opens)[np.isin(rest, required)])))


def _require_no_cycle(intervals: Intervals, required: mt.Positions, cut: mt.Positions) -> None:
    """Require a proof that no cycle visits all the required intervals.

    A cycle needs one interval of the cut set for each island (Lendl, Proposition 3.2). Besides,
    an interval graph is chordal, so a vertex or an edge on a cycle is also on a triangle.
    """
    groups = islands(intervals, required, cut)
    if groups > max(1, len(cut)):
        return
    complaint = f"the cut set of {len(cut)} leaves {groups} islands, which rules out no cycle"
    checks.require(len(required) <= 2 and not len(cut), complaint)
    left, right = intervals.left, intervals.right
    is_shared = np.ones(len(left), dtype=bool)
    for index in required:
        is_shared &= (left[index] <= left) & (left <= right[index])
    checks.require(is_shared.any() or not len(required), complaint)
    points = left[is_shared]
    started = np.searchsorted(np.sort(left), points, "right")
    depth = started - np.searchsorted(np.sort(right), points)
    checks.require(depth.max(initial=0) < 3, "a triangle holds all the required intervals")

"""The pieces of `verify`. None of them builds the graph, or shares code with the solvers."""

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_steiner._intervals import Intervals


def indices(values: object, count: int) -> mt.Positions:
    """Distinct indices of intervals. True and False are refused, as a mask would be misread."""
    given = values.tolist() if isinstance(values, np.ndarray) else values
    given = list(given) if isinstance(given, set | frozenset) else fields.listed(given, "indices")
    if not {bool, np.bool_}.isdisjoint(map(type, given)):
        raise mt.InputError("expected indices of intervals, not true and false")
    if set(map(type, given)) <= {int}:
        for extreme in min(given, default=None), max(given, default=None):
            if extreme is not None and not 0 <= extreme < count:
                raise mt.InputError(
                    f"there is no interval {fields.quoted(extreme)} among {count:,}"
                )
    return mt.Indexing(range(count), "interval").positions(given)


def walks(
    intervals: Intervals, required: mt.Positions, paths: list[list[int]], closed: bool = False
) -> None:
    """Require disjoint paths, or one closed path, through all the required intervals."""
    checks.require(all(paths), "a path is empty")
    visited = indices([index for path in paths for index in path], len(intervals))
    here, there = visited, np.roll(visited, -1)
    if not closed:
        lasts = np.cumsum([len(path) for path in paths], dtype=np.int64) - 1
        here, there = np.delete(here, lasts), np.delete(there, lasts)
    left, right = intervals.left, intervals.right
    if len(gaps := np.flatnonzero((left[here] > right[there]) | (left[there] > right[here]))):
        one, other = intervals.name(here[gaps[0]]), intervals.name(there[gaps[0]])
        raise mt.VerificationError(f"the intervals {one} and {other} do not meet")
    if len(missed := required[~np.isin(required, visited)]):
        raise mt.VerificationError(f"the required interval {missed[0]} is not visited")


def cut_of(solution: mt.Solution, intervals: Intervals) -> mt.Positions:
    """The cut set of a solution's certificate."""
    with fields.located("cut"):
        return indices(checks.certificate(solution, "cut"), len(intervals))


def islands(intervals: Intervals, required: mt.Positions, cut: mt.Positions) -> int:
    """How many components hold a required interval once the cut set is taken out."""
    rest = np.delete(np.arange(len(intervals)), cut)
    rest = rest[np.argsort(intervals.left[rest])]
    opens = np.ones(len(rest), dtype=bool)
    opens[1:] = intervals.left[rest[1:]] > np.maximum.accumulate(intervals.right[rest])[:-1]
    return int(np.count_nonzero(np.bincount(np.cumsum(opens)[np.isin(rest, required)])))


def no_cycle(intervals: Intervals, required: mt.Positions, cut: mt.Positions) -> None:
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
    depth = np.searchsorted(np.sort(left), points, "right") - np.searchsorted(
        np.sort(right), points
    )
    checks.require(depth.max(initial=0) < 3, "a triangle holds all the required intervals")

"""The intervals in the order of their right ends, which settles all ties once."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

import matroidal as mt
from matroidal_steiner._intervals import Intervals

_BETWEEN_CHECKS = 1 << 16
"""How many intervals pass between two looks at the clock: some hundredths of a second."""


class Interval(NamedTuple):
    """An interval with its place in the order of right ends."""

    place: int
    left: Any
    right: Any
    is_required: bool


class RightEndOrder:
    """Intervals known by their places. Two at places p < q meet exactly when `reach[q] <= p`."""

    def __init__(self, intervals: Intervals, required: mt.Positions, run: mt.Run) -> None:
        self._run = run
        self._index = mt.ascending(intervals.right)
        self._left = intervals.ends[self._index, 0]
        self._right = intervals.ends[self._index, 1]
        self.reach: list[int] = np.searchsorted(self._right, self._left).tolist()
        self.is_required: list[bool] = np.isin(self._index, required).tolist()

    def __iter__(self) -> Iterator[Interval]:
        """The intervals, with places for ends. This is where a run reports and stops."""
        total = len(self.reach)
        for start in range(0, total, _BETWEEN_CHECKS):
            self._run.check()
            self._run.report("intervals", start, total)
            part = slice(start, start + _BETWEEN_CHECKS)
            places = range(total)[part]
            yield from map(Interval, places, self.reach[part], places, self.is_required[part])

    def at(self, place: int) -> Interval:
        """One interval, as iteration gives it."""
        return Interval(place, self.reach[place], place, self.is_required[place])

    def trimmed(self, path: list[int]) -> list[int]:
        """A path up to its last required interval."""
        end = len(path)
        while not self.is_required[path[end - 1]]:
            end -= 1
        return path[:end]

    def indices(self, lists: list[list[int]]) -> list[list[int]]:
        """Lists of places as lists of the user's indices."""
        index = self._index.tolist()
        return [[index[place] for place in places] for places in lists]

    def nesting(self) -> int:
        """κ, the most intervals that lie within one other.

        Only those within no other can have the most. They are in the same order by either end, so
        those that hold a given interval are consecutive.
        """
        if not self.reach:
            return 0
        is_outer = self._left == np.minimum.accumulate(self._left[::-1])[::-1]
        first = np.searchsorted(self._right[is_outer], self._right)
        beyond = np.searchsorted(self._left[is_outer], self._left, "right")
        size = len(first) + 1
        held = np.cumsum(np.bincount(first, minlength=size) - np.bincount(beyond, minlength=size))
        return int(held.max()) - 1

"""One pass over intervals sorted by right end, in O(κ) memory: Lendl, Section 3.5."""

import heapq
import math
from collections import OrderedDict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

import matroidal as mt
from matroidal import fields
from matroidal_steiner._solvers.cycles import TriangleWatch, strands
from matroidal_steiner._solvers.order import Interval


def stream_paths(intervals: Iterable[Any], kappa: int) -> Iterator[tuple[int, int]]:
    """The fewest paths through the required intervals, step by step, as (path number, index).

    A path may run on past its last required interval, since the stream may yet bring another.

    Args:
        intervals: `(left, right, required)` in order of right end. They are read once.
        kappa: At least the most intervals that lie within one other.

    Raises:
        InputError: An interval is malformed or out of order, or `kappa` proves too small.

    Examples:
        >>> list(stream_paths([(0, 1, True), (1, 2, True), (5, 6, True)], kappa=0))
        [(0, 0), (0, 1), (1, 2)]
    """
    window = Window(_checked(intervals), kappa)
    return ((number, interval.place) for number, interval in window.paths())


def stream_cycle(intervals: Iterable[Any], kappa: int, required: int) -> Iterator[tuple[int, int]]:
    """A cycle through the required intervals, step by step, as (strand, index).

    The cycle is strand 0 followed by strand 1 in reverse.

    Args:
        intervals: As for `stream_paths`.
        kappa: As for `stream_paths`.
        required: How many of the intervals are required.

    Raises:
        NoCycle: There is none; the steps so far are void.
        InputError: As for `stream_paths`, or the number of required intervals is another.

    Examples:
        >>> steps = stream_cycle([(0, 2, True), (1, 3, True), (2, 4, True)], kappa=0, required=3)
        >>> sorted(index for _, index in steps)
        [0, 1, 2]
    """
    with fields.located("required"):
        required = fields.as_count(required)
    return cycle_steps(_checked(intervals, required), kappa, required)


def cycle_steps(
    intervals: Iterable[Interval], kappa: int, required: int
) -> Iterator[tuple[int, int]]:
    """`stream_cycle`, for intervals that need no check."""
    watch = TriangleWatch(required)

    def watched() -> Iterator[Interval]:
        for interval in intervals:
            watch.see(interval)
            yield interval

    window = Window(watched(), kappa)
    return strands(window.path(), required, window.rest(), watch)


class Window:
    """The algorithm GP_S, which sees only the unused intervals that it has had to read."""

    def __init__(self, intervals: Iterable[Interval], kappa: int) -> None:
        with fields.located("kappa"):
            self._kappa = fields.as_count(kappa)
        self._closed: Any = None  # Where the last finished path ends.
        self._unread = self._guarded(intervals)
        self._unused: OrderedDict[int, Interval] = OrderedDict()
        self._apart: list[tuple[Any, int]] = []  # Beyond the path's end: a heap by left end.
        self._touching: list[int] = []  # The others: a heap by place.

    def paths(self) -> Iterator[tuple[int, Interval]]:
        """The intervals of all paths, each with its path's number."""
        number = 0
        is_done = False
        while not is_done:
            is_done = True
            for interval in self.path():
                is_done = False
                yield number, interval
            number += 1

    def path(self) -> Iterator[Interval]:
        """The next greedy path; empty once no required interval is left."""
        end = self._first_required(math.inf)
        while end is not None:
            yield end
            step = self._first_neighbour(end.right)
            if step is None:
                self._closed = end.right
                return
            # The unused intervals before the step all lie within it.
            if (end := self._first_required(step.place)) is None:
                end = step
            else:
                yield step

    def rest(self) -> Iterator[Interval]:
        """All that is neither used nor neglected, to the end of the stream."""
        yield from self._unused.values()
        yield from self._unread

    def _guarded(self, intervals: Iterable[Interval]) -> Iterator[Interval]:
        for interval in intervals:
            if self._closed is not None and interval.left <= self._closed:
                raise mt.InputError(f"kappa: an interval holds more than {self._kappa} others")
            yield interval

    def _first_required(self, before: float) -> Interval | None:
        """Take the first required interval before a place, and neglect those on the way."""
        while self._unused and next(iter(self._unused)) < before:
            if (interval := self._unused.popitem(last=False)[1]).is_required:
                return interval
        if before < math.inf:
            return None
        return next((interval for interval in self._unread if interval.is_required), None)

    def _first_neighbour(self, right: Any) -> Interval | None:
        """Take the first unused interval that starts by `right`."""
        while self._apart and self._apart[0][0] <= right:
            heapq.heappush(self._touching, heapq.heappop(self._apart)[1])
        while self._touching:
            if (interval := self._unused.pop(heapq.heappop(self._touching), None)) is not None:
                return interval
        # A neighbour still to come would contain all of the unused intervals.
        while len(self._unused) <= self._kappa and (interval := next(self._unread, None)):
            if interval.left <= right:
                return interval
            self._unused[interval.place] = interval
            heapq.heappush(self._apart, (interval.left, interval.place))
        return None


def _checked(intervals: Iterable[Any], required: int | None = None) -> Iterator[Interval]:
    previous = None
    seen = 0
    for index, item in enumerate(intervals):
        try:
            left, right, is_required = _read(item)
            if previous is not None and right < previous:
                raise mt.InputError("the intervals are not sorted by right end")
        except mt.InputError as error:
            raise mt.InputError(f"interval {index}: {error}") from None
        previous = right
        seen += is_required
        yield Interval(index, left, right, is_required)
    if required not in (None, seen):
        raise mt.InputError(f"required: the stream held {seen:,} such intervals, not {required:,}")


def _read(item: Any) -> tuple[Any, Any, bool]:
    try:
        left, right, is_required = item
    except (TypeError, ValueError):
        raise mt.InputError(
            f"expected (left, right, required), not {fields.quoted(item)}"
        ) from None
    if is_required not in (0, 1):
        raise mt.InputError(f"{fields.quoted(is_required)} is neither true nor false")
    if type(left) is not int or type(right) is not int:
        left, right = _comparable(left), _comparable(right)
    if right < left:
        raise mt.InputError("it ends before it starts")
    return left, right, bool(is_required)


def _comparable(end: object) -> mt.Exact | Decimal:
    # A Decimal is as exact as a Fraction, compares with one, and is far quicker to make.
    return Decimal(str(end)) if isinstance(end, float) and math.isfinite(end) else mt.exact(end)

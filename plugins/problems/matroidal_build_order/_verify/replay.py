"""Following a given order through all its periods, and proving it best, by halving time.

Between two periods only the elements that are built or retired matter: what the two bases share is
contracted and the rest deleted. So the base of the middle period comes from one greedy run on a
minor, and the minors of one level of halving hold O(T) elements together.
"""

from collections.abc import Iterator
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_build_order._schedule import Schedule
from matroidal_build_order._verify.stripped import stripped

Mask = NDArray[np.bool_]


def replay(matroid: mt.Matroid, cost: mt.Units, claimed: Schedule) -> Schedule:
    """The cheapest base of each period of an order. Ties go to the bases that are claimed."""
    enters = claimed.enters
    never = len(claimed.order) + 1
    lasting_first = mt.ascending(-claimed.leaves)
    preferred = lasting_first[mt.ascending(cost[lasting_first])]
    place = np.empty_like(preferred)
    place[preferred] = np.arange(len(preferred))
    first = matroid.indexing.mask(matroid.greedy_at(preferred[enters[preferred] == 0]))
    last = matroid.indexing.mask(matroid.greedy_at(preferred))
    leaves = np.where(last, never, enters)
    pending = [_Spans.between(matroid, enters, first, last)]
    while pending:
        spans = pending.pop()
        gone = (spans.end - spans.start == 1) & ~spans.at_end
        leaves[spans.elements[gone]] = spans.end[gone]
        there = np.flatnonzero(spans.is_long & (spans.enters <= spans.middle))
        pending += spans.halves(spans.greedy(there[mt.ascending(place[spans.elements[there]])]))
    return Schedule(claimed.order, enters, leaves)


def first_fault(matroid: mt.Matroid, cost: mt.Units, schedule: Schedule) -> str | None:
    """Why a replayed order is not optimal; None if it is.

    Let λ be what period t + 1 saves. If the base of period t has t new elements and is cheapest
    when each new element costs λ more, then no base with at most t new elements costs less.
    """
    gains = schedule.gains(cost)
    enters = schedule.enters
    if len(rises := np.flatnonzero(gains[1:] > gains[:-1])):
        return f"period {rises[0] + 2} saves more than the period before it"
    horizon = int((gains > 0).sum())
    first, last = schedule.in_use(0), schedule.in_use(horizon)
    if (enters[last] > 0).sum() < horizon:
        return "an element that is built is retired again"
    pending = [_Spans.between(matroid, enters, first, last)]
    while pending:
        spans = pending.pop()
        open_ = np.flatnonzero(spans.is_long)
        elements = spans.elements
        middle = spans.middle
        in_use = (spans.enters <= middle) & (middle < schedule.leaves[elements])
        priced = cost[elements] + gains[middle] * (spans.enters > 0)
        cheapest = spans.greedy(open_[mt.ascending(2 * priced[open_] - in_use[open_])])
        if len(wrong := open_[(cheapest != in_use)[open_]]):
            return f"another order costs less around period {middle[wrong[0]]}"
        pending += spans.halves(in_use)
    return None


@attrs.frozen(eq=False)
class _Spans:
    """Some spans of time side by side, each a component of `minor`.

    The arrays give for each element of the minor its position in the whole matroid, when it is
    built, the two ends of its span, and whether it is in the base at those ends.
    """

    minor: mt.Matroid
    elements: mt.Positions
    enters: mt.Positions
    start: mt.Positions
    end: mt.Positions
    at_start: Mask
    at_end: Mask

    @classmethod
    def between(cls, matroid: mt.Matroid, enters: mt.Positions, first: Mask, last: Mask) -> Self:
        """The one span from period 0 to that in which the last base is complete."""
        start = np.zeros_like(enters)
        end = start + enters[last].max(initial=0)
        whole = cls(stripped(matroid), np.arange(len(enters)), enters, start, end, first, last)
        return whole._reduced(np.ones_like(first))

    @property
    def middle(self) -> mt.Positions:
        return (self.start + self.end) // 2

    @property
    def is_long(self) -> Mask:
        return self.end - self.start > 1

    def greedy(self, order: mt.Positions) -> Mask:
        return self.minor.indexing.mask(self.minor.greedy_at(order))

    def halves(self, at_middle: Mask) -> Iterator["_Spans"]:
        """The halves of each span of more than one period, given the bases at the middles."""
        if not self.is_long.any():
            return
        early = attrs.evolve(self, end=self.middle, at_end=at_middle)._reduced(self.is_long)
        late = attrs.evolve(self, start=self.middle, at_start=at_middle)._reduced(self.is_long)
        both = early.minor.direct_sum(late.minor)
        # Where a sum is of the same type, as with graphs, one run serves a whole level.
        if type(both) is type(early.minor):
            yield _Spans(both, *map(np.concatenate, zip(early._arrays, late._arrays, strict=True)))
        else:
            yield from (early, late)

    @property
    def _arrays(self) -> tuple[NDArray[Any], ...]:
        return attrs.astuple(self, recurse=False)[1:]

    def _reduced(self, among: Mask) -> Self:
        is_built = (self.start < self.enters) & (self.enters <= self.end)
        kept = np.flatnonzero(among & (is_built | (self.at_start & ~self.at_end)))
        minor = self.minor.minor_at(kept, np.flatnonzero(among & self.at_start & self.at_end))
        return type(self)(minor, *(array[kept] for array in self._arrays))

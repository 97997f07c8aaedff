"""Searches from all sources, each until it has no room left or has swapped its way to an end.

A source's distance from the sinks never falls, and what it has risen is a lower bound on it. So
one search at a time, from the source that has risen least, finds the paths in order of cost.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from matroidal import compiled
from matroidal_trees._arrays import NONE, Indices, Weights
from matroidal_trees._cuts import Flood
from matroidal_trees._heap import Heap, heap_of, pop, push
from matroidal_trees._search import (
    END,
    SOURCE,
    WORK,
    Forest,
    Search,
    begin,
    explore,
    new_search,
    settle,
    swap_along,
)

_SLICE_WORK = 1 << 20
_PATHS, _SWAPS, _SEARCHES = range(3)


class Paths(NamedTuple):
    """Path i left its source `room[i]`, and made the `swaps` that end before row `stop[i]`."""

    room: Weights
    stop: Weights
    swaps: Indices


class _Agenda(NamedTuple):
    sources: Heap
    """The most room first."""
    stride: Weights
    """How far the next search from each source may go. It doubles when it falls short."""
    paths: Paths
    tally: Weights


class Sweep:
    """Raises the sources of two forests, which it changes in place, as it does `room`.

    Args:
        stride: The cap of a source's first search.
        cheapest: If given, take only so many paths, and in order of cost.
    """

    def __init__(
        self,
        x: Forest,
        y: Forest,
        flood: Flood,
        room: Weights,
        stride: int,
        cheapest: int | None = None,
    ) -> None:
        self.x, self.y, self.room = x, y, room
        self._flood, self._cheapest = flood, NONE if cheapest is None else cheapest
        sources = np.flatnonzero(y.chosen & ~x.chosen & (room > 0))
        self._search = new_search(len(room))
        self._agenda = _Agenda(
            sources=heap_of(sources, -room),
            stride=np.full(len(room), max(1, stride), np.int64),
            paths=Paths(
                room=np.empty(len(sources), np.int64),
                stop=np.empty(len(sources), np.int64),
                swaps=np.empty((2 * len(room), 3), np.int32),
            ),
            tally=np.zeros(3, np.int64),
        )

    @property
    def work(self) -> int:
        """The arcs looked at so far: a measure of time that is the same on every run."""
        return int(self._search.state[WORK])

    @property
    def searches(self) -> int:
        """The searches begun so far."""
        return int(self._agenda.tally[_SEARCHES])

    @property
    def paths(self) -> Paths:
        """The paths taken so far."""
        (room, stop, swaps), tally = self._agenda.paths, self._agenda.tally
        return Paths(room[: tally[_PATHS]], stop[: tally[_PATHS]], swaps[: tally[_SWAPS]])

    def slices(self, work: int = _SLICE_WORK) -> Iterator[None]:
        """Do the sweep, and pause after each slice of so much work."""
        work = min(work, _SLICE_WORK)
        arguments = self._search, self.x, self.y, self._flood, self.room, self._cheapest
        while not _serve(self._agenda, *arguments, self.work + work):
            paths = self._agenda.paths
            if len(paths.swaps) - len(self.paths.swaps) < len(self.room):
                longer = np.concatenate([paths.swaps, np.empty_like(paths.swaps)])
                self._agenda = self._agenda._replace(paths=paths._replace(swaps=longer))
            yield


@compiled
def _serve(
    agenda: _Agenda,
    search: Search,
    x: Forest,
    y: Forest,
    flood: Flood,
    room: Weights,
    cheapest: int,
    until: int,
) -> bool:
    """True once the sweep is over; False when the work reaches `until` or a path might not fit."""
    sources, stride, paths, tally = agenda
    state = search.state
    while len(paths.swaps) - tally[_SWAPS] >= len(room):
        if state[SOURCE] == NONE:
            if sources.items[0] == 0 or tally[_PATHS] == cheapest:
                return True
            source = pop(sources)
            begin(search, source, min(room[source], stride[source]))
            tally[_SEARCHES] += 1
        if not explore(search, x, y, flood, room, until):
            break
        source = state[SOURCE]
        settle(search, x, y, room)
        if state[END] == NONE:
            stride[source] = min(room[source], 2 * stride[source])
        elif cheapest == NONE or sources.items[0] == 0 or room[source] >= room[sources.items[1]]:
            tally[_SWAPS] = swap_along(search, x, y, paths.swaps, tally[_SWAPS])
            paths.room[tally[_PATHS]], paths.stop[tally[_PATHS]] = room[source], tally[_SWAPS]
            tally[_PATHS] += 1
            continue
        if room[source] > 0:
            push(sources, source, -room[source])
    return False

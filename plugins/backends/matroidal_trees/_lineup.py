"""Kruskal's algorithm in a form that can tell the heaviest edge on any path of its forest.

Each tree is a line of vertices, and an edge that joins two trees stands between their lines. The
heaviest edge on the path between two vertices is then the heaviest between them in the line.
"""

from typing import NamedTuple

import numpy as np

from matroidal import compiled
from matroidal_trees._arrays import NONE, Indices, Mask

_NEXT, _JOINT, _LAST, _COUNT = range(4)
_PLACE = _COUNT  # A head is at place 0, and only a head has a count.


class Lineup(NamedTuple):
    """The greedy forest of edges that are numbered from lightest to heaviest."""

    taken: Mask
    head: Indices
    """For each vertex, the first of its line."""
    lines: Indices
    """A row for each vertex: the next one, the edge between, and its place in the line. A head
    holds the last vertex and the count."""


def line_up(ends: Indices, vertex_count: int) -> Lineup:
    """Take each edge in turn unless it closes a cycle."""
    head = np.arange(vertex_count, dtype=np.int32)
    lines = np.full((vertex_count, 4), NONE, np.int32)
    lines[:, _LAST], lines[:, _COUNT] = head, 1
    lineup = Lineup(np.zeros(len(ends), np.bool_), head, lines)
    _join_lines(ends, *lineup)
    return lineup


@compiled
def _join_lines(ends: Indices, taken: Mask, head: Indices, lines: Indices) -> None:
    # The shorter line is renamed at once, so that most edges cost two loads and no search.
    for edge in range(len(ends)):
        long, short = head[ends[edge, 0]], head[ends[edge, 1]]
        if long == short:
            continue
        if lines[long, _COUNT] < lines[short, _COUNT]:
            long, short = short, long
        last, start = lines[long, _LAST], lines[long, _COUNT]
        stop = start + lines[short, _COUNT]
        lines[last, _NEXT], lines[last, _JOINT] = short, edge
        lines[long, _LAST], lines[long, _COUNT] = lines[short, _LAST], stop
        taken[edge] = True
        for place in range(start, stop):
            head[short], lines[short, _PLACE] = long, place
            short = lines[short, _NEXT]


def renumber(lineup: Lineup, ends: Indices) -> Indices:
    """Lay the lines end to end, and replace each vertex in `ends` by its place.

    Returns the edge that follows each place.
    """
    place, joint = np.empty_like(lineup.head), np.empty_like(lineup.head)
    _renumber(lineup.head, lineup.lines, place, joint, ends)
    return joint


@compiled
def _renumber(head: Indices, lines: Indices, place: Indices, joint: Indices, ends: Indices) -> None:
    start = 0
    for vertex in range(len(head)):
        if head[vertex] == vertex:
            place[vertex] = start
            start += lines[vertex, _COUNT]
    for vertex in range(len(head)):
        if head[vertex] != vertex:
            place[vertex] = place[head[vertex]] + lines[vertex, _PLACE]
        joint[place[vertex]] = lines[vertex, _JOINT]
    for edge in range(len(ends)):
        ends[edge, 0], ends[edge, 1] = place[ends[edge, 0]], place[ends[edge, 1]]


def heaviest_between(joint: Indices, pairs: Indices) -> Indices:
    """For each pair of places in one line the heaviest edge between them, or `NONE`."""
    # Row i holds the heaviest of each 2^i joints in a row. Two such runs cover any stretch.
    runs = np.empty((max(1, len(joint).bit_length()), len(joint)), np.int32)
    runs[0] = joint
    heaviest = np.empty(len(pairs), np.int32)
    _double_runs(runs)
    _look_up(runs, pairs, heaviest)
    return heaviest


@compiled
def _double_runs(runs: Indices) -> None:
    for level in range(1, len(runs)):
        left, right, both = runs[level - 1], runs[level - 1, 1 << (level - 1) :], runs[level]
        for start in range(runs.shape[1] + 1 - (1 << level)):
            both[start] = max(left[start], right[start])


@compiled
def _look_up(runs: Indices, pairs: Indices, heaviest: Indices) -> None:
    for row in range(len(pairs)):
        low, high = min(pairs[row, 0], pairs[row, 1]), max(pairs[row, 0], pairs[row, 1])
        if low == high:
            heaviest[row] = NONE
        else:
            level = (np.float64(high - low).view(np.int64) >> 52) - 1023  # log₂, rounded down
            heaviest[row] = max(runs[level, low], runs[level, high - (1 << level)])

"""Kruskal's algorithm in a form that can tell the heaviest edge on any path of its forest.

Each tree is a line of vertices, and an edge that joins two trees stands between their lines. The
heaviest edge on the path between two vertices is then the heaviest between them in the line.
"""

from typing import NamedTuple

import numpy as np

from matroidal import compiled
from matroidal_trees._arrays import NONE, Indices, Mask

_NEXT, _JOINT, _LAST, _COUNT = range(4)


class Lineup(NamedTuple):
    """The greedy forest of edges that are numbered from lightest to heaviest."""

    taken: Mask
    head: Indices
    """For each vertex, the first of its line."""
    lines: Indices
    """For each vertex the next one and the edge between; for a head, the last one and a count."""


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
        last = lines[long, _LAST]
        lines[last, _NEXT], lines[last, _JOINT] = short, edge
        lines[long, _LAST] = lines[short, _LAST]
        lines[long, _COUNT] += lines[short, _COUNT]
        taken[edge] = True
        for _ in range(lines[short, _COUNT]):
            head[short] = long
            short = lines[short, _NEXT]


def places(lineup: Lineup) -> tuple[Indices, Indices]:
    """With the lines laid end to end: the place of each vertex, and the edge after each place."""
    place, joint = np.empty_like(lineup.head), np.empty_like(lineup.head)
    _number(lineup.head, lineup.lines, place, joint)
    return place, joint


@compiled
def _number(head: Indices, lines: Indices, place: Indices, joint: Indices) -> None:
    count = 0
    for vertex in range(len(head)):
        if head[vertex] == vertex:
            while vertex != NONE:
                place[vertex], joint[count] = count, lines[vertex, _JOINT]
                vertex = lines[vertex, _NEXT]
                count += 1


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

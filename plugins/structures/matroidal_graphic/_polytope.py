"""The spanning forest polytope in an LP or MIP: a compact start, and the rows that it lacks."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_graphic._forest import merge_ends

_ZERO, _VIOLATION = 1e-9, 1e-5
_ROWS_A_ROUND = 50


def orient(model: mt.LinearModel, chosen: mt.Positions, ends: mt.Positions, count: int) -> None:
    """Direct the chosen edges away from a root in each component, one into every other vertex.

    For integer variables a flow from the roots is added, with which no cycle can be chosen at all.
    """
    root_of = merge_ends(ends, count)
    is_root = root_of == np.arange(count)
    tails, heads = ends.T.ravel(), ends[:, ::-1].T.ravel()
    rows = np.arange(len(tails))
    arcs = model.variables(len(tails), upper=tails != heads)
    own, both = (rows[: len(ends)], chosen, -1), (np.tile(rows[: len(ends)], 2), arcs, 1)
    model.constrain_many(len(ends), own, both, lower=0, upper=0)
    model.constrain_many(count, (heads, arcs, 1), lower=~is_root, upper=~is_root)
    if model.are_integer(chosen):
        others = np.bincount(root_of, minlength=count)[root_of] - 1
        flow = model.variables(len(tails), upper=others[tails])
        model.constrain_many(len(tails), (rows, flow, 1), (rows, arcs, -others[tails]), upper=0)
        demand = np.where(is_root, -others, 1)
        model.constrain_many(count, (heads, flow, 1), (tails, flow, -1), lower=demand, upper=demand)


def dense_subgraphs(
    ends: mt.Positions, count: int, point: NDArray[np.float64]
) -> Iterator[mt.Positions]:
    """The edges inside some vertex sets S that carry more than |S| − 1; none only if none does."""
    is_full = point >= 1 - _ZERO
    # A violated set stays violated when it takes in the other end of an edge at 1.
    group = merge_ends(ends[is_full], count)
    u, v = group[ends].T
    excess = np.bincount(u[u == v], point[u == v], count) - np.bincount(group, minlength=count) + 1
    found = [
        {int(each)} for each in np.flatnonzero((excess > _VIOLATION) & (group == range(count)))
    ]
    pebbles = _Pebbles()
    crossing = np.flatnonzero((u != v) & (point > _ZERO))
    for edge in crossing[np.argsort(-point[crossing], kind="stable")].tolist():
        dense = pebbles.cover(int(u[edge]), int(v[edge]), float(point[edge]))
        if dense is not None and dense not in found:
            found.append(dense)
    for dense in sorted(found, key=len)[:_ROWS_A_ROUND]:
        inside = np.zeros(count, dtype=bool)
        inside[list(dense)] = True
        yield np.flatnonzero(inside[u] & inside[v])


class _Pebbles:
    """The game of Lee and Streinu, "Pebble game algorithms and sparse graphs", in fractions.

    Each vertex has one pebble to spread over its edges. An edge of weight w fits exactly when
    1 + w can be freed at its two ends.
    """

    def __init__(self) -> None:
        self._free: dict[int, float] = defaultdict(lambda: 1.0)
        self._spent: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))

    def cover(self, u: int, v: int, weight: float) -> set[int] | None:
        """Cover as much of an edge as fits. If much does not, give the vertices that are full."""
        free, full = self._free, None
        while full is None and (lacking := 1 + weight - free[u] - free[v]) > _ZERO:
            full = self._fetch(u, v, lacking)
        rest = fitting = max(0.0, min(weight, free[u] + free[v] - 1))
        for end, other in (u, v), (v, u):
            share = min(rest, free[end])
            free[end] -= share
            self._spent[end][other] += share
            rest -= share
        return full if weight - fitting > _VIOLATION else None

    def _fetch(self, u: int, v: int, wanted: float) -> set[int] | None:
        """Move pebbles to u or v along one path, or give all the vertices that were tried."""
        free, spent = self._free, self._spent
        came_from, queue = {u: u, v: v}, [u, v]
        for vertex in queue:
            if vertex not in (u, v) and free[vertex] > _ZERO:
                path, end = [], vertex
                while came_from[end] != end:
                    path.append((came_from[end], end))
                    end = came_from[end]
                amount = min(wanted, free[vertex], *(spent[a][b] for a, b in path))
                for a, b in path:
                    spent[a][b] -= amount
                    spent[b][a] += amount
                free[vertex] -= amount
                free[end] += amount
                return None
            for other, share in spent[vertex].items():
                if share > _ZERO and other not in came_from:
                    came_from[other] = vertex
                    queue.append(other)
        return set(came_from)

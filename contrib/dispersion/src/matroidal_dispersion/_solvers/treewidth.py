"""A dynamic program over a tree decomposition.

Every path out of a part of the network leaves through its boundary. So all that matters of the
points in a part is their number, and each boundary vertex's *clearance*: its distance, in the whole
network, to the nearest of them, cut off at δ. Two parts' points fit together exactly when at each
vertex of the bag the two clearances add up to δ.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_dispersion._metric import Metric, Row

_BLOCK = 1 << 18
"""How many pairs of states are compared at once."""
_MAX_STATES = 1_000_000


@attrs.frozen(eq=False)
class _Table:
    """The undominated ways to place points in a part of the network."""

    boundary: Sequence[int]
    clearance: NDArray[np.int32]
    number: NDArray[np.int64]
    origin: NDArray[np.int64]
    """For each state a state of each of the `parts`; for a single edge, its row of points."""
    parts: tuple["_Table", ...] = ()

    def only(self, states: NDArray[Any]) -> "_Table":
        chosen = self.clearance[states], self.number[states], self.origin[states]
        return _Table(self.boundary, *chosen, self.parts)


def disperse(metric: Metric, bags: list[list[int]], run: mt.Run) -> list[Row]:
    """A best set, given the bags of an elimination order."""
    near = lru_cache(maxsize=1024)(metric.near)
    delta = metric.delta
    turn = {bag[0]: step for step, bag in enumerate(bags)}
    waiting: defaultdict[int, list[_Table]] = defaultdict(list)
    rows: list[Row] = []
    for step, bag in enumerate(bags):
        run.check()
        if step % 64 == 0:
            run.report("bags", step, len(bags))
        vertex = bag[0]
        distances = np.array([[near(u).get(v, delta) for v in bag] for u in bag])
        tables = waiting.pop(vertex, []) + [
            _edge_table(metric, edge, near(vertex).get(other, delta))
            for edge, other in dict(metric.incident[vertex]).items()
            if turn[other] >= step
        ]
        table, *others = (_widened(table, bag, distances, delta) for table in tables)
        for other in others:
            table = _joined(table, other, delta, run)
        forgotten = attrs.evolve(table, boundary=bag[1:], clearance=table.clearance[:, 1:])
        table = _undominated(forgotten, run)
        if table.boundary:
            waiting[min(table.boundary, key=turn.__getitem__)].append(table)
        else:
            rows += _rows(table)
    return rows


def _edge_table(metric: Metric, edge: int, round_the_outside: int) -> _Table:
    """Points packed towards the first end: from each start, as many as fit, or one fewer."""
    delta = metric.delta
    # Only whether the last point is within δ of the second end matters, so numbers stay small.
    spare = max(0, metric.lengths[edge] // delta - 3)
    length = metric.lengths[edge] - spare * delta
    first = np.tile(np.arange(min(delta, length) + 1), 2)
    number = (length - first) // delta + np.repeat([1, 0], len(first) // 2)
    rest = length - first - (number - 1) * delta
    fits = (number == 1) | ((number > 1) & (first + rest + round_the_outside >= delta))
    states = np.column_stack([first, rest, np.full(len(first), edge), first, number + spare])[fits]
    states = np.vstack([states, [delta, delta, edge, 0, 0]])
    return _Table(metric.ends[edge], states[:, :2].astype(np.int32), states[:, 4], states[:, 2:])


def _widened(table: _Table, bag: list[int], distances: NDArray[np.int64], delta: int) -> _Table:
    """The same states, with the clearance of every vertex of the bag."""
    ways = table.clearance[:, :, None] + distances[[bag.index(vertex) for vertex in table.boundary]]
    clearance = np.minimum(ways.min(axis=1), delta).astype(np.int32)
    return attrs.evolve(table, boundary=bag, clearance=clearance)


def _joined(one: _Table, other: _Table, delta: int, run: mt.Run) -> _Table:
    step = max(1, _BLOCK // len(other.number))
    blocks = []
    held = 0
    for start in range(0, len(one.number), step):
        run.check()
        i, j = np.nonzero(_at_least(one.clearance[start : start + step], delta - other.clearance))
        i += start
        clearance = np.minimum(one.clearance[i], other.clearance[j])
        number, origin = one.number[i] + other.number[j], np.column_stack([i, j])
        blocks.append(_distinct(_Table(one.boundary, clearance, number, origin, (one, other))))
        held += len(blocks[-1].number)
        if held > _MAX_STATES:
            blocks = [_undominated(_stacked(blocks), run)]
            if (held := len(blocks[0].number)) > _MAX_STATES // 2:
                raise mt.InputError("the tables of treewidth grow too large here; use mip")
    return _undominated(_stacked(blocks), run)


def _stacked(blocks: list[_Table]) -> _Table:
    columns = zip(*((each.clearance, each.number, each.origin) for each in blocks), strict=True)
    clearance, number, origin = map(np.concatenate, columns)
    return _Table(blocks[0].boundary, clearance, number, origin, blocks[0].parts)


def _at_least(these: NDArray[Any], those: NDArray[Any]) -> NDArray[np.bool_]:
    """For each pair of rows, whether the first is nowhere below the second."""
    holds = np.ones((len(these), len(those)), dtype=bool)
    for this, that in zip(these.T, those.T, strict=True):
        holds &= this[:, None] >= that
    return holds


def _distinct(table: _Table) -> _Table:
    """One state for each vector of clearances, the one with the most points."""
    order = np.lexsort([-table.number, *table.clearance.T])
    clearance, is_new = table.clearance[order], np.ones(len(order), dtype=bool)
    is_new[1:] = (clearance[1:] != clearance[:-1]).any(axis=1)
    return table.only(order[is_new])


def _undominated(table: _Table, run: mt.Run) -> _Table:
    """Drop each state that another equals or beats in points and in every clearance.

    A state that lags by more points than there are boundary vertices goes too: the best state fits
    any rest once each of those vertices has cost the two of them one point.
    """
    lag = table.number.max() - table.number
    table = _distinct(table.only(lag <= len(table.boundary)))
    merits = np.column_stack([table.number.astype(np.int32), table.clearance])
    # In this order a state can be beaten only by an earlier one.
    order = np.argsort(-merits.sum(axis=1), kind="stable")
    kept = order[:0]
    while len(order):
        run.check()
        block, order = np.split(order, [max(16, _BLOCK // (len(kept) + 512))])
        block = block[~_at_least(merits[kept], merits[block]).any(axis=0)]
        kept = np.append(kept, block[_at_least(merits[block], merits[block]).sum(axis=0) == 1])
    return table.only(kept)


def _rows(root: _Table) -> list[Row]:
    rows, stack = [], [(root, 0)]
    while stack:
        table, state = stack.pop()
        if table.parts:
            stack += zip(table.parts, table.origin[state].tolist(), strict=True)
        else:
            rows.append(Row(*table.origin[state].tolist()))
    return rows

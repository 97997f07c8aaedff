"""The greatest completion of a large, monotone or bottleneck Monge matrix, in a fixed order.

Each of these kinds only ever says that an entry is at most the larger of two others. So start the
gaps at the top and lower each to its upper bound, until nothing moves or a known entry
would have to.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_completion._matrix import GAP
from matroidal_completion._partial import Block, Case, Cell, Completion, Partial

Ranks: TypeAlias = NDArray[np.int32]


def complete(partial: Partial, run: mt.Run) -> Completion | Case:
    """The completion that is greatest in every gap, or why there is none."""
    upper_bounds, _ = _RULES[partial.kind]
    is_gap, (zero, one) = partial.ranks == GAP, partial.matrix.zero_and_one
    top = one if partial.binary or is_gap.all() else partial.ranks.max()
    a = np.where(is_gap, top, partial.ranks).astype(np.int32)
    least = np.where(is_gap, zero if partial.binary else 0, partial.ranks)
    rounds: list[tuple[NDArray[Any], Ranks]] = []
    while True:
        run.check()
        upper = upper_bounds(a)
        if (is_stuck := upper < least).any():
            return _explain(partial, a, divmod(int(is_stuck.argmax()), a.shape[1]), rounds)
        if not len(moved := np.flatnonzero(upper < a).astype(np.int32)):
            return Completion(partial.rows, partial.columns, a)
        rounds.append((moved, a.flat[moved]))
        a.flat[moved] = zero if partial.binary else upper.flat[moved]


def _explain(
    partial: Partial, a: Ranks, stuck: Cell, rounds: list[tuple[NDArray[Any], Ranks]]
) -> Case:
    """Undo the rounds, and keep the block behind each move that led to the stuck cell."""
    _, reason = _RULES[partial.kind]
    block, causes = reason(a, *stuck)
    blocks, open_cells, cells = [block], set(causes), {stuck, *causes}
    for moved, before in reversed(rounds):
        a.flat[moved] = before
        waiting = sorted(open_cells)
        has_moved = np.isin([row * a.shape[1] + column for row, column in waiting], moved)
        explained = [cell for cell, has in zip(waiting, has_moved, strict=True) if has]
        open_cells.difference_update(explained)
        for cell in explained:
            block, causes = reason(a, *cell)
            blocks.append(block)
            open_cells.update(causes)
            cells.update(causes)
    return partial.case(blocks[::-1], cells)


def _large_upper_bounds(a: Ranks) -> Ranks:
    # Algorithm 5.1 gives α and β the first entry of their line that it meets, which is the least.
    alpha, beta = a.min(axis=1), a.min(axis=0)
    return np.asarray(np.maximum.outer(alpha, beta))


def _large_reason(a: Ranks, row: int, column: int) -> tuple[Block, list[Cell]]:
    other_row, other_column = int(a[:, column].argmin()), int(a[row].argmin())
    return (row, column, other_row, other_column), [(row, other_column), (other_row, column)]


def _least_onwards(a: Ranks, axis: int) -> Ranks:
    return np.flip(np.minimum.accumulate(np.flip(a, axis), axis), axis)


def _monotone_upper_bounds(a: Ranks) -> Ranks:
    return _least_onwards(_least_onwards(a, 0), 1)


def _monotone_reason(a: Ranks, row: int, column: int) -> tuple[Block, list[Cell]]:
    down, along = divmod(int(a[row:, column:].argmin()), a.shape[1] - column)
    return (row, column, row + down, column + along), [(row + down, column + along)]


def _bottleneck_upper_bounds(a: Ranks) -> Ranks:
    onwards = np.maximum(_least_onwards(a, 0), _least_onwards(a, 1))
    backwards = np.maximum(np.minimum.accumulate(a, 0), np.minimum.accumulate(a, 1))
    return np.asarray(np.minimum(onwards, backwards))


def _bottleneck_reason(a: Ranks, row: int, column: int) -> tuple[Block, list[Cell]]:
    below, right = row + int(a[row:, column].argmin()), column + int(a[row, column:].argmin())
    above, left = int(a[: row + 1, column].argmin()), int(a[row, : column + 1].argmin())
    return min(
        ((row, column, below, right), [(row, right), (below, column)]),
        ((above, left, row, column), [(row, left), (above, column)]),
        key=lambda way: max(a[cell] for cell in way[1]),
    )


_RULES: dict[
    str, tuple[Callable[[Ranks], Ranks], Callable[[Ranks, int, int], tuple[Block, list[Cell]]]]
] = {
    "large": (_large_upper_bounds, _large_reason),
    "monotone": (_monotone_upper_bounds, _monotone_reason),
    "bottleneck-monge": (_bottleneck_upper_bounds, _bottleneck_reason),
}

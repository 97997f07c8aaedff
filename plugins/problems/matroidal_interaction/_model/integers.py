"""Exact linear algebra on arrays that are int64 until they would overflow."""

from collections.abc import Sequence

import numpy as np

import matroidal as mt


def magnitude(array: mt.Units) -> int:
    """The largest absolute value."""
    return max(int(array.max(initial=0)), -int(array.min(initial=0)))


def holding(largest: int, array: mt.Units) -> mt.Units:
    """The array in a type that holds numbers up to `largest`, and sums of a few."""
    return array.astype(np.int64 if largest < 2**59 else object, copy=False)


def product(left: mt.Units, right: mt.Units) -> mt.Units:
    """The matrix product."""
    largest = (magnitude(left) + 1) * (magnitude(right) + 1) * (len(right) + 1)
    return np.asarray(holding(largest, left) @ holding(largest, right))


def combination(weights: Sequence[int], vectors: mt.Units) -> mt.Units:
    """The weighted sum of some rows, as a cost vector."""
    return mt.as_units(product(mt.as_units(weights), vectors))


def pivoted(table: mt.Units, row: int, column: int, previous: int) -> mt.Units:
    """One step of Bareiss's Gauss–Jordan elimination. `previous` is the last pivot, or 1."""
    table = holding(magnitude(table) ** 2 + abs(previous), table)
    result = (table * table[row, column] - np.outer(table[:, column], table[row])) // previous
    result[row] = table[row]
    return np.asarray(result)


def skeleton(matrix: mt.Units, most: int) -> tuple[list[int], mt.Units, int] | None:
    """Independent rows R, weights W and δ > 0 with δ·M = Wᵀ·M[R]; None if over `most` rows."""
    corner = matrix[: 2 * most, : 2 * most]
    if corner.size < matrix.size and skeleton(corner, most) is None:
        return None
    table, rows, pivots, divisor = matrix.T, list[int](), list[int](), 1
    while True:
        open_ = table != 0
        open_[pivots] = False
        if not open_.any():
            return rows, table[pivots] * (1 if divisor > 0 else -1), abs(divisor)
        if len(rows) == most:
            return None
        pivot, row = divmod(int(open_.argmax()), table.shape[1])
        table, divisor = pivoted(table, pivot, row, divisor), int(table[pivot, row])
        rows.append(row)
        pivots.append(pivot)

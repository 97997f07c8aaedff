"""The adversary's linear program, in exact arithmetic.

sympy's simplex method pivots on rationals, whose gcds dominate its time, and cannot be stopped.
This one pivots on integers: Edmonds, "Systems of distinct representatives and linear algebra".
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal.toolkit import bareiss_step, common_denominator

Row = Sequence[mt.Exact]


@attrs.frozen
class Saddle:
    """The value of a game, the maximiser's point, and the minimiser's integer row weights."""

    value: Fraction
    point: list[Fraction]
    weights: list[int]


def maximin(
    levels: Row, gains: Sequence[Row], uppers: Row, prices: Row, budget: mt.Exact, run: mt.Run
) -> Saddle:
    """Maximise the least of levelᵢ + gainsᵢ·q, over 0 ≤ q ≤ uppers with prices·q ≤ budget."""
    count = len(uppers)
    base = min(levels) - 1  # Counted from `base`, the value is positive.
    rows = [[1, *(-gain for gain in row)] for row in gains] + [[0, *prices]]
    rows += [[0, *(int(j == i) for j in range(count))] for i in range(count)]
    limits = [*(level - base for level in levels), budget, *uppers]
    point, duals = _maximize_first(rows, limits, run)
    return Saddle(base + point[0], point[1:], common_denominator(duals[: len(levels)])[0])


def _maximize_first(
    rows: Sequence[Row], limits: Row, run: mt.Run
) -> tuple[list[Fraction], list[Fraction]]:
    """The x ≥ 0 with rows·x ≤ limits whose first entry is largest, and the duals; limits ≥ 0."""
    numerators, factors = zip(*map(common_denominator, rows), strict=True)
    sides, unit = common_denominator(b * factor for b, factor in zip(limits, factors, strict=True))
    height = len(rows)
    width = len(rows[0])
    constraints = [[*row, side] for row, side in zip(numerators, sides, strict=True)]
    table = np.array([*constraints, [-1] + [0] * width], dtype=object)
    nonbasic = list(range(width))
    basic = list(range(width, width + height))
    determinant = 1
    stalls = 0
    while gaining := np.flatnonzero(table[-1, :-1] < 0).tolist():
        run.check()
        # Bland's rule is slow but cannot cycle, so it takes over where no pivot gains.
        rule = nonbasic.__getitem__ if stalls > height else table[-1].__getitem__
        column = min(gaining, key=rule)
        row = _limiting_row(table, column, basic)
        stalls = 0 if table[row, -1] else stalls + 1
        entering = table[:, column].copy()
        table = bareiss_step(table, row, column, determinant).astype(object)
        # The tableau is condensed: the leaving variable takes the entering one's column.
        table[:, column] = -entering
        table[row, column] = determinant
        determinant = entering[row]
        nonbasic[column], basic[row] = basic[row], nonbasic[column]
    primal = dict(zip(basic, table[:, -1], strict=False))
    dual = dict(zip(nonbasic, table[-1], strict=False))
    point = [Fraction(primal.get(j, 0), determinant * unit) for j in range(width)]
    duals = [Fraction(dual.get(width + i, 0) * factors[i], determinant) for i in range(height)]
    return point, duals


def _limiting_row(table: NDArray[Any], column: int, basic: list[int]) -> int:
    best, *others = sorted(np.flatnonzero(table[:-1, column] > 0).tolist(), key=basic.__getitem__)
    for row in others:
        if table[row, -1] * table[best, column] < table[best, -1] * table[row, column]:
            best = row
    return int(best)

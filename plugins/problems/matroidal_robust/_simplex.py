"""The adversary's linear programme, in exact arithmetic.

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
from matroidal_robust._vectors import whole

Row = Sequence[mt.Exact]


@attrs.frozen
class Saddle:
    """The value of a game, the maximiser's point, and the minimiser's whole weights on the rows."""

    value: Fraction
    point: list[Fraction]
    weights: list[int]


def maximin(
    levels: Row, gains: Sequence[Row], uppers: Row, prices: Row, budget: mt.Exact, run: mt.Run
) -> Saddle:
    """Maximise the least of levelᵢ + gainsᵢ·q, over 0 ≤ q ≤ uppers with prices·q ≤ budget."""
    count, base = len(uppers), min(levels) - 1  # Counted from `base`, the value is positive.
    rows = [[1, *(-gain for gain in row)] for row in gains] + [[0, *prices]]
    rows += [[0, *(int(j == i) for j in range(count))] for i in range(count)]
    limits = [*(level - base for level in levels), budget, *uppers]
    point, duals = _maximize_first(rows, limits, run)
    return Saddle(base + point[0], point[1:], whole(duals[: len(levels)])[0])


def _maximize_first(
    rows: Sequence[Row], limits: Row, run: mt.Run
) -> tuple[list[Fraction], list[Fraction]]:
    """The x ≥ 0 with rows·x ≤ limits whose first entry is largest, and the duals; limits ≥ 0."""
    numerators, factors = zip(*map(whole, rows), strict=True)
    sides, unit = whole(limit * factor for limit, factor in zip(limits, factors, strict=True))
    height, width = len(rows), len(rows[0])
    objective = [-1] + [0] * width
    table = np.array(
        [*([*row, b] for row, b in zip(numerators, sides, strict=True)), objective], "O"
    )
    free, basic = list(range(width)), list(range(width, width + height))
    determinant, stalls = 1, 0
    while gaining := np.flatnonzero(table[-1, :-1] < 0).tolist():
        run.check()
        # Bland's rule is slow but cannot cycle, so it takes over where no pivot gains.
        column = min(gaining, key=free.__getitem__ if stalls > height else table[-1].__getitem__)
        row = _limiting_row(table, column, basic)
        stalls = 0 if table[row, -1] else stalls + 1
        pivot, across, down = table[row, column], table[row].copy(), table[:, column].copy()
        table = (table * pivot - np.outer(down, across)) // determinant
        table[row], table[:, column], table[row, column] = across, -down, determinant
        determinant, free[column], basic[row] = pivot, basic[row], free[column]
    primal = dict(zip(basic, table[:, -1], strict=False))
    dual = dict(zip(free, table[-1], strict=False))
    point = [Fraction(primal.get(j, 0), determinant * unit) for j in range(width)]
    return point, [
        Fraction(dual.get(width + i, 0) * factors[i], determinant) for i in range(height)
    ]


def _limiting_row(table: NDArray[Any], column: int, basic: list[int]) -> int:
    best, *others = sorted(np.flatnonzero(table[:-1, column] > 0).tolist(), key=basic.__getitem__)
    for row in others:
        if table[row, -1] * table[best, column] < table[best, -1] * table[row, column]:
            best = row
    return int(best)

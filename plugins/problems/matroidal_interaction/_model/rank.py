"""The rank of an integer matrix, where it is low."""

import matroidal as mt
from matroidal.toolkit import bareiss_step


def skeleton(matrix: mt.Units, most: int) -> tuple[list[int], mt.Units, int] | None:
    """Independent rows R, weights W and δ > 0 with δ·M = Wᵀ·M[R]; None if over `most` rows."""
    corner = matrix[: 2 * most, : 2 * most]
    if corner.size < matrix.size and skeleton(corner, most) is None:
        return None
    table = matrix.T
    rows = list[int]()
    pivots = list[int]()
    divisor = 1
    while True:
        open_ = table != 0
        open_[pivots] = False
        if not open_.any():
            return rows, table[pivots] * (1 if divisor > 0 else -1), abs(divisor)
        if len(rows) == most:
            return None
        pivot, row = divmod(int(open_.argmax()), table.shape[1])
        table, divisor = bareiss_step(table, pivot, row, divisor), int(table[pivot, row])
        rows.append(row)
        pivots.append(pivot)

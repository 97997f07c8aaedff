"""The working base of a linear matroid: a tableau that pivots."""

from collections.abc import Sequence

import numpy as np

import matroidal as mt
from matroidal_linear._rows import Integers, Rows

_FREE = -1


class Tableau(mt.WorkingBase):
    """Rows in which each column of the base is 0 but once. A circuit is a column's support.

    Over a field of degree d, element e is the d columns from d·e on, and a member owns d rows.
    Each d × d block is then 0 or invertible, so that one column or row of it tells which.
    """

    def __init__(self, rows: Rows, degree: int, base: mt.Positions) -> None:
        self._rows, self._degree = rows, degree
        self._owner = np.full(len(rows), _FREE)
        self._row_of: dict[int, int] = {}
        for element in base.tolist():
            self.swap(_FREE, element)

    def circuit(self, entering: int) -> Sequence[int]:
        return self._distinct(self._owner[self._rows.column_support(entering * self._degree)])

    def cocircuit(self, leaving: int) -> Sequence[int]:
        columns = self._rows.row_support(self._row_of[leaving])
        elements = columns if self._degree == 1 else columns // self._degree
        return self._distinct(elements[elements != leaving])

    def swap(self, leaving: int, entering: int) -> None:
        mt.toolkit.checkpoint()
        for column in range(entering * self._degree, (entering + 1) * self._degree):
            support = self._rows.column_support(column)
            row = int(support[self._owner[support] == leaving][0])
            self._rows.clear(support[support != row], row, column)
            self._owner[row], self._row_of[entering] = entering, row

    def free_rows(self) -> Integers:
        """The rows that no member owns. They represent the contraction of the members."""
        return np.asarray(self._rows.entries()[self._owner == _FREE])

    def _distinct(self, elements: mt.Positions) -> list[int]:
        listed: list[int] = elements.tolist()
        return listed if self._degree == 1 else list(dict.fromkeys(listed))

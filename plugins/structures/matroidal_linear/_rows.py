"""Matrices that pivot, one kind for each prime field. A row matters only up to a factor."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal.toolkit import checkpoint

Integers = NDArray[Any]
"""Integers of any type, or Python ints."""

_TRIAL_PRIME = 65_521
_WORTH_A_TRIAL = 12


def rows_over(characteristic: int, matrix: Integers) -> "Rows":
    """A copy of a matrix, to pivot over GF(p), or over the rationals if the characteristic is 0."""
    if characteristic == 2:
        return BinaryRows(matrix)
    return PrimeRows(matrix, characteristic) if characteristic else RationalRows(matrix)


class Rows(ABC):
    """A matrix under row operations."""

    def __init__(self, cells: Integers) -> None:
        self._cells = cells

    def __len__(self) -> int:
        return len(self._cells)

    def entries(self) -> Integers:
        """The matrix as it stands."""
        return self._cells

    def row_support(self, row: int) -> mt.Positions:
        """The columns in which a row is not 0."""
        return np.nonzero(self._cells[row])[0]

    def column_support(self, column: int) -> mt.Positions:
        """The rows in which a column is not 0."""
        return self._cells[:, column].nonzero()[0]

    @abstractmethod
    def clear(self, rows: mt.Positions, pivot_row: int, column: int) -> None:
        """Make some rows 0 in a column, by adding multiples of another row."""

    def first_base(self) -> list[int]:
        """The columns that greedy keeps from left to right: those that lead an echelon form."""
        leading = []
        for row in range(len(self)):
            checkpoint()
            if len(support := self.row_support(row)):
                leading.append(column := int(support[0]))
                others = self.column_support(column)
                self.clear(others[others > row], row, column)
        return sorted(leading)


class BinaryRows(Rows):
    """GF(2), with 64 entries to a word."""

    def __init__(self, matrix: Integers) -> None:
        height, self._width = matrix.shape
        super().__init__(np.zeros((height, -(-self._width // 64) * 8), dtype=np.uint8))
        self._cells[:, : -(-self._width // 8)] = np.packbits(matrix, axis=1)

    def entries(self) -> Integers:
        return np.unpackbits(self._cells, axis=1, count=self._width)

    def row_support(self, row: int) -> mt.Positions:
        return np.unpackbits(self._cells[row]).view(bool).nonzero()[0]

    def column_support(self, column: int) -> mt.Positions:
        return (self._cells[:, column >> 3] & (128 >> (column & 7))).astype(bool).nonzero()[0]

    def clear(self, rows: mt.Positions, pivot_row: int, column: int) -> None:
        words = self._cells.view(np.uint64)
        words[rows] = words.take(rows, axis=0) ^ words[pivot_row]

    def first_base(self) -> list[int]:
        # As one Python integer, a row finds its leading column and is added in one step each.
        by_length: dict[int, int] = {}
        for row in self._cells:
            checkpoint()
            bits = int.from_bytes(row.tobytes())
            while bits and (length := bits.bit_length()) in by_length:
                bits ^= by_length[length]
            if bits:
                by_length[length] = bits
        return sorted(8 * self._cells.shape[1] - length for length in by_length)


class PrimeRows(Rows):
    """GF(p), in the narrowest type that holds a product."""

    def __init__(self, matrix: Integers, prime: int) -> None:
        super().__init__(matrix.astype(np.min_scalar_type(prime * prime), order="C"))
        self._prime = prime

    def clear(self, rows: mt.Positions, pivot_row: int, column: int) -> None:
        prime, pivot, block = self._prime, self._cells[pivot_row], self._cells[rows]
        negated = pivot * (prime - pow(int(pivot[column]), -1, prime)) % prime
        block += block[:, column, None] * negated
        # numpy divides by a constant several times faster than it takes a remainder.
        self._cells[rows] = block - block // prime * prime


class RationalRows(Rows):
    """The rationals without fractions: integer rows, each divided by its greatest common divisor.

    No entry then outgrows a minor of the matrix. Machine words serve until one might overflow.
    """

    def __init__(self, matrix: Integers) -> None:
        super().__init__(matrix.astype(object if matrix.dtype == object else np.int64, order="C"))

    def clear(self, rows: mt.Positions, pivot_row: int, column: int) -> None:
        if not len(rows):
            return
        pivot, block = self._cells[pivot_row], self._cells[rows]
        if block.dtype != object and _largest(pivot) * _largest(block) >= 2**62:
            self._cells = self._cells.astype(object)
            pivot, block = self._cells[pivot_row], self._cells[rows]
        block = block * pivot[column] - block[:, column, None] * pivot
        if abs(pivot[column]) != 1:
            block //= np.maximum(abs(np.gcd.reduce(block, axis=1)), 1)[:, None]
        self._cells[rows] = block

    def first_base(self) -> list[int]:
        # Columns that are independent modulo a prime are independent, and cost no long integers.
        if (count := min(self._cells.shape)) >= _WORTH_A_TRIAL:
            first = self._cells[:, :count] % _TRIAL_PRIME
            if len(leading := PrimeRows(first, _TRIAL_PRIME).first_base()) == count:
                return leading
        return super().first_base()


def _largest(array: Integers) -> int:
    return max(int(array.max()), -int(array.min()))

"""The matrix Q in its three forms. Rows belong to the first family, columns to the second."""

from abc import ABC, abstractmethod
from typing import Self

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal.toolkit import holding, magnitude, matmul
from matroidal_interaction._model.rank import skeleton

MAX_RANK = 8
"""The highest rank that is looked for."""


class Coupling(ABC):
    """A matrix of integers."""

    @abstractmethod
    def most(self) -> int:
        """An upper bound on the sum of the absolute values."""

    @abstractmethod
    def holding(self, largest: int) -> Self:
        """The same in a type that holds numbers up to `largest`."""

    @abstractmethod
    def transposed(self) -> Self:
        """Qᵀ."""

    @abstractmethod
    def row_sum(self, rows: mt.PositionsLike) -> mt.Units:
        """The sum of some rows."""

    @abstractmethod
    def row_sums(self, masks: NDArray[np.bool_]) -> mt.Units:
        """`row_sum` for many sets at once, each given as a mask."""

    @abstractmethod
    def least_row_sum(self) -> mt.Units:
        """A vector that no sum of rows falls below."""

    @abstractmethod
    def factored(self) -> "tuple[Factors, int] | None":
        """δ·Q in as few factors as its rank, and δ > 0; None if the rank is above `MAX_RANK`."""

    @abstractmethod
    def entry_count(self) -> int:
        """An upper bound on the number of nonzero entries."""

    @abstractmethod
    def entries(self) -> tuple[mt.Positions, mt.Positions, mt.Units]:
        """The row, column and value of each nonzero entry, row by row."""


class Dense(Coupling):
    """Q entry by entry."""

    def __init__(self, matrix: mt.Units) -> None:
        self.matrix = matrix

    def most(self) -> int:
        return magnitude(self.matrix) * self.matrix.size

    def holding(self, largest: int) -> Self:
        return type(self)(holding(largest, self.matrix))

    def transposed(self) -> Self:
        return type(self)(np.ascontiguousarray(self.matrix.T))

    def row_sum(self, rows: mt.PositionsLike) -> mt.Units:
        return np.asarray(self.matrix[rows].sum(axis=0))

    def row_sums(self, masks: NDArray[np.bool_]) -> mt.Units:
        return np.asarray(masks @ self.matrix)

    def least_row_sum(self) -> mt.Units:
        return np.asarray(np.minimum(self.matrix, 0).sum(axis=0))

    def factored(self) -> "tuple[Factors, int] | None":
        if (found := skeleton(self.matrix, MAX_RANK)) is None:
            return None
        rows, weights, divisor = found
        common = np.gcd.reduce(weights.ravel(), initial=divisor)
        return Factors(weights // common, self.matrix[rows]), divisor // int(common)

    def entry_count(self) -> int:
        return int(np.count_nonzero(self.matrix))

    def entries(self) -> tuple[mt.Positions, mt.Positions, mt.Units]:
        rows, columns = np.nonzero(self.matrix)
        return rows, columns, self.matrix[rows, columns]


class Diagonal(Coupling):
    """Q = diag(a): a price on each element that both sides take."""

    def __init__(self, a: mt.Units) -> None:
        self.a = a

    def most(self) -> int:
        return magnitude(self.a) * len(self.a)

    def holding(self, largest: int) -> Self:
        return type(self)(holding(largest, self.a))

    def transposed(self) -> Self:
        return self

    def row_sum(self, rows: mt.PositionsLike) -> mt.Units:
        total = np.zeros_like(self.a)
        total[rows] = self.a[rows]
        return total

    def row_sums(self, masks: NDArray[np.bool_]) -> mt.Units:
        return np.asarray(masks * self.a)

    def least_row_sum(self) -> mt.Units:
        return np.asarray(np.minimum(self.a, 0))

    def factored(self) -> "tuple[Factors, int] | None":
        if len(nonzero := np.flatnonzero(self.a)) > MAX_RANK:
            return None
        units = (nonzero[:, None] == np.arange(len(self.a))).astype(np.int64)
        return Factors(units * self.a, units), 1

    def entry_count(self) -> int:
        return int(np.count_nonzero(self.a))

    def entries(self) -> tuple[mt.Positions, mt.Positions, mt.Units]:
        nonzero = np.flatnonzero(self.a)
        return nonzero, nonzero, self.a[nonzero]


class Factors(Coupling):
    """Q = Σ aₚ·bₚᵀ, where aₚ and bₚ are the rows of `a` and `b`."""

    def __init__(self, a: mt.Units, b: mt.Units) -> None:
        self.a = a
        self.b = b

    def __len__(self) -> int:
        return len(self.a)

    def most(self) -> int:
        return (magnitude(self.a) * self.a.size + 1) * (magnitude(self.b) * len(self.b.T) + 1)

    def holding(self, largest: int) -> Self:
        largest = max(largest, magnitude(self.b))
        return type(self)(holding(largest, self.a), holding(largest, self.b))

    def transposed(self) -> Self:
        return type(self)(self.b, self.a)

    def row_sum(self, rows: mt.PositionsLike) -> mt.Units:
        return np.asarray(self.a[:, rows].sum(axis=1) @ self.b)

    def row_sums(self, masks: NDArray[np.bool_]) -> mt.Units:
        return np.asarray(masks @ self.a.T @ self.b)

    def least_row_sum(self) -> mt.Units:
        low, high = np.minimum(self.a, 0).sum(axis=1), np.maximum(self.a, 0).sum(axis=1)
        return np.asarray(low @ np.maximum(self.b, 0) + high @ np.minimum(self.b, 0))

    def factored(self) -> "tuple[Factors, int] | None":
        factors = self
        divisor = 1
        for _ in "ab":
            if (found := skeleton(factors.a, 4 * MAX_RANK)) is None:
                return None
            rows, weights, by = found
            if len(rows) < len(factors):
                factors = type(self)(factors.a[rows], matmul(weights, factors.b))
                divisor *= by
            factors = factors.transposed()
        return (factors, divisor) if len(factors) <= MAX_RANK else None

    def entry_count(self) -> int:
        return int(self.a.any(axis=0).sum()) * int(self.b.any(axis=0).sum())

    def entries(self) -> tuple[mt.Positions, mt.Positions, mt.Units]:
        rows, columns = (np.flatnonzero(each.any(axis=0)) for each in (self.a, self.b))
        row, column, values = Dense(self.a[:, rows].T @ self.b[:, columns]).entries()
        return rows[row], columns[column], values

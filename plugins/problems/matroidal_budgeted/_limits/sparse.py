"""Linear inequalities on a ground set, as a sparse matrix of integers of any size."""

from collections.abc import Sequence
from functools import cached_property

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal import toolkit


@attrs.frozen(eq=False, slots=False)
class SparseRows:
    """The inequalities A·x ≤ b, by the entries of A that are not 0.

    Attributes:
        size: The number of elements.
        row: For each entry, its row.
        element: For each entry, its element's position. No row has an element twice.
        weight: For each entry, its integer.
        at_most: For each row, the integer b.

    Examples:
        >>> rows = SparseRows(3, np.array([0, 0]), np.array([0, 2]), [5, 7], [6])
        >>> rows.excess([0, 2]).tolist(), rows.priced(np.array([2])).tolist()
        ([6], [10, 0, 14])
    """

    size: int
    row: mt.Positions
    element: mt.Positions
    weight: mt.Units = attrs.field(converter=mt.as_units)
    at_most: mt.Units = attrs.field(converter=mt.as_units)

    @staticmethod
    def stacked(size: int, parts: Sequence["SparseRows"]) -> "SparseRows":
        """The rows of all parts, one after another."""
        none = np.zeros(0, dtype=np.int64)
        starts = np.cumsum([0, *map(len, parts)])
        shifted = [part.row + start for part, start in zip(parts, starts, strict=False)]
        return SparseRows(
            size,
            np.concatenate([none, *shifted]),
            np.concatenate([none, *(part.element for part in parts)]),
            np.concatenate([none, *(part.weight for part in parts)]),
            np.concatenate([none, *(part.at_most for part in parts)]),
        )

    def __len__(self) -> int:
        return len(self.at_most)

    def usage(self, chosen: mt.PositionsLike) -> mt.Units:
        """A·x: how much of each row some elements use."""
        is_chosen = np.zeros(self.size, dtype=bool)
        is_chosen[np.asarray(chosen, dtype=np.int64)] = True
        return self.row_sums(self.weight * is_chosen[self.element])

    def excess(self, chosen: mt.PositionsLike) -> mt.Units:
        """A·x − b: positive in the rows that some elements break."""
        return self.usage(chosen) - self.at_most

    def priced(self, multipliers: mt.Units) -> mt.Units:
        """λ·A: what each element pays, at an integer price for each row."""
        terms = toolkit.multiply(self.weight, multipliers[self.row])
        prices = np.zeros(self.size, dtype=terms.dtype)
        np.add.at(prices, self.element, terms)
        return mt.as_units(prices)

    def allowance(self, multipliers: mt.Units) -> int:
        """λ·b: what the right-hand sides are worth, at an integer price for each row."""
        return int(toolkit.matmul(multipliers, self.at_most))

    def row_sums(self, values: mt.Units) -> mt.Units:
        """For each row, the sum of some integers that are given for each entry."""
        sums = np.zeros(len(self), dtype=values.dtype)
        np.add.at(sums, self.row, values)
        return sums

    @cached_property
    def can_break(self) -> NDArray[np.bool_]:
        """For each row, whether any set of elements breaks it."""
        return np.asarray(self.row_sums(np.maximum(self.weight, 0)) > self.at_most)

    def minor(self, kept: mt.Positions, contracted: mt.Positions) -> "SparseRows":
        """The same rows on the elements `kept`, in that order, once `contracted` are chosen."""
        renumbered = np.full(self.size, -1)
        renumbered[kept] = np.arange(len(kept))
        element = renumbered[self.element]
        stays = element >= 0
        left = -self.excess(contracted)
        return SparseRows(len(kept), self.row[stays], element[stays], self.weight[stays], left)

    def only(self, rows: mt.Positions) -> "SparseRows":
        """Some of the rows, numbered afresh in the order given."""
        renumbered = np.full(len(self), -1)
        renumbered[rows] = np.arange(len(rows))
        row = renumbered[self.row]
        stays = row >= 0
        return SparseRows(
            self.size, row[stays], self.element[stays], self.weight[stays], self.at_most[rows]
        )

    def formulate(self, model: mt.LinearModel, chosen: mt.Positions) -> None:
        """Add the rows that can break to an LP or MIP, on the variables `chosen`."""
        rows = self.only(np.flatnonzero(self.can_break))
        terms = rows.row, chosen[rows.element], rows.weight
        model.constrain_many(len(rows), terms, upper=rows.at_most)

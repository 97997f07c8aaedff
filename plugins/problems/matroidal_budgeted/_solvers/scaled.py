"""Costs and rows in floating point, near 1. They only propose multipliers and plans."""

from typing import TypeAlias

import attrs
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array

import matroidal as mt
from matroidal_budgeted._limits import SparseRows

Floats: TypeAlias = NDArray[np.float64]

_OUTLIER = 10**6  # A cost further from the median than so many typical distances is cut to that.
_FAR = 10**12  # No base uses so much of a row whose weights are at most 1.
_RESOLUTION = 4096  # Rounding a price moves no element's cost by more than one part in this.


class Scaled:
    """A subproblem's costs about their median, and its rows with a largest weight of 1.

    All bases have one size, so a shift of the costs or of a row changes no plan and no multiplier.
    """

    def __init__(self, cost: mt.Units, rows: SparseRows, rank: int) -> None:
        rows = _without_offsets(rows, rank)
        centred = cost - _median(cost)
        self._cost_unit = _median(np.abs(centred[centred != 0])) or 1
        self.cost = _divided(centred, self._cost_unit, _OUTLIER)
        self._row_units = np.ones(len(rows), dtype=rows.weight.dtype)
        np.maximum.at(self._row_units, rows.row, np.abs(rows.weight))
        weight = _divided(rows.weight, self._row_units[rows.row], 1)
        self.matrix = csc_array((weight, (rows.row, rows.element)), shape=(len(rows), rows.size))
        self._transposed = self.matrix.T
        self.at_most = _divided(rows.at_most, self._row_units, _FAR)

    def priced(self, prices: Floats) -> Floats:
        """c + λA."""
        return np.asarray(self.cost + self._transposed @ prices)

    def excess(self, point: Floats) -> Floats:
        """A·x − b."""
        return np.asarray(self.matrix @ point - self.at_most)

    def exact(self, prices: Floats) -> tuple[mt.Units, int]:
        """Prices on the scaled rows, as numerators on the true rows and their denominator."""
        denominator = _RESOLUTION * int(self._row_units.max(initial=1))
        numerators = [0] * len(prices)
        for row in np.flatnonzero(prices > 0).tolist():
            top, bottom = float(prices[row]).as_integer_ratio()
            top *= denominator * self._cost_unit
            bottom *= int(self._row_units[row])
            numerators[row] = (2 * top + bottom) // (2 * bottom)
        return mt.as_units(numerators), denominator

    def prices(self, numerators: mt.Units, denominator: int) -> Floats:
        """The inverse of `exact`."""
        tops = numerators.astype(object) * self._row_units.astype(object)
        return _divided(tops, denominator * self._cost_unit, _FAR)


def _without_offsets(rows: SparseRows, rank: int) -> SparseRows:
    """The rows, less the positive weight that every element has in some of them."""
    offsets = np.zeros(len(rows), dtype=object)
    for row in np.flatnonzero(np.bincount(rows.row, minlength=len(rows)) == max(1, rows.size)):
        offsets[row] = max(0, int(rows.weight[rows.row == row].min()))
    weight = rows.weight - mt.as_units(offsets)[rows.row]
    return attrs.evolve(rows, weight=weight, at_most=rows.at_most - rank * offsets)


def _median(values: mt.Units) -> int:
    return int(np.sort(values)[len(values) // 2]) if len(values) else 0


def _divided(values: mt.Units, unit: mt.Units | int, most: int) -> Floats:
    """Quotients of integers of any size, cut to ±`most`."""
    if values.dtype != object and np.asarray(unit).dtype == np.int64:
        return np.clip(values / unit, -most, most)
    units = np.asarray(unit, dtype=object)
    cut = np.maximum(np.minimum(values.astype(object), units * most), units * -most)
    return np.asarray(cut / units, dtype=float)

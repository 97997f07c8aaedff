"""Between exact integers of any size and the floats in which multipliers are proposed."""

from typing import NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal import toolkit
from matroidal_budgeted import SparseRows

Floats: TypeAlias = NDArray[np.float64]

_MOST_BITS = 800  # Leaves room below the largest float for sums, and for what stands for infinity.


class FloatUnit(NamedTuple):
    """The float 1.0 stands for the integer 2^`shift`."""

    shift: int

    @classmethod
    def holding(cls, *arrays: mt.Units) -> Self:
        """The smallest unit in which these integers are well within the range of floats."""
        bits = max(toolkit.magnitude(array).bit_length() for array in arrays)
        return cls(max(0, bits - _MOST_BITS))

    def floats(self, integers: mt.Units) -> Floats:
        """Integers in this unit."""
        return (integers >> self.shift if self.shift else integers).astype(float)

    def integers(self, floats: Floats, fineness: int) -> mt.Units:
        """Floats in this unit, as the nearest multiples of 1/`fineness` of the integers' unit."""
        return scaled_integers(floats, fineness << self.shift)


def scaled_integers(floats: Floats, factor: int) -> mt.Units:
    """floats · factor, rounded to integers of any size. What is not finite counts as 0."""
    floats = np.nan_to_num(floats, posinf=0, neginf=0)
    if factor < 2**62 and np.abs(floats).max(initial=0) < 2**62 / factor:
        return mt.as_units(np.rint(floats * factor).astype(np.int64))
    ratios = map(float.as_integer_ratio, floats.ravel().tolist())
    integers = [(2 * top * factor + bottom) // (2 * bottom) for top, bottom in ratios]
    return mt.as_units(np.array(integers, dtype=object).reshape(floats.shape))


def float_order(weights: Floats) -> mt.Positions:
    """Positions by rising weight, to about ten digits, with ties by position on every machine."""
    bits = np.ascontiguousarray(weights).view(np.int64)
    monotone = bits ^ ((bits >> 63) & np.iinfo(np.int64).max)
    return mt.ascending(monotone >> (len(weights).bit_length() + 2))


def scaled_rows(rows: SparseRows) -> tuple[Floats, Floats, mt.Units]:
    """The weights and right-hand sides, divided by each row's largest weight, and those."""
    scales = np.ones(len(rows), dtype=rows.weight.dtype)
    np.maximum.at(scales, rows.row, np.abs(rows.weight))
    # No plan uses more than this of a row, or less than its negative.
    reach = rows.row_sums(np.abs(rows.weight)) + scales
    at_most = np.minimum(np.maximum(rows.at_most, -reach), reach)
    return (rows.weight / scales[rows.row]).astype(float), (at_most / scales).astype(float), scales

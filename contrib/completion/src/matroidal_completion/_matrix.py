"""A matrix with gaps, read from rows, an array or a table."""

import os
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal import fields

GAP = -1


@attrs.frozen(eq=False, slots=False)
class Matrix:
    """Each entry by its rank among the values, since most kinds ask only which is larger.

    Attributes:
        ranks: For each cell its place in `levels`, or `GAP`.
        levels: The distinct values, and 0 and 1, in increasing order: integer units of `scale`, or
            else floats, which are in the same order as the decimals that they print as.
        scale: The unit; None for floats.
    """

    ranks: NDArray[np.int32]
    levels: NDArray[Any]
    scale: mt.Scale | None

    @classmethod
    def of(cls, source: Any) -> "Matrix":
        """From rows with None or NaN for gaps, an array, a data frame, a table or a file."""
        if isinstance(source, Matrix):
            return source
        cells = _cells(source)
        if not cells.size:
            raise mt.InputError("it has no entries")
        if cells.dtype == object:
            cells = _narrowed(cells)
        is_known = np.asarray(cells == cells)
        if cells.dtype == object:
            is_known &= np.not_equal(cells, None)  # type: ignore[call-overload]
        values, scale = cells[is_known], None
        are_floats = values.dtype == np.float64 and np.isfinite(values).all()
        if not are_floats or (np.abs(values).max(initial=0) < 1e15 and not (values % 1).any()):
            numbers = mt.Costs.of(values, lambda n: cell_name(*np.argwhere(is_known)[n]))
            values, scale = numbers.units, numbers.scale
        one = 1 if scale is None else scale.denominator
        levels, places = np.unique(np.append(values, mt.as_units([0, one])), return_inverse=True)
        ranks = np.full(cells.shape, GAP, dtype=np.int32)
        ranks[is_known] = places[:-2]
        return cls(ranks, levels, scale)

    @cached_property
    def exact_levels(self) -> mt.Costs:
        """The levels in integer units, for adding."""
        return mt.Costs.of(self.levels) if self.scale is None else mt.Costs(self.levels, self.scale)

    @cached_property
    def zero_and_one(self) -> tuple[int, int]:
        """The ranks of 0 and 1."""
        one = 1 if self.scale is None else self.scale.denominator
        return int((self.levels < 0).sum()), int((self.levels < one).sum())

    @property
    def is_zero_one(self) -> bool:
        """Whether every known entry is 0 or 1."""
        return bool(np.isin(self.ranks, [GAP, *self.zero_and_one]).all())

    def at(self, row: int, column: int) -> mt.Number | None:
        """One entry."""
        if (rank := self.ranks[row, column]) == GAP:
            return None
        return (
            float(self.levels[rank])
            if self.scale is None
            else self.scale.number(int(self.levels[rank]))
        )

    def rows(self, ranks: NDArray[Any] | None = None) -> list[list[Any]]:
        """The entries, or those of other ranks, as lists of numbers and None."""
        numbers = self.levels.tolist() if self.scale is None else self.exact_levels.numbers()
        shown = np.array([*numbers, None], dtype=object)
        return list(shown[self.ranks if ranks is None else ranks].tolist())


def cell_name(row: int, column: int) -> str:
    """A cell, for a message."""
    return f"entry [{row}, {column}]"


def _cells(source: Any) -> NDArray[Any]:
    if isinstance(source, str | os.PathLike | Mapping):
        source = mt.read(source, header=False)
    if isinstance(source, mt.Table) or hasattr(source, "iloc"):
        table = mt.read(source)
        return np.array([table.optional_numbers(name) for name in table.header], dtype=object).T
    if isinstance(source, np.ndarray):
        if source.ndim != 2:
            raise mt.InputError(f"expected rows and columns, not an array of shape {source.shape}")
        if type(source) is np.ndarray and (source.dtype == np.float64 or source.dtype.kind in "iu"):
            return source
        # Cell by cell, so that masks are seen and a float32 keeps the digits that it prints.
        source = np.ma.array(np.asarray(source), mask=np.ma.getmask(source))
        source = [[None if cell is np.ma.masked else cell for cell in row] for row in source]
    rows = fields.listed(source, "rows")
    for number, row in enumerate(rows):
        with fields.located(f"row {number}"):
            rows[number] = fields.listed(row, "numbers")
        if len(rows[number]) != len(rows[0]):
            raise mt.InputError(
                f"it is ragged: row {number} has {len(rows[number])} entries, and row 0 has "
                f"{len(rows[0])}"
            )
    shape = len(rows), len(rows[0]) if rows else 0
    return np.fromiter((cell for row in rows for cell in row), dtype=object).reshape(shape)


def _narrowed(cells: NDArray[Any]) -> NDArray[Any]:
    """Python's own numbers as floats, where those lose nothing."""
    types = set(map(type, cells.flat))
    if np.ndarray in types:
        raise mt.InputError("an entry is an array, not a number")
    if types <= {int, float, np.float64, type(None)}:
        try:
            floats = cells.astype(float)
        except OverflowError:
            return cells
        if int not in types or not (np.abs(floats) >= 2**53).any():
            return floats
    return cells

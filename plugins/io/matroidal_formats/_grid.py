"""Rows of cells: what delimited text and workbooks have in common."""

from collections.abc import Sequence
from itertools import accumulate, islice
from typing import Any

import attrs

import matroidal as mt

_ROWS_SEARCHED = 100


@attrs.frozen
class Grid:
    """Rows of cells in one flat list, which takes far less time and memory than a list each."""

    cells: Any
    """A list, or `PackedTexts`."""
    width: int
    lines: Sequence[int]
    """For each row, its number in the file."""
    lengths: Sequence[int] = ()
    """How many cells each row had before it was filled up, if they differ."""

    @classmethod
    def of(cls, cells: list[Any], lengths: Sequence[int], lines: Sequence[int]) -> "Grid":
        """Rows of any lengths, one after the other, filled up with empty cells."""
        width = max(lengths, default=0)
        mt.DataFile.check_size(len(lengths), width)
        if len(cells) == width * len(lengths):
            return cls(cells, width, lines)
        filled: list[Any] = []
        for stop, length in zip(accumulate(lengths), lengths, strict=True):
            filled += cells[stop - length : stop]
            filled += [""] * (width - length)
        return cls(filled, width, lines, lengths)

    def row(self, position: int) -> list[Any]:
        return list(self.cells[position * self.width : (position + 1) * self.width])

    def columns(self, start: int = 0) -> list[list[Any]]:
        """The columns, from some row on."""
        return [self.cells[start * self.width + each :: self.width] for each in range(self.width)]

    def top(self) -> dict[int, list[str]]:
        """The first rows that are not empty, as text, by position."""
        rows = ((at, [str(cell).strip() for cell in self.row(at)]) for at in range(len(self.lines)))
        return dict(islice(((at, row) for at, row in rows if any(row)), _ROWS_SEARCHED))

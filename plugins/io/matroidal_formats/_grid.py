"""From rows of cells to a table: what delimited text and workbooks have in common."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, compress, islice
from typing import Any

import attrs

import matroidal as mt
from matroidal.fields import quoted

_ROWS_SEARCHED = 100


@attrs.frozen
class Grid:
    """Rows of cells in one flat list, which takes far less time and memory than a list each."""

    cells: list[Any]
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
        return self.cells[position * self.width : (position + 1) * self.width]

    def columns(self, start: int = 0) -> list[list[Any]]:
        """The columns, from some row on."""
        return [self.cells[start * self.width + each :: self.width] for each in range(self.width)]

    def top(self) -> dict[int, list[str]]:
        """The first rows that are not empty, as text, by position."""
        rows = ((at, [str(cell).strip() for cell in self.row(at)]) for at in range(len(self.lines)))
        return dict(islice(((at, row) for at, row in rows if any(row)), _ROWS_SEARCHED))


def header_position(file: mt.DataFile, top: dict[int, list[str]]) -> int | None:
    """Which of the first rows is the header, below any title; None if there are only numbers."""
    filled = {position: sum(map(bool, row)) for position, row in top.items()}
    numbers = {position: sum(map(file.is_number, row)) for position, row in top.items()}
    counts = Counter(filled.values())
    usual = max(counts, key=lambda count: (counts[count] * count, count))
    # The header stands no lower than the first full row with a number in it.
    full = [at for at in top if filled[at] >= usual]
    last = next((at for at in full if numbers[at]), full[0])
    candidates = [at for at in top if at <= last and 2 * filled[at] >= usual]
    named = [at for at in candidates if file.names_ends(top[at])]
    wordy = [at for at in candidates if not numbers[at]]
    if not named and not wordy:
        return None if numbers[last] == filled[last] else last
    # A row such as "u,v,5" is a link, if a header stands above it.
    best = [at for at in named if not numbers[at]] or [at for at in wordy if filled[at] >= usual]
    return max(best or named or wordy, key=lambda at: min(filled[at], usual))


def as_table(file: mt.DataFile, grid: Grid, source: str, delimiter: str | None = None) -> mt.Table:
    """The table in a grid, without its title, empty rows and empty unnamed columns."""
    numbered = [str(column + 1) for column in range(grid.width)]
    if not file.header:
        return mt.Table(source, numbered, grid.columns(), grid.lines, delimiter=delimiter)
    top = grid.top()
    if not top:
        raise mt.InputError("the table is empty")
    position, notes, ends = header_position(file, top), [], None
    if position is None:
        header = numbered
        start = next(at for at, row in top.items() if all(map(file.is_number, filter(None, row))))
        ends = ("1", "2") if grid.width > 1 else None
        notes.append(f"{source} has no header, so its columns are called 1, 2, ….")
    else:
        header, start = top[position], position + 1
        _refuse_overflow(grid, position, delimiter)
    if (first := start if position is None else position) > min(top):
        notes.append(f"{source}: what stands above row {grid.lines[first]} was taken as a title.")
    columns, lines = _without_empty_rows(grid.columns(start), grid.lines[start:])
    used = [
        bool(name) or any(map(_is_filled, cells))
        for name, cells in zip(header, columns, strict=True)
    ]
    header, columns = list(compress(header, used)), list(compress(columns, used))
    return mt.Table(source, header, columns, lines, notes=notes, ends=ends, delimiter=delimiter)


def _is_filled(cell: Any) -> bool:
    return not isinstance(cell, str) or bool(cell.strip())


def _without_empty_rows(
    columns: list[list[Any]], lines: Sequence[int]
) -> tuple[list[list[Any]], Sequence[int]]:
    empty: Sequence[int] = range(len(lines))
    for cells in columns:
        empty = [row for row in empty if type(cell := cells[row]) is str and not cell.strip()]
    if not empty:
        return columns, lines
    kept = [True] * len(lines)
    for row in empty:
        kept[row] = False
    return [list(compress(cells, kept)) for cells in columns], list(compress(lines, kept))


def _refuse_overflow(grid: Grid, position: int, delimiter: str | None) -> None:
    """A row longer than the header may mean that a delimiter in one cell has shifted the others."""
    if not grid.lengths or grid.lengths[position] == grid.width:
        return
    named = max(column for column, name in enumerate(grid.row(position)) if _is_filled(name)) + 1
    rows, length = range(position + 1, len(grid.lines)), grid.lengths[position]
    # Where the last column may be empty, a shifted row ends in an empty cell too.
    regular = (grid.row(at) for at in rows if grid.lengths[at] == length)
    has_gaps = length == named and any(any(row) and not row[named - 1] for row in regular)
    for at in rows:
        if grid.lengths[at] > length and any(map(_is_filled, grid.row(at)[named - has_gaps :])):
            raise mt.InputError(
                f"row {grid.lines[at]} has {grid.lengths[at]} cells, but the header has {length}; "
                f"a cell that holds {quoted(delimiter)} needs quotes around it"
            )

"""Finding the table in a grid: its title, its header and its rows."""

from collections import Counter
from collections.abc import Sequence
from itertools import compress
from typing import Any

import attrs

import matroidal as mt
from matroidal.fields import quoted, spelled
from matroidal.toolkit import PackedTexts
from matroidal_formats._grid import Grid
from matroidal_formats._matrix import matrix_table

_PLACES = {"wkt", "geometry", "geom", "lat", "latitude", "northing"}


def header_position(file: mt.DataFile, top: dict[int, list[str]]) -> int | None:
    """Which of the first rows is the header, below any title; None if there is none."""
    filled = {position: sum(map(bool, row)) for position, row in top.items()}
    numbers = {position: sum(map(file.is_number, row)) for position, row in top.items()}
    counts = Counter(filled.values())
    usual = max(counts, key=lambda count: (counts[count] * count, count))
    # The header stands no lower than the first full row with a number in it.
    full = [at for at in top if filled[at] >= usual]
    last = next((at for at in full if numbers[at]), full[0])
    candidates = [at for at in top if at <= last and 2 * filled[at] >= usual]
    named = [at for at in candidates if numbers[at] < filled[at] and file.names_ends(top[at])]
    wordy = [at for at in candidates if not numbers[at]]
    if not named and not wordy:
        return None if numbers[last] == filled[last] or _is_a_link(file, top, last) else last
    # A row such as "u,v,5" is a link, if a header stands above it.
    best = [at for at in named if not numbers[at]] or [at for at in wordy if filled[at] >= usual]
    found = max(
        best or named or wordy,
        key=lambda at: (min(filled[at], usual), not _PLACES.isdisjoint(map(str.casefold, top[at]))),
    )
    return None if numbers[found] and _is_a_link(file, top, found) else found


def _is_a_link(file: mt.DataFile, top: dict[int, list[str]], position: int) -> bool:
    """Whether a row with numbers in it is like those below, and not a header with years."""
    row = top[position]
    words = {cell for cell in row if cell and not file.is_number(cell)}
    if file.ends and all(end.isdigit() and end not in row for end in file.ends):
        return True
    if _is_surely_a_header(file, row):
        return False
    if file.for_vertices and len(words) == 1 and all(map(file.is_number, filter(None, row[1:]))):
        return True
    return any(not words.isdisjoint(top[at]) for at in top if at > position)


def _is_surely_a_header(file: mt.DataFile, row: list[str]) -> bool:
    """Whether a row has the usual names of ends. Single letters may as well be vertices."""
    has_words = any(len(cell) > 1 and not file.is_number(cell) for cell in row)
    return has_words and attrs.evolve(file, ends=None).names_ends(row)


def as_table(file: mt.DataFile, grid: Grid, source: str, delimiter: str | None = None) -> mt.Table:
    """The table in a grid, without its title, empty rows and empty unnamed columns."""
    numbered = [str(column + 1) for column in range(grid.width)]
    if not file.header:
        return mt.Table(source, numbered, grid.columns(), grid.lines, delimiter=delimiter)
    top = grid.top()
    if not top:
        raise mt.InputError("the table is empty")
    if not file.ends and (matrix := matrix_table(file, grid, source, delimiter)) is not None:
        return matrix
    position = None if file.no_header else header_position(file, top)
    notes = []
    if position is None:
        header = numbered
        first = start = _first_link(file, top)
        notes.append(f"{source} has no header, so its columns are called 1, 2, ….")
    else:
        header = _with_row_names(grid, position, top[position], delimiter)
        first, start = position, position + 1
        is_own = header[:2] == numbered[:2]  # As we write a list that had no header.
        if any(map(file.is_number, header)) and not (is_own or _is_surely_a_header(file, header)):
            notes.append(
                f"{source}: row {grid.lines[position]} was taken as the header, though it holds a "
                f"number; if it is none, give {spelled('no_header', True)}."
            )
    if first > min(top):
        notes.append(f"{source}: what stands above row {grid.lines[first]} was taken as a title.")
    columns, lines = _without_empty_rows(grid.columns(start), grid.lines[start:])
    if position is None:
        notes += _counts_taken_as_link(source, top[start], lines)
    used = [
        bool(name) or any(map(_is_filled, cells))
        for name, cells in zip(header, columns, strict=True)
    ]
    header, columns = list(compress(header, used)), list(compress(columns, used))
    # Whoever takes the first link for a header names the ends by its cells.
    named = zip(top[start], numbered, strict=True) if position is None else ()
    aliases = {cell: number for cell, number in named if cell in (file.ends or ())}
    return mt.Table(
        source, header, columns, lines, notes=notes, aliases=aliases, delimiter=delimiter
    )


def _first_link(file: mt.DataFile, top: dict[int, list[str]]) -> int:
    """Where a list without a header starts: below any title, and any short line of counts."""
    filled = {at: [cell for cell in row if cell] for at, row in top.items()}
    widths = Counter(map(len, filled.values()))
    usual = max(widths, key=lambda width: (widths[width], width))
    start = next(at for at, row in filled.items() if len(row) >= usual or _is_data(file, row))
    row = filled[start]
    is_short = len(row) < usual and widths[len(row)] == 1 and len(filled) > 1
    if is_short and len(row) <= 2 and all(map(str.isdigit, row)):
        return next((at for at in top if at > start), start)
    return start


def _is_data(file: mt.DataFile, row: list[str]) -> bool:
    return all(map(file.is_number, row)) or (file.no_header and len(row) > 1)


def _counts_taken_as_link(source: str, row: list[str], lines: Sequence[int]) -> list[str]:
    """A note where the first link could also be the numbers of vertices and links."""
    is_counts = len(row) == 2 or (len(row) == 3 and row[0] == row[1])
    if not is_counts or row[-1] != str(len(lines) - 1) or not row[0].isdigit():
        return []
    return [
        f"{source}: row {lines[0]} was read as a link. If it counts the vertices and links, "
        "put # before it."
    ]


def _with_row_names(
    grid: Grid, position: int, header: list[str], delimiter: str | None
) -> list[str]:
    """The header, moved right where R has left out the name of the column that names the rows."""
    if grid.lengths and grid.lengths[position] == grid.width - 1:
        rows = [at for at in range(position + 1, len(grid.lines)) if grid.lengths[at]]
        first, last = ([grid.row(at)[side] for at in rows] for side in (0, -1))
        is_full = all(grid.lengths[at] == grid.width for at in rows) and all(last)
        is_counted = first == [str(row) for row in range(1, len(rows) + 1)]
        # A decimal comma in every row makes rows as long, but they would hardly count 1, 2, 3, ….
        is_named = is_counted or (delimiter != "," and all(map(str.isdigit, first)))
        is_doubtful = delimiter == "," and any(grid.row(at)[1].isdigit() for at in rows)
        if is_full and is_named and not is_doubtful and len(set(first)) == len(rows) > 1:
            return ["row", *header[:-1]]
    _refuse_overflow(grid, position, delimiter)
    return header


def _is_filled(cell: Any) -> bool:
    return not isinstance(cell, str) or bool(cell.strip())


def _without_empty_rows(
    columns: list[Any], lines: Sequence[int]
) -> tuple[list[list[Any]], Sequence[int]]:
    empty: Sequence[int] = range(len(lines))
    if packed := [cells for cells in columns if isinstance(cells, PackedTexts)]:
        empty = sorted(set.intersection(*(set(cells.maybe_blank()) for cells in packed[:8])))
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

"""A square table of distances as a list of links."""

import contextlib
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal.fields import quoted, spelled
from matroidal_formats._grid import Grid
from matroidal_formats._keyed_lines import cost_aliases

_NO_LINK = {"", "-", "–", "—", "x", "inf", "infinity", "∞", "na", "nan", "n/a"}
_ZERO = re.compile(r"[-+]?(?=[.,]?0)0*+[.,]?0*+(?:e[-+]?\d++)?")
_TITLE_ROWS = 10


def matrix_table(
    file: mt.DataFile, grid: Grid, source: str, delimiter: str | None, *, is_sure: bool = False
) -> mt.Table | None:
    """The links of a grid that is a matrix, or None. Unless `is_sure`, a bare one must look it."""
    if grid.width < 2 or len(grid.lines) > 3 * grid.width + 1000:
        return None
    rows = {at: list(map(_text, grid.row(at))) for at in range(len(grid.lines))}
    rows = {at: row for at, row in rows.items() if any(row)}
    margin = next((c for c in range(grid.width) if any(row[c] for row in rows.values())), 0)
    positions = list(rows)
    texts = [row[margin:] for row in rows.values()]
    for start in range(min(_TITLE_ROWS, len(texts))):
        found = _labelled(file, _names_first(file, texts[start:])) or _bare(
            file, texts[start:], is_sure
        )
        if found is not None:
            names, square = found
            lines = [grid.lines[at] for at in positions[-len(names) :]]
            return _links(file, f"{source} (a distance matrix)", names, square, lines, delimiter)
        if 2 * sum(map(bool, texts[start])) > len(texts[start]):
            break  # So full a row is no title.
    return None


def _text(cell: Any) -> str:
    return str(cell).strip()


def _trimmed(row: list[str]) -> list[str]:
    return row[: max((at + 1 for at, cell in enumerate(row) if cell), default=0)]


def _are_entries(file: mt.DataFile, rows: list[list[str]]) -> bool:
    cells = {cell for row in rows for cell in row}
    return all(cell.casefold() in _NO_LINK or file.is_number(cell) for cell in cells)


def _names_first(file: mt.DataFile, rows: list[list[str]]) -> list[list[str]]:
    """The rows with the column of their names in front, and without any column of remarks."""
    header = list(map(_folded, rows[0]))
    columns = list(zip(*rows[1:], strict=True))
    wordy = [at for at, cells in enumerate(columns) if not any(map(file.is_number, cells))]
    on_top = set(header) - {""}
    for named in wordy:
        names = set(map(_folded, columns[named]))
        if names <= on_top and header[named] not in names:
            skipped = {at for at in wordy if header[at] not in names}
            order = [named, *(at for at in range(len(header)) if at not in skipped)]
            return [[row[at] for at in order] for row in rows]
    return rows


def _labelled(file: mt.DataFile, rows: list[list[str]]) -> tuple[list[str], list[list[str]]] | None:
    """The names and entries of a matrix whose first row and first column have the same names."""
    header = _trimmed(rows[0])
    names = [row[0] for row in rows[1:]]
    size = len(names)
    # R leaves out the corner, so that its names stand one column too far left.
    lacks_corner = (
        len(header) == size < len(rows[0]) and header[0] and any(row[size] for row in rows[1:])
    )
    above = header if lacks_corner else header[1:]
    in_front = names
    if set(above) != set(names):
        above, in_front = list(map(_folded, above)), list(map(_folded, names))
    shared = set(above) & set(in_front) - {""}
    if len(shared) < 2 or 2 * len(shared) <= max(size, len(above)):
        return None
    is_whole = len(shared) == size == len(above) and not any(any(row[size + 1 :]) for row in rows)
    has_numbers = any(map(file.is_number, shared))
    if not is_whole:
        if has_numbers or len(shared) < 3:
            return None
        odd = [name for name in (*names, *header[1:]) if _folded(name) not in shared]
        fault = f"{quoted(odd[0])} is not both" if odd else "each name must be once"
        raise mt.InputError(f"it looks like a distance matrix, but {fault} a row and a column")
    column = {name: at for at, name in enumerate(above, 1)}
    square = [[row[column[name]] for name in in_front] for row in rows[1:]]
    if has_numbers and not lacks_corner and not _are_numbers_names(file, header, square):
        return None
    return (names, square) if size > 2 or _are_entries(file, square) else None


def _are_numbers_names(file: mt.DataFile, header: list[str], square: list[list[str]]) -> bool:
    """A bare symmetric matrix has the same numbers on top and in front too."""
    corner, *names = header
    if file.is_number(corner) or not all(map(str.isdigit, filter(file.is_number, names))):
        return False
    is_counted = any(names == [str(at) for at in range(s, len(names) + s)] for s in (0, 1))
    return is_counted or corner != square[0][0]


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _bare(
    file: mt.DataFile, rows: list[list[str]], is_sure: bool
) -> tuple[list[str], list[list[str]]] | None:
    """The names and entries of a square of numbers, which may have names on top or in front."""
    width = max(len(_trimmed(row)) for row in rows)
    if len(rows) == width + 1 and not any(map(file.is_number, rows[0])):
        names, square = rows[0][:width], [row[:width] for row in rows[1:]]
        if file.names_ends(names) and len(names[0]) > 1:
            return None
    elif len(rows) == width - 1 and not any(file.is_number(row[0]) for row in rows):
        names, square = [row[0] for row in rows], [row[1:width] for row in rows]
    elif len(rows) == width:
        names, square = list(map(str, range(1, width + 1))), [row[:width] for row in rows]
    else:
        return None
    if not all(names) or len(set(names)) < len(names) or not _are_entries(file, square):
        return None
    is_symmetric = square == list(map(list, zip(*square, strict=True)))
    is_triangular = not any(cell for at, row in enumerate(square) for cell in row[at + 1 :])
    if _has_empty_diagonal(square):
        looks_it = len(names) > 3 or (len(names) == 3 and (is_symmetric or is_triangular))
    else:
        looks_it = len(names) > 3 and is_symmetric
    return (names, square) if is_sure or looks_it else None


def _has_empty_diagonal(square: list[list[str]]) -> bool:
    diagonal = (row[at].casefold() for at, row in enumerate(square))
    return all(cell in _NO_LINK or _ZERO.fullmatch(cell) for cell in diagonal)


def _links(
    file: mt.DataFile,
    source: str,
    names: list[str],
    square: list[list[str]],
    lines: Sequence[int],
    delimiter: str | None,
) -> mt.Table:
    size = len(names)
    spellings = {cell: at for at, cell in enumerate({cell for row in square for cell in row})}
    spelt = np.array([[spellings[cell] for cell in row] for row in square])
    is_zero = np.array([bool(_ZERO.fullmatch(cell.casefold())) for cell in spellings])[spelt]
    is_link = np.array([cell.casefold() not in _NO_LINK for cell in spellings])[spelt]
    values: dict[object, int] = {}
    entries = np.array([values.setdefault(_value(cell), len(values)) for cell in spellings])[spelt]
    np.fill_diagonal(is_link, False)
    upper = np.triu(np.ones((size, size), dtype=bool), 1)
    for half in upper, upper.T:  # Half a matrix may be filled up with zeros.
        if (is_zero | ~is_link)[half].all():
            is_link &= ~half
    notes = []
    if (zeros := is_zero & is_link).any():
        if _zeros_are_distances(entries, zeros):
            notes.append(f"{source}: a 0 was taken as a distance; leave a cell empty for no link.")
        else:
            is_link &= ~zeros
            notes.append(f"{source}: a 0 was taken as no link, as in an adjacency matrix.")
    both = is_link & is_link.T
    if differing := np.argwhere(both & (entries != entries.T))[:1].tolist():
        one, other = (quoted(names[at]) for at in differing[0])
        notes.append(
            f"{source} is not symmetric, as between {one} and {other}; see {spelled('merge_by')}."
        )
    else:
        is_link &= ~(both & upper.T)
    file.check_size(int(is_link.sum()), 3)
    tails, heads = (side.tolist() for side in np.nonzero(is_link))
    cells = [[names[at] for at in side] for side in (tails, heads)]
    cells.append([square[tail][head] for tail, head in zip(tails, heads, strict=True)])
    return mt.Table(
        source,
        ["from", "to", "distance"],
        cells,
        [lines[tail] for tail in tails],
        notes=notes,
        ends=("from", "to"),
        vertices=mt.Vertices(names),
        aliases=cost_aliases(file, "distance"),
        delimiter=delimiter,
    )


def _value(cell: str) -> object:
    """What is the same for 3.5 and 3.50."""
    with contextlib.suppress(ArithmeticError):
        if (number := Decimal(cell)).is_finite():
            return number
    return cell


def _zeros_are_distances(entries: NDArray[np.int64], zeros: NDArray[np.bool_]) -> bool:
    """Sites at one place are equally far from every other. Zeros and ones are never distances."""
    if entries.max() < 2:
        return False
    kinds = np.unique(entries, axis=0, return_inverse=True)[1].ravel()
    tails, heads = np.nonzero(zeros)
    return bool((kinds[tails] == kinds[heads]).all())

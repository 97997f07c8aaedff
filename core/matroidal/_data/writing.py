"""Tables on their way out: typed columns, and CSV that is safe in a spreadsheet and reads back."""

import contextlib
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from matroidal._base.errors import InputError
from matroidal._data import numerals
from matroidal._data.cells import Borrowed, is_missing, values
from matroidal._io.files import PathLike, atomic_write, format_suffix

if TYPE_CHECKING:
    from matroidal._data.tables import Table

_SIGNS = "=+-@＝＋－＠"
_FORMULA = re.compile(rf"[\t\r]|\s*+[{re.escape(_SIGNS)}]")
# Where lists are separated by semicolons, a spreadsheet starts a cell after one, quoted or not.
_INNER_FORMULA = re.compile(rf'(?<=[;\t\r\n])(?=[ "]*+[{re.escape(_SIGNS)}])')
_RATIO = re.compile(r"-[0-9]+/[0-9]+")
_CODE = re.compile(r"\s*+0[0-9]")
_ROWS_AT_ONCE = 1 << 16


def typed(table: "Table", column: int) -> list[Any]:
    """A column's values, with numbers for text that is all numbers and neither names nor codes."""
    name = table.header[column]
    cells = values(table.cells[column])
    is_text = all(
        is_missing(cell) or (isinstance(cell, str) and not _CODE.match(cell)) for cell in cells
    )
    if is_text and name not in table._name_columns:
        with contextlib.suppress(InputError):
            return table.optional_numbers(name)
    return [None if is_missing(cell) else cell for cell in cells]


def _portable(table: "Table", column: int) -> list[Any]:
    """A column as it is, unless only its own file shows what a number such as 1.200 means."""
    source = table.cells[column]
    cells = values(source)
    home = source.table if isinstance(source, Borrowed) else table
    if table.header[column] in table._name_columns:
        return cells
    try:
        if home.decimal is None and home.delimiter == "," and "," not in "".join(cells):
            return cells
    except TypeError:  # Some cells are no text.
        pass
    texts = [cell for cell in cells if isinstance(cell, str) and cell.strip()]
    if not texts or not all(map(numerals.is_number, texts)):
        return cells
    try:
        mark = table._decimal_mark(column)
    except InputError:
        return cells
    shown = numerals.witnesses(texts).keys()
    has_floats = any(isinstance(cell, float) for cell in cells)
    if not (shown == {None} or (has_floats and mark == numerals.COMMA)):
        return cells
    return [(isinstance(cell, str) and numerals.respelt(cell, mark)) or cell for cell in cells]


def write_csv(table: "Table", path: PathLike, *, header: bool) -> None:
    """Write a table, with tabs if the file is named .tsv."""
    with atomic_write(path) as file:
        file.writelines(csv_blocks(table, "\t" if format_suffix(path) == ".tsv" else ",", header))


def csv_blocks(table: "Table", delimiter: str = ",", header: bool = True) -> Iterator[bytes]:
    """A table as CSV in UTF-8, many rows at a time."""
    columns = [_portable(table, column) for column in range(len(table.header))]
    if header and columns:
        yield _lines([[name] for name in table.header], delimiter)
    for start in range(0, max(map(len, columns), default=0), _ROWS_AT_ONCE):
        yield _lines([cells[start : start + _ROWS_AT_ONCE] for cells in columns], delimiter)


def _lines(columns: list[list[Any]], delimiter: str) -> bytes:
    written = [_written(cells, delimiter) for cells in columns]
    lines = list(map(delimiter.join, zip(*written, strict=True)))
    if len(columns) == 1:  # An empty line would be no row at all.
        lines = [line or '""' for line in lines]
    return "\r\n".join([*lines, ""]).encode(errors="backslashreplace")


def _written(cells: list[Any], delimiter: str) -> list[str]:
    """Cells as they stand in the file. Most columns need no change, which one search shows."""
    try:
        joined = "\0".join(["", *cells])
    except TypeError:
        is_numbers = set(map(type, cells)) <= {int}
        cells = ["" if not is_numbers and is_missing(cell) else str(cell) for cell in cells]
        joined = "\0".join(["", *cells])
    starts = (f"\0{start}" for start in (*_SIGNS, " ", "#", "%"))
    if not any(mark in joined for mark in (*',;"\t\r\n', *starts)):
        return cells
    changed = {cell: _escaped(cell, delimiter) for cell in set(cells)}
    return list(map(changed.__getitem__, cells))


def _escaped(text: str, delimiter: str) -> str:
    if _FORMULA.match(text) and not (numerals.is_number(text) or _RATIO.fullmatch(text)):
        text = f"'{text}"
    text = _INNER_FORMULA.sub("'", text)
    # Unquoted, a row that starts with # would be read as a comment.
    if text.lstrip().startswith(("#", "%")) or any(mark in text for mark in (delimiter, *'"\r\n')):
        return '"' + text.replace('"', '""') + '"'
    return text

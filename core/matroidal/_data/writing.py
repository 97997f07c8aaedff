"""Tables to CSV that is safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Sequence
from typing import Any

from matroidal._data.cells import is_missing, values
from matroidal._data.numerals import is_number
from matroidal._io.files import PathLike, atomic_write, format_suffix

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
_RATIO = re.compile(r"-[0-9]+/[0-9]+")


def write_csv(header: Sequence[str], columns: Sequence[Sequence[Any]], path: PathLike) -> None:
    """Write columns under a header, if there is one; with tabs if the file is named .tsv."""
    with atomic_write(path) as file:
        text = io.StringIO()
        writer = csv.writer(text, delimiter="\t" if format_suffix(path) == ".tsv" else ",")
        if header:
            writer.writerow(map(_defused, header))
        writer.writerows(zip(*map(_defused_column, columns), strict=True))
        file.write(text.getvalue().encode(errors="backslashreplace"))


def _defused_column(column: Sequence[Any]) -> Sequence[str]:
    cells = values(column)
    if set(map(type, cells)) <= {str} and not any(map(_FORMULA.match, set(cells))):
        return cells
    return list(map(_defused, cells))


def _defused(cell: object) -> str:
    text = cell if isinstance(cell, str) else "" if is_missing(cell) else str(cell)
    is_formula = _FORMULA.match(text) and not (is_number(text) or _RATIO.fullmatch(text))
    return f"'{text}" if is_formula else text

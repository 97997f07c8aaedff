"""How much memory a workbook would take, found before any of it is taken.

calamine lays out a sheet as a full rectangle, and copies a shared string into each cell that has
it. A failed allocation there ends the process, so a few bytes could ask for too much.
"""

import posixpath
import re
from collections import Counter
from itertools import zip_longest

import matroidal as mt
from matroidal_formats._sheets import PREFIX, column_number, sheet_parts

_ATTRIBUTE = rb"""\s++[\w:.-]++\s*+=\s*+(?:"[^"<]*+"|'[^'<]*+')"""
_REFERENCE = rb"""\sr\s*+=\s*+["']"""
_EMPTY_CELL = PREFIX + rb"c(?:" + _ATTRIBUTE + rb")*+\s*+(?:/>|></c>)"
# A table may have gaps, but a rectangle that is nearly all gaps comes of a stray cell.
_FREE_CELLS = 4_000_000
_CELLS_FOR_EACH_FILLED = 50


def check_workbook(file: mt.DataFile, parts: list[tuple[str, bytes]]) -> None:
    """Refuse what is no workbook, or one that unfolds past the limits."""
    names = {posixpath.basename(name) for name, _ in parts}
    # calamine goes by content, and would read the other formats past these checks.
    if "workbook.xml" not in names or names & {"content.xml", "workbook.bin"}:
        raise mt.InputError("this archive is no .xlsx workbook; save it as one")
    sizes: list[int] = []
    for _, part in parts:
        if b"<!ENTITY" in part:
            raise mt.InputError("a workbook that declares XML entities is refused")
        for count in re.findall(rb"""uniqueCount\s*+=\s*+["']\+?0*(\d{1,20})""", part):
            file.check_size(int(count), 1)
        if re.search(PREFIX + rb"sst[\s>]", part):
            strings = re.split(PREFIX + rb"si[\s>/]", part)[1:]
            sizes = list(map(max, zip_longest(sizes, map(len, strings), fillvalue=0)))
    # Several sheets may name one part, and each is laid out.
    uses = Counter(part if part in names else "" for _, part in sheet_parts(parts))
    cells = filled = text = 0
    for name, sheet in parts:
        if b"sheetData" in sheet:
            times = max(1, uses[posixpath.basename(name)] + uses[""])
            height, width = _extent(sheet)
            file.check_size(height, width)
            cells += times * height * width
            filled += sheet.count(b"c>")
            text += times * _shared_text(sheet, sizes) + (times - 1) * len(sheet)
            if cells > _FREE_CELLS + _CELLS_FOR_EACH_FILLED * filled:
                raise mt.InputError(
                    f"a sheet reaches to row {height:,} and column {width:,}, which is past the "
                    "limit for so few filled cells; clear what stands far from the table"
                )
    file.check_cells(cells)
    file.check_unpacked(text)


def _extent(sheet: bytes) -> tuple[int, int]:
    """Upper bounds on the rows and columns of a sheet's filled cells."""
    # A row or cell that does not say where it is follows the one before it.
    unplaced = rb"(?=[\s>/])(?!(?:" + _ATTRIBUTE + rb")*?\s++r\s*+=)"
    cell = re.compile(PREFIX + b"c" + unplaced)
    has_unplaced = cell.search(sheet)
    if not has_unplaced:  # Then formatting alone, of a cell or a row, takes no room.
        sheet = re.sub(_EMPTY_CELL, b"", sheet)
    letters = rb"[A-Za-z$]*+" if has_unplaced else rb"[A-Za-z$]++"
    rows = set(re.findall(_REFERENCE + letters + rb"0*+(\d{1,20})", sheet))
    columns = set(re.findall(_REFERENCE + rb"\$?([A-Za-z]{1,20})", sheet))
    height = max(map(int, rows), default=0)
    width = max(map(column_number, columns), default=0)
    if has_unplaced:
        height += len(re.findall(PREFIX + b"row" + unplaced, sheet))
        row_end = rb"</(?:[\w.-]++:)?row\s*+>"
        width += max(len(cell.findall(row)) for row in re.split(row_end, sheet))
    return height, width


def _shared_text(sheet: bytes, sizes: list[int]) -> int:
    """An upper bound on the text that a sheet's cells take from the shared strings."""
    uses = Counter(
        re.findall(rb"""t\s*+=\s*+["']s["'](?:[^<>]{0,200}+><[\w.:-]*v>(\d{1,9})<)?""", sheet)
    )
    longest = max(sizes, default=0)
    return sum(
        count * (sizes[int(index)] if index and int(index) < len(sizes) else longest)
        for index, count in uses.items()
    )

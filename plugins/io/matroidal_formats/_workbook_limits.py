"""How much memory a workbook would take, found before any of it is taken.

calamine lays out a sheet as a full rectangle, and copies a shared string into each cell that has
it. A failed allocation there ends the process, so a few bytes could ask for too much.
"""

import io
import re
import zipfile
import zlib
from collections import Counter
from itertools import zip_longest

import matroidal as mt

_PREFIX = rb"<(?:[\w.-]++:)?"
_ATTRIBUTE = rb"""\s++[\w:.-]++\s*+=\s*+(?:"[^"<]*+"|'[^'<]*+')"""
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def check_workbook(file: mt.DataFile) -> None:
    """Refuse what is no workbook, or one that unfolds past the limits."""
    parts = _parts(file)
    if not any(name.lower().endswith("workbook.xml") for name in parts):
        raise mt.InputError("this archive is no .xlsx workbook")
    sizes: list[int] = []
    for part in parts.values():
        if b"<!ENTITY" in part:
            raise mt.InputError("a workbook that declares XML entities is refused")
        for count in re.findall(rb"""uniqueCount\s*=\s*["']\+?0*(\d{1,20})""", part):
            file.check_size(int(count), 1)
        if re.search(_PREFIX + rb"sst[\s>]", part):
            strings = re.split(_PREFIX + rb"si[\s>/]", part)[1:]
            sizes = list(map(max, zip_longest(sizes, map(len, strings), fillvalue=0)))
    cells = text = 0
    for sheet in (part for part in parts.values() if b"sheetData" in part):
        height, width = _extent(sheet)
        file.check_size(height, width)
        cells += height * width
        text += _shared_text(sheet, sizes)
    file.check_cells(cells)
    file.check_unpacked(text)


def _parts(file: mt.DataFile) -> dict[str, bytes]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(file.data))
        entries = archive.infolist()
        file.check_unpacked(sum(entry.file_size for entry in entries))
        parts = {}
        for number, entry in enumerate(entries):
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("it is packed in an unusual way")
            # calamine would unpack all of an entry that understates its size; one byte shows it.
            entry.file_size += 1
            with archive.open(entry) as part:
                parts[f"{number} {entry.filename}"] = content = part.read(entry.file_size)
            if len(content) >= entry.file_size:
                raise zipfile.BadZipFile("a part is larger than it declares")
    except mt.InputError:
        raise
    except _DAMAGE as error:
        raise mt.InputError(
            f"not an .xlsx workbook, or a damaged or locked one ({error})"
        ) from None
    return parts


def _extent(sheet: bytes) -> tuple[int, int]:
    """Upper bounds on the rows and columns of a sheet's cells."""
    reference = rb"""\sr\s*+=\s*+["']"""
    rows = set(re.findall(reference + rb"[A-Za-z$]*+0*+(\d{1,20})", sheet))
    height = max(map(int, rows), default=0)
    width = max(
        map(_column, set(re.findall(reference + rb"\$?([A-Za-z]{1,20})", sheet))), default=0
    )
    # A row or cell that does not say where it is follows the one before it.
    unplaced = rb"(?=[\s>/])(?!(?:" + _ATTRIBUTE + rb")*?\s++r\s*+=)"
    height += len(re.findall(_PREFIX + b"row" + unplaced, sheet))
    cell = re.compile(_PREFIX + b"c" + unplaced)
    if cell.search(sheet):
        width += max(len(cell.findall(row)) for row in re.split(rb"</(?:[\w.-]++:)?row\s*>", sheet))
    return height, width


def _column(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number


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

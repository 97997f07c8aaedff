"""What calamine does not tell of a workbook's sheets: their parts, merged cells and hidden rows."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator

import matroidal as mt

PREFIX = rb"<(?:[\w.-]{1,40}+:)?"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
_MERGED = PREFIX + rb"""mergeCell\s++ref\s*+=\s*+["']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})"""


def unpacked_parts(file: mt.DataFile) -> list[tuple[str, bytes]]:
    """The name and content of each part of a workbook, within the limits."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(file.data))
        entries = archive.infolist()
        file.check_unpacked(sum(entry.file_size for entry in entries))
        parts = []
        for entry in entries:
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("it is packed in an unusual way")
            # calamine would unpack all of an entry that understates its size; one byte shows it.
            entry.file_size += 1
            with archive.open(entry) as part:
                content = part.read(entry.file_size)
            if len(content) >= entry.file_size:
                raise zipfile.BadZipFile("a part is larger than it declares")
            parts.append((entry.filename.lower().replace("\\", "/"), content))
    except mt.InputError:
        raise
    except _DAMAGE as error:
        raise mt.InputError(
            f"not an .xlsx workbook, or a damaged or locked one ({error})"
        ) from None
    return parts


def sheet_parts(parts: list[tuple[str, bytes]]) -> list[tuple[str, str]]:
    """Each sheet's name, and the file name of its part; empty where that is not stated."""
    targets = {
        each.get("Id"): posixpath.basename(each.get("Target", "").lower())
        for name, part in parts
        if name.endswith("workbook.xml.rels")
        for each in _tags(part, b"Relationship")
    }
    return [
        (each.get("name", ""), targets.get(each.get("id"), ""))
        for name, part in parts
        if name.endswith("workbook.xml")
        for each in _tags(part, b"sheet")
    ]


def merged_ranges(sheet: bytes) -> Iterator[tuple[range, range]]:
    """The rows and columns of each merged cell, from 0."""
    for left, top, right, bottom in re.findall(_MERGED, sheet) if b"mergeCell" in sheet else ():
        yield range(int(top) - 1, int(bottom)), range(column_number(left) - 1, column_number(right))


def hidden_rows(sheet: bytes) -> set[str]:
    """The numbers of the rows that are hidden or filtered out."""
    if not re.search(rb"""hidden\s*+=\s*+["'](?:1|true)""", sheet):
        return set()
    return {row.get("r", "") for row in _tags(sheet, b"row") if row.get("hidden") in ("1", "true")}


def column_number(letters: bytes) -> int:
    """1 for A, 27 for AA."""
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number


def _tags(part: bytes, tag: bytes) -> Iterator[dict[str, str]]:
    """The attributes of each tag of a name, without their prefixes."""
    import html

    attribute = r"""\s(?:[\w.-]++:)?(\w++)\s*+=\s*+(?:"([^"]*+)"|'([^']*+)')"""
    for text in re.findall(PREFIX + tag + rb"(?=[\s/>])[^<]*+", part):
        found = re.findall(attribute, text[:2000].decode(errors="replace"))
        yield {name: html.unescape(one or other) for name, one, other in found}

"""Telling the comment lines of delimited text from rows whose first cell starts with # or %."""

import re
from collections.abc import Callable

import attrs

import matroidal as mt

MARKED_LINE = re.compile(r"(?m)^[ \t]*+(?:[#%]|//).*+")
_MARKS = "#%/"
_QUOTED_OR_MARKED = re.compile(
    rf'{MARKED_LINE.pattern}|(?<![^,;\t| \n])"[^"]*+(?:""[^"]*+)*+(?:"|\Z)'
)
_ROWS_COMPARED = 100


@attrs.frozen
class Uncommented:
    """Text whose comment lines are empty, so that the others keep their numbers.

    Attributes:
        text: What is left.
        notes: What a person should know of the lines that were skipped or kept.
        has_doubtful_header: Whether a comment serves as the header, but may only be a remark.
    """

    text: str
    notes: tuple[str, ...] = ()
    has_doubtful_header: bool = False


def without_comments(
    file: mt.DataFile, text: str, first_line: int, split: Callable[[str], list[str]]
) -> Uncommented:
    """Empty the comment lines, but for one that is the header. `split` gives a line's cells."""
    lines = text.split("\n")
    marked = _marked_lines(text)
    if not marked:
        return Uncommented(text)
    skipped = set(marked)
    plain = [at for at, line in enumerate(lines) if at not in skipped and line.strip()]
    sample = [split(lines[at]) for at in plain[:_ROWS_COMPARED]]
    width = max(map(len, sample), default=0)
    rows = {at: split(lines[at]) for at in marked if _is_attached(lines[at])}
    rows = {
        at: row for at, row in rows.items() if len(row) == width or (len(row) > 1 and not width)
    }
    names = _marked_names(file, rows, [lines[at] for at in plain], split) if rows else []
    comments = sorted(skipped.difference(names))

    start = min([*plain[:1], *names[:1]], default=len(lines))
    leading = [at for at in comments if at < start]
    header = None
    if leading and start < len(lines) and file.header and not file.no_header:
        above = {at: split(_unmarked(lines[at])) for at in leading[-_ROWS_COMPARED:]}
        header = _header(file, above, split(lines[start]))
    is_doubtful = header is not None and not file.names_ends(split(_unmarked(lines[header])))
    for at in comments:
        lines[at] = _unmarked(lines[at]) if at == header else ""

    notes = []
    if inner := [at for at in comments if at > start]:
        more = f", as were others, {len(inner):,} in all" if len(inner) > 1 else ""
        notes.append(
            f"{file.name}: row {first_line + inner[0]} was skipped as a comment{more}. "
            "A name that starts with # or % can be put in quotes."
        )
    if names:
        mark = lines[names[0]].lstrip()[0]
        notes.append(
            f"{file.name}: row {first_line + names[0]} starts with {mark}, but was read as a row; "
            "a comment has a space after the mark."
        )
    return Uncommented("\n".join(lines), tuple(notes), is_doubtful)


def _marked_lines(text: str) -> list[int]:
    """The lines that start with a mark, outside any quoted cell."""
    marked = []
    line = position = 0
    for found in _QUOTED_OR_MARKED.finditer(text):
        if not found[0].startswith('"'):
            line += text.count("\n", position, found.start())
            position = found.start()
            marked.append(line)
    return marked


def _is_attached(line: str) -> bool:
    return bool(re.match(rf"[ \t]*+[{_MARKS}]++\S", line))


def _unmarked(line: str) -> str:
    # In "#,from,to" the mark is a name.
    return re.sub(rf"^[ \t]*+[{_MARKS}]++(?![,;|\t]) *+", "", line)


def _marked_names(
    file: mt.DataFile,
    rows: dict[int, list[str]],
    plain: list[str],
    split: Callable[[str], list[str]],
) -> list[int]:
    """Of the marked lines that are as wide as the table, those that are rows of it."""
    unmarked = [split(line)[:2] for line in plain]
    known = {cell for cells in unmarked for cell in cells}
    known.update(cell for row in rows.values() for cell in row[1:2] if cell.startswith("#"))
    last = split(plain[-1]) if plain else []
    has_numbers = any(map(file.is_number, last[1:]))

    def is_row(cells: list[str]) -> bool:
        if cells[0] in known:
            return True
        is_link_taken_out = cells[0].lstrip(_MARKS) in known
        is_prose = has_numbers and not any(map(file.is_number, cells[1:]))
        is_header = file.names_ends([cells[0].lstrip(_MARKS), *cells[1:]])
        return not (is_link_taken_out or is_prose or is_header)

    return [at for at, cells in rows.items() if is_row(cells)]


def _header(file: mt.DataFile, above: dict[int, list[str]], first_row: list[str]) -> int | None:
    """The comment that names the columns, as numpy and SNAP write one, if no row does."""
    is_data = any(map(file.is_number, first_row))
    # "a,b,5" is a link, but "from,to,2030" is a header.
    if file.names_ends(first_row) and not (is_data and len(first_row[0]) == 1):
        return None
    fitting = [
        at
        for at, names in above.items()
        if len(set(names)) == len(names) == len(first_row) and not all(map(file.is_number, names))
    ]
    if named := [at for at in fitting if file.names_ends(above[at])]:
        return named[-1]
    wordy = (at for at in reversed(fitting) if not any(map(file.is_number, above[at])))
    return next(wordy, None) if is_data else None

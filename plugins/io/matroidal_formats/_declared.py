"""The counts that a file declares, by which a cut-off file is noticed."""

import re

import attrs

import matroidal as mt
from matroidal.fields import quoted

_MOST_ISOLATED = 100_000


def declared_count(text: str, what: str) -> int:
    """The count that some text declares."""
    if not re.fullmatch(r"[0-9]{1,18}", text.strip()):
        raise mt.InputError(f"{what}: {quoted(text.strip())} is not a count")
    return int(text)


def require_count(found: int, declared: int, what: str) -> None:
    """Refuse a file that holds another number of things than it declares."""
    if found != declared:
        question = "; is it cut off?" if found < declared else ""
        raise mt.InputError(f"it declares {declared:,} {what}, but holds {found:,}{question}")


def declared_vertices(table: mt.Table, count: int) -> mt.Table:
    """A table with the vertices 1 … count, linked or not; unless its numbers have gaps."""
    linked = {text for name in table.ends or () for text in table.column(name)}
    if count <= 2 * len(table) + _MOST_ISOLATED:
        labels = list(map(str, range(1, count + 1)))
        if linked <= set(labels):
            return attrs.evolve(table, vertices=mt.Vertices(labels))
    return noting_unlinked(table, count, len(linked))


def noting_unlinked(table: mt.Table, declared: int, linked: int) -> mt.Table:
    """A table that tells of the vertices that its file declares but no link has."""
    if declared <= linked:
        return table
    return table.noted(
        f"Left out for having no link: {declared - linked:,} of {declared:,} declared vertices."
    )

"""From the rows of a table to the edges of a network."""

import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidal._base.errors import InputError, quoted
from matroidal._base.indexing import Indexing
from matroidal._data.cells import as_text, values
from matroidal._data.headers import usual_ends
from matroidal._data.network import Network
from matroidal._data.tables import Table
from matroidal._data.vertices import Vertices

# Only a number that prints as its text stands for that text: 7, but not 007.
_WHOLE = r"(?:0|-?[1-9][0-9]{0,17})"


def as_network(table: Table) -> Network:
    """The network with an edge for each row."""
    labels, ends = numbered_ends(table)
    vertices = aligned(table.vertices or Vertices(()), labels)
    notes = ([] if table.merged else _both_ways(ends, len(labels))) + _lookalikes(labels)
    if all(name in labels for name in end_columns(table)) and not table.ends:
        notes.append("The first row was taken as the header, though it names two vertices.")
    return Network(
        ends,
        _indexing(labels, "vertex", vertices.names),
        _edges(table),
        table.noted(*notes),
        vertices.coordinates,
        None if vertices.names is None else _distinct_names(vertices.names, labels),
        geographic=vertices.geographic,
    )


def end_columns(table: Table) -> tuple[str, str]:
    """The names of the two columns that hold the ends."""
    pairs = [table.ends] if table.ends else usual_ends(table.header)
    if len(pairs) == 1:
        return pairs[0]
    if pairs:
        doubt = "the ends may be " + " or ".join(" and ".join(map(quoted, p)) for p in pairs[:3])
    else:
        listed = ", ".join(map(quoted, table.header[:20]))
        doubt = f"no two columns have the usual names of ends, like 'from' and 'to', among {listed}"
    raise InputError(f"{table.source}: {doubt}; name them with --ends A B")


def numbered_ends(table: Table) -> tuple[list[str], NDArray[np.int64]]:
    """The vertices, first those that the file lists, and each row's two positions among them."""
    names = end_columns(table)
    spellings, ends = _distinct(*(table.cells[table.position(name)] for name in names))
    if table.vertices is None and set(map(type, spellings)) == {int}:
        return list(map(str, spellings)), ends
    texts = list(map(as_text, spellings))
    listed = map(as_text, table.vertices.labels) if table.vertices else ()
    labels = list(dict.fromkeys([*listed, *texts]))
    if labels != texts:
        positions = dict(zip(labels, range(len(labels)), strict=True))
        ends = np.array([positions[text] for text in texts], dtype=np.int64)[ends]
    if "" in texts:
        row, side = np.argwhere(ends == labels.index(""))[0].tolist()
        raise InputError(
            f"{table.place(row, names[side])}: the cell is empty, but a link needs two ends; "
            "remove the row if it holds totals, units or a remark"
        )
    return labels, ends


def aligned(vertices: Vertices, labels: Sequence[str]) -> Vertices:
    """What is known of some vertices, for these labels in this order."""
    coordinates, names = vertices.coordinates, vertices.names
    if coordinates is not None or names is not None:
        listed = {as_text(label): position for position, label in enumerate(vertices.labels)}
        at = [listed.get(label, -1) for label in labels]
        if coordinates is not None:
            coordinates = np.vstack([coordinates, [np.nan, np.nan]])[at]
        if names is not None:
            padded = [*map(as_text, names), ""]
            names = [padded[each] or label for each, label in zip(at, labels, strict=True)]
    return Vertices(labels, coordinates, names, vertices.geographic)


def row_labels(table: Table, column: str) -> list[str]:
    """The texts of a column that must name each row once."""
    labels, first_rows = table.texts(column), dict[str, int]()
    for row, label in enumerate(labels):
        if not label:
            raise InputError(f"{table.place(row, column)}: the cell is empty; a name is missing")
        if (first := first_rows.setdefault(label, row)) != row:
            raise InputError(
                f"{table.place(row, column)}: {quoted(label)} occurs twice, first in "
                f"{table.row_word} {quoted(table.rows[first])}"
            )
    return labels


def _distinct(tails: Any, heads: Any) -> tuple[list[Any], NDArray[np.int64]]:
    """The spellings in the order in which they occur, and the position of each end among them."""
    cells: Any
    if all(isinstance(side, np.ndarray) and side.dtype.kind == "i" for side in (tails, heads)):
        cells = np.column_stack([tails, heads]).ravel()
    else:
        cells = [None] * (2 * len(tails))
        cells[::2], cells[1::2] = values(tails), values(heads)
        if not set(map(type, cells)) <= {str}:
            cells = list(map(as_text, cells))
        if _are_whole(cells):  # On large tables arrays are several times faster than a dict.
            cells = np.fromiter(map(int, cells), np.int64, len(cells))
    first = _first_occurrences(cells)
    is_new = first == np.arange(len(cells))
    spellings = values(cells[is_new] if isinstance(cells, np.ndarray) else compress(cells, is_new))
    return spellings, (np.cumsum(is_new) - 1)[first].reshape(-1, 2)


def _first_occurrences(cells: Any) -> NDArray[np.int64]:
    size = len(cells)
    if not isinstance(cells, np.ndarray):
        return np.fromiter(map(dict[str, int]().setdefault, cells, range(size)), np.int64, size)
    if cells.min(initial=0) < 0 or cells.max(initial=0) > 4 * size:
        cells = np.unique(cells, return_inverse=True)[1]
    first = np.full(int(cells.max(initial=0)) + 1, size)
    np.minimum.at(first, cells, np.arange(size))
    return np.asarray(first[cells])


def _edges(table: Table) -> Indexing:
    if table.id is not None:
        return _indexing(row_labels(table, table.id), "element")
    return Indexing(range(len(table)) if table.numbering is None else table.numbering.tolist())


def _indexing(texts: list[str], what: str, names: Sequence[str] | None = None) -> Indexing:
    """Whole numbers if all the texts are. Either way 7, "7" and a unique name find a label."""
    counts = Counter(names or ())
    aliases: dict[Hashable, int] = {
        name: position for position, name in enumerate(names or ()) if counts[name] == 1
    }
    if _are_whole(texts):
        aliases.update(zip(texts, range(len(texts)), strict=True))
        return Indexing(list(map(int, texts)), what, aliases)
    is_whole = re.compile(_WHOLE).fullmatch
    aliases.update((int(text), position) for position, text in enumerate(texts) if is_whole(text))
    return Indexing(texts, what, aliases)


def _are_whole(texts: list[str]) -> bool:
    joined = ",".join([*texts, ""])
    return joined.count(",") == len(texts) and bool(re.fullmatch(f"(?:{_WHOLE},)*+", joined))


def _distinct_names(names: Sequence[str], labels: Sequence[str]) -> list[str]:
    counts = Counter(names)
    pairs = zip(names, labels, strict=True)
    return [name if counts[name] == 1 else f"{name} [{label}]" for name, label in pairs]


def _both_ways(ends: NDArray[np.int64], size: int) -> list[str]:
    tails, heads = ends.T
    rising, falling = tails < heads, tails > heads
    if not falling.any():
        return []
    # Sorted, a pair's last rising link stands just before its first falling one.
    up, down = tails[rising] * size + heads[rising], heads[falling] * size + tails[falling]
    keys = np.sort(np.concatenate([2 * up, 2 * down + 1]))
    count = int(np.count_nonzero(keys[:-1] ^ keys[1:] == 1))
    if not count:
        return []
    return [
        f"{count:,} {'link is' if count == 1 else 'links are'} listed in both directions. "
        "Each direction counts as a link of its own; --merge-directions makes them one."
    ]


def _lookalikes(labels: list[str]) -> list[str]:
    if _are_whole(labels):
        return []
    seen: dict[str, str] = {}
    for label in labels:
        key = " ".join(unicodedata.normalize("NFKC", label).casefold().split())
        if (other := seen.setdefault(key.removesuffix(".0").rstrip("."), label)) != label:
            return [f"{quoted(other)} and {quoted(label)} look alike, but count as two vertices."]
    return []

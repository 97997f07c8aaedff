"""The settled ends of a table's rows, and the numbering of vertices that gives them."""

from collections.abc import Sequence
from itertools import compress
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from matroidal._data.cells import as_text, values


@attrs.frozen(eq=False)
class Links:
    """Which vertices a table's rows join.

    Attributes:
        labels: The vertices: first those that the file lists, then the others as they occur.
        ends: For each row, the positions of its two ends among them.
        ids: The text that names each row, if a column does.
        origin: The columns from which all this was made.
    """

    labels: list[str]
    ends: NDArray[np.int64]
    ids: list[str] | None
    origin: Sequence[Any] = ()

    def restricted(self, kept: NDArray[np.int64]) -> "Links":
        """Some of the rows, between all the vertices."""
        ids = None if self.ids is None else [self.ids[row] for row in kept.tolist()]
        return Links(self.labels, self.ends[kept], ids)


def number_vertices(tails: Any, heads: Any) -> tuple[list[str], NDArray[np.int64]]:
    """The names in two columns as they first occur, and each row's two positions among them."""
    cells: Any
    if all(isinstance(side, np.ndarray) and side.dtype.kind == "i" for side in (tails, heads)):
        cells = np.column_stack([tails, heads]).ravel()
    else:
        cells = [None] * (2 * len(tails))
        cells[::2] = values(tails)
        cells[1::2] = values(heads)
        if not set(map(type, cells)) <= {str}:
            cells = list(map(as_text, cells))
    spellings, positions = _distinct(cells)
    names = list(map(as_text, spellings))
    if names != spellings:  # Two spellings may be one name, as "Ash" and "Ash " are.
        names, renumbered = _distinct(names)
        positions = renumbered[positions]
    return names, positions.reshape(-1, 2)


def _distinct(cells: Any) -> tuple[list[Any], NDArray[np.int64]]:
    first = _first_occurrences(cells)
    is_new = first == np.arange(len(cells))
    distinct = cells[is_new] if isinstance(cells, np.ndarray) else compress(cells, is_new.tolist())
    return values(distinct), (np.cumsum(is_new) - 1)[first]


def _first_occurrences(cells: Any) -> NDArray[np.int64]:
    size = len(cells)
    if not isinstance(cells, np.ndarray):
        return np.fromiter(map(dict[str, int]().setdefault, cells, range(size)), np.int64, size)
    if cells.min(initial=0) < 0 or cells.max(initial=0) > 4 * size:
        cells = np.unique(cells, return_inverse=True)[1]
    first = np.full(int(cells.max(initial=0)) + 1, size)
    np.minimum.at(first, cells, np.arange(size))
    return np.asarray(first[cells])

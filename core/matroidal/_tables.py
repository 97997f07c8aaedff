"""A table of named columns: what a reader makes of a file."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np
from numpy.typing import NDArray

from matroidal._costs import Costs
from matroidal._errors import InputError, located, quoted, unknown

if TYPE_CHECKING:
    from matroidal._network import Network

_YES, _NO = {"1", "true", "yes", "y", "x"}, {"0", "false", "no", "n", ""}


@attrs.frozen(eq=False)
class Table:
    """Columns of cells, with what is needed to name any cell in a message."""

    source: str
    header: Sequence[str]
    cells: Sequence[Sequence[Any]]
    rows: Sequence[Any]
    """What each row is called: its line in the file, or its edge."""
    row_word: str = "row"
    notes: Sequence[str] = ()
    """What a person should know about the file; the summary prints it."""

    def __len__(self) -> int:
        return len(self.rows)

    def place(self, row: int, column: str) -> str:
        """Where a cell is, for a message."""
        return f"{self.source}, {self.row_word} {quoted(self.rows[row])}, column {quoted(column)}"

    def column(self, name: str) -> Sequence[Any]:
        """The cells under a header."""
        if name not in self.header:
            with located(self.source):
                raise unknown("column", name, self.header)
        return self.cells[self.header.index(name)]

    def texts(self, name: str) -> list[str]:
        """A column as trimmed text; an empty cell is `""`."""
        return ["" if cell is None else str(cell).strip() for cell in self.column(name)]

    def numbers(self, name: str) -> Costs:
        """A column as exact numbers. An empty cell is an error."""
        return Costs.of(self.column(name), lambda row: self.place(row, name))

    def switches(self, name: str) -> NDArray[np.bool_]:
        """A column of yes and no."""
        words = [text.casefold() for text in self.texts(name)]
        for row, word in enumerate(words):
            if word not in _YES and word not in _NO:
                raise InputError(f"{self.place(row, name)}: {quoted(word)} is neither yes nor no")
        return np.array([word in _YES for word in words], dtype=bool)

    def network(self) -> "Network":
        """The table as a network, with an edge for each row."""
        raise NotImplementedError

    def restricted(self, kept: NDArray[np.int64]) -> "Table":
        """The table with only some of its rows."""
        rows = kept.tolist()
        cells = [[column[row] for row in rows] for column in self.cells]
        return attrs.evolve(self, cells=cells, rows=[self.rows[row] for row in rows])

    def extended(self, columns: Mapping[str, Sequence[Any]]) -> "Table":
        """The table with more columns on its right."""
        header, cells = [*self.header, *columns], [*self.cells, *columns.values()]
        return attrs.evolve(self, header=header, cells=cells)

"""Closed intervals, read from pairs, an array or a table."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

import matroidal as mt
from matroidal import fields

IntervalsLike: TypeAlias = (
    "Intervals | Sequence[Any] | ArrayLike | mt.Table | os.PathLike[str] | Mapping[str, Any]"
)
"""What a user may give: pairs of ends, an array, a data frame, a table or a file."""

_USUAL_COLUMNS = (("left", "right"), ("start", "end"), ("begin", "end"), ("start", "finish"))


@attrs.frozen(eq=False)
class Intervals:
    """Intervals whose ends compare exactly.

    Attributes:
        ends: An (n, 2) array: integer units of `scale`, or else floats, which are in the same order
            as the decimals that they print as.
        scale: The unit; None for floats.
        table: Where they came from.
    """

    ends: NDArray[Any]
    scale: mt.Scale | None = None
    table: mt.Table | None = None

    def __attrs_post_init__(self) -> None:
        if len(backwards := np.flatnonzero(self.left > self.right)):
            index = int(backwards[0])
            place = "" if self.table is None else f"{self.table.place(index)}: "
            raise mt.InputError(f"{place}interval {self.name(index)} ends before it starts")

    @classmethod
    def of(cls, source: Any) -> "Intervals":
        """From pairs, an (n, 2) array, or whatever `matroidal.read` takes."""
        if isinstance(source, Intervals):
            return source
        if isinstance(source, str | os.PathLike | Mapping | mt.Table) or hasattr(source, "iloc"):
            return cls.from_table(mt.read(source))
        flat = _flattened(source)
        if isinstance(flat, np.ndarray) and flat.dtype == np.float64 and np.isfinite(flat).all():
            return cls(flat.reshape(-1, 2))
        numbers = mt.Costs.of(flat, lambda position: f"interval {position // 2}")
        return cls(numbers.units.reshape(-1, 2), numbers.scale)

    @classmethod
    def from_table(
        cls, table: mt.Table, left: str | None = None, right: str | None = None
    ) -> "Intervals":
        """From two columns, by default those of the usual names."""
        if left is None or right is None:
            header = {name.casefold() for name in table.header}
            usual = [
                (left or one, right or other)
                for one, other in _USUAL_COLUMNS
                if (left or one in header) and (right or other in header)
            ]
            if not usual:
                options = f"{fields.spelled('left')} and {fields.spelled('right')}"
                raise mt.InputError(
                    f"{table.source}: which columns hold the ends? Call them left and right, or "
                    f"name them with {options}; there are {fields.quoted(table.header)}"
                )
            left, right = usual[0]
        lefts, rights = mt.align(table.numbers(left), table.numbers(right))
        return cls(np.column_stack([lefts.units, rights.units]), lefts.scale, table)

    def __len__(self) -> int:
        return len(self.ends)

    def __getitem__(self, index: int) -> list[mt.Number]:
        ends = self.ends[index].tolist()
        return list(ends if self.scale is None else map(self.scale.number, ends))

    @property
    def left(self) -> NDArray[Any]:
        """The left ends, for comparing."""
        return self.ends[:, 0]

    @property
    def right(self) -> NDArray[Any]:
        """The right ends, for comparing."""
        return self.ends[:, 1]

    def numbers(self, side: int) -> list[mt.Number]:
        """The left (0) or right (1) ends as the user gave them."""
        ends = self.ends[:, side]
        return ends.tolist() if self.scale is None else mt.Costs(ends, self.scale).numbers()

    def label(self, index: int) -> str:
        """What a person calls an interval: its cell in the table's `id` column, or its index."""
        if self.table is None or self.table.id is None:
            return str(index)
        return str(self.table.cells[self.table.position(self.table.id)][index]).strip()

    def name(self, index: int) -> str:
        """An interval with its ends, for a message."""
        left, right = self[index]
        return f"{index} [{left}, {right}]"


def _flattened(source: object) -> list[Any] | NDArray[Any]:
    if isinstance(source, np.ndarray) and source.shape[1:] == (2,):
        return source.flatten()
    pairs = fields.listed(source, "intervals")
    for index, pair in enumerate(pairs):
        if not isinstance(pair, list | tuple | np.ndarray) or len(pair) != 2:
            raise mt.InputError(f"interval {index} is {fields.quoted(pair)}, not [left, right]")
    flat = [end for pair in pairs for end in pair]
    types = set(map(type, flat))
    are_floats = float in types and types <= {int, float} and max(map(abs, flat)) < 2**53
    return np.array(flat, dtype=float) if are_floats else flat

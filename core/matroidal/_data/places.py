"""Where the rows of a table of vertices or sites lie."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from matroidal._base.errors import InputError
from matroidal._data.headers import first_match, is_numbered
from matroidal._data.vertices import Vertices

if TYPE_CHECKING:
    from matroidal._data.tables import Table

_LONGITUDES = ("longitude", "lon", "lng", "long")
_LATITUDES = ("latitude", "lat")
_XS = ("x", "x_coord", "easting", "point_x")
_YS = ("y", "y_coord", "northing", "point_y")
_SAMPLE = 100
_LARGEST = 1e100


def axes(header: Sequence[str]) -> tuple[str, ...]:
    """The two columns of coordinates, or none."""
    if is_numbered(header) and len(header) == 3:
        return tuple(header[1:])
    for xs, ys in (_LONGITUDES, _LATITUDES), (_XS, _YS):
        if (x := first_match(header, xs)) and (y := first_match(header, ys)):
            return x, y
    return ()


def row_places(table: "Table") -> Vertices | None:
    """A point for each row: those that the table has, or else those in its columns."""
    own = table.vertices
    if own is not None and own.coordinates is not None and len(own.labels) == len(table):
        return own
    if not (names := axes(table.header)):
        return None
    first_cells = [cell for name in names for cell in table.cells[table.position(name)][:_SAMPLE]]
    if first_cells and all(isinstance(cell, str) and cell[:1].isalpha() for cell in first_cells):
        return None  # They name the ends of links, as under "x,y,cost".
    points = np.column_stack([_floats(table, name) for name in names])
    geographic = first_match(names, _LONGITUDES) is not None
    return Vertices(range(len(table)), points, None, geographic)


def _floats(table: "Table", name: str) -> NDArray[np.float64]:
    numbers = table.optional_numbers(name)
    for row, number in enumerate(numbers):
        if number is not None and not -_LARGEST < number < _LARGEST:
            raise InputError(f"{table.place(row, name)}: too large for a coordinate")
    return np.array(numbers, dtype=float)

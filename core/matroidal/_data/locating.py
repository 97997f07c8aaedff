"""Coordinates from a table of vertices, and the distances that follow from them."""

import math
from collections.abc import Sequence

import attrs
import numpy as np

from matroidal._base.errors import InputError, quoted
from matroidal._data.cells import Gap
from matroidal._data.headers import first_match, folded
from matroidal._data.linking import aligned, numbered_ends, row_labels
from matroidal._data.tables import Table
from matroidal._data.vertices import Vertices

_KEYS = ("node", "node_id", "vertex", "id", "bus", "station", "name")
_LONGITUDES, _LATITUDES = ("longitude", "lon", "lng", "long"), ("latitude", "lat")
_XS, _YS = ("x", "x_coord", "easting"), ("y", "y_coord", "northing")


def with_nodes(table: Table, nodes: Table) -> Table:
    """A table whose vertices have the coordinates, and any names, that another table gives."""
    x, y = first_match(nodes.header, _LONGITUDES), first_match(nodes.header, _LATITUDES)
    geographic = bool(x and y)
    if not geographic:
        x, y = first_match(nodes.header, _XS), first_match(nodes.header, _YS)
    if x is None or y is None:
        raise InputError(f"{nodes.source}: expected the columns x and y, or longitude and latitude")
    labels = numbered_ends(table)[0]
    key = nodes.id or _key_column(nodes, set(labels))
    name = first_match(nodes.header, ("name", "label"))
    points = np.column_stack([_floats(nodes, x), _floats(nodes, y)])
    names = nodes.texts(name) if name and name != key else None
    vertices = aligned(Vertices(row_labels(nodes, key), points, names, geographic), labels)
    if labels and all(_unplaced(vertices)):
        raise InputError(
            f"{nodes.source}: the column {quoted(key)} names no vertex of {table.source}, such as "
            f"{quoted(labels[0])}"
        )
    if names is None and table.vertices is not None:
        vertices = attrs.evolve(vertices, names=aligned(table.vertices, labels).names)
    return attrs.evolve(table, vertices=vertices).noted(*nodes.notes)


def with_distances(table: Table, geographic: bool | None) -> Table:
    """A table with the column `distance` between each link's ends, if they have coordinates."""
    if table.vertices is None or table.vertices.coordinates is None:
        return table
    labels, ends = numbered_ends(table)
    vertices, points = aligned(table.vertices, labels), table.vertices.coordinates
    could_be_degrees = not (np.abs(points) > (360, 90)).any()
    if geographic is not None:
        vertices = attrs.evolve(vertices, geographic=geographic)
    if vertices.geographic and not could_be_degrees:
        raise InputError(
            f"{table.source}: some coordinates are no longitude and latitude; "
            "if they lie in a plane, give --coordinates planar"
        )
    distances, unplaced = vertices.distances(ends), _unplaced(vertices)
    cells: list[float | Gap] = [*vertices.rounded(distances)]
    for row in np.flatnonzero(np.isnan(distances)).tolist():
        tail, head = ends[row].tolist()
        name = (vertices.names or labels)[tail if unplaced[tail] else head]
        cells[row] = Gap(f"the vertex {quoted(name)} has no coordinates; --nodes can give them")
    name = "straight_distance" if "distance" in map(folded, table.header) else "distance"
    table = attrs.evolve(table, vertices=vertices).extended({name: cells})
    if geographic is None and not vertices.geographic and could_be_degrees and (points % 1).any():
        return table.noted(
            f"The column {quoted(name)} takes the coordinates as points in a plane; "
            "for longitude and latitude, give --coordinates geographic."
        )
    return table


def _unplaced(vertices: Vertices) -> list[bool]:
    if vertices.coordinates is None:
        return [True] * len(vertices.labels)
    return [math.isnan(x + y) for x, y in vertices.coordinates.tolist()]


def _key_column(nodes: Table, labels: set[str]) -> str:
    named = [name for key in _KEYS if (name := first_match(nodes.header, [key]))]
    return max([*named, nodes.header[0]], key=lambda name: len(labels & set(nodes.texts(name))))


def _floats(nodes: Table, name: str) -> Sequence[float]:
    floats = []
    for row, number in enumerate(nodes.optional_numbers(name)):
        if number is not None and not -1e100 < number < 1e100:
            raise InputError(f"{nodes.place(row, name)}: too large for a coordinate")
        floats.append(math.nan if number is None else float(number))
    return floats

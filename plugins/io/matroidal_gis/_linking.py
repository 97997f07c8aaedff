"""From a layer of lines to a table of links, with their ends and their lengths."""

from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal.fields import quoted, spelled
from matroidal_gis import _lines, _named_ends, _snapping, _splitting
from matroidal_gis._extra import lack, require
from matroidal_gis._lines import Ints
from matroidal_gis._systems import Floats, System

_Point = tuple[float, ...]


def links_of_lines(table: mt.Table, system: System, options: Mapping[str, Any]) -> mt.Table:
    """The links of a table that has a geometry with some lines in it."""
    snap = float(min(mt.exact(options.get("snap", 0)), 1e300))
    if snap < 0:
        raise mt.InputError(f"{spelled('snap', options['snap'])} is negative")
    called = _point_names(table)
    table = _with_named_ends(_without_points(table))
    table = _without_shapeless(table)
    given = _geometry(table)
    geometry, origins = _lines.chained(given, system, separate=table.ends is None)
    if len(geometry) > len(given):
        first = table.rows[origins[1:][np.diff(origins) == 0][0]]
        table = table.noted(f"The parts of {table.row_word} {first} do not form one line.")
    table = attrs.evolve(table, geometry=geometry if len(geometry) == len(given) else given)
    whole_lines = table

    reach = snap
    if options.get("split_lines"):
        require(spelled("split_lines", True), "shapely")
        reach = max(snap, _splitting.rounding(geometry, system))
        geometry, pieces = _splitting.split(geometry, system, reach)
        origins = origins[pieces]
    elif table.ends is None:
        table = table.noted(*_mid_way_meetings(geometry, system, snap))
    lengths = _lines.lengths(geometry, system)
    if len(geometry) > len(table):
        table = _splitting.pieces_table(table, origins, lengths)
    table = attrs.evolve(table, geometry=geometry)

    if table.ends is None:
        table = _ends_by_position(table, system, lengths, reach)
    else:
        table = _ends_by_name(table, whole_lines, origins, system, reach)
    return _with_lengths(_with_point_names(table, called), system, lengths)


def _geometry(table: mt.Table) -> mt.Geometry:
    assert table.geometry is not None
    return table.geometry


def _point_names(table: mt.Table) -> dict[_Point, str]:
    """The names that a layer's points give to their places."""
    geometry = _geometry(table)
    rows = np.flatnonzero(geometry.sizes == 1)
    if not len(rows) or table.header.count("name") != 1:
        return {}
    names = table.texts("name")
    points = geometry.points[geometry.offsets[rows]].tolist()
    return {tuple(point): names[row] for row, point in zip(rows, points, strict=True) if names[row]}


def _without_points(table: mt.Table) -> mt.Table:
    """In a layer a point is no link. In a table with end columns it only marks one."""
    geometry = _geometry(table)
    is_point = geometry.sizes == 1
    if not is_point.any():
        return table
    if table.row_word != "feature" and table.end_columns() is not None:
        nothing = mt.Geometry(np.empty((0, 2)), np.zeros(2, dtype=np.int64))
        rows = np.where(is_point, len(table), np.arange(len(table)))
        return attrs.evolve(table, geometry=_lines.stacked(geometry, nothing).restricted(rows))
    return _only(table, ~is_point, "for being points")


def _with_named_ends(table: mt.Table) -> mt.Table:
    """The table with its `ends`, if most lines have them. OpenStreetMap gives a few such tags."""
    if table.ends is not None or (ends := table.end_columns()) is None:
        return table
    table = attrs.evolve(table, ends=ends)
    is_named = _is_named(table)[_geometry(table).sizes > 1]
    if 2 * is_named.sum() > len(is_named):
        return table
    return attrs.evolve(table, ends=None).noted(
        f"Only {is_named.sum():,} of the lines have {' and '.join(map(quoted, ends))}, so lines "
        "are joined by their end points."
    )


def _is_named(table: mt.Table) -> NDArray[np.bool_]:
    if table.ends is None:
        return np.zeros(len(table), dtype=bool)
    return np.array(list(map(all, zip(*map(table.texts, table.ends), strict=True))), dtype=bool)


def _without_shapeless(table: mt.Table) -> mt.Table:
    """Named ends make a link without a line. A row of a table that lacks both is an error later."""
    if table.ends is not None and table.row_word != "feature":
        return table
    is_link = (_geometry(table).sizes > 1) | _is_named(table)
    return table if is_link.all() else _only(table, is_link, "for having no line")


def _only(table: mt.Table, is_kept: NDArray[np.bool_], reason: str) -> mt.Table:
    """Some rows, numbered afresh, without the columns that only the others fill."""
    kept = attrs.evolve(table.restricted(np.flatnonzero(is_kept)), numbering=None)
    columns = [
        column
        for column, cells in enumerate(kept.cells)
        if any(cell is not None for cell in cells)
        or kept.header[column] in (kept.id, *(kept.ends or ()))
    ]
    header, cells = ([each[column] for column in columns] for each in (kept.header, kept.cells))
    first = table.rows[int(is_kept.argmin())]
    return attrs.evolve(kept, header=header, cells=cells).noted(
        f"Left out {reason}: {len(table) - len(kept):,} of the {len(table):,} {table.row_word}s of "
        f"{table.source}, such as {table.row_word} {first}."
    )


def _mid_way_meetings(geometry: mt.Geometry, system: System, snap: float) -> list[str]:
    points = [geometry.points[_splitting.shared_points(geometry, system)]]
    if not len(points[0]) and lack("it", "shapely") is None:
        reach = max(snap, _splitting.rounding(geometry, system))
        points.append(_splitting.touches(geometry, system, reach)[2])
    if not (count := len(_lines.numbered(np.concatenate(points), system)[1])):
        return []
    places = "1 place" if count == 1 else f"{count:,} places"
    remedy = spelled("split_lines", True)
    return [
        f"Lines meet mid-way in at least {places}, and are not joined there; {remedy} joins them."
    ]


def _places(geometry: mt.Geometry, system: System, reach: float) -> tuple[Floats, Ints, int]:
    """The places at which lines end, each line's two (or −1), and how many were snapped away."""
    has_line = geometry.sizes > 1
    points = _lines.canonical(_lines.end_points(geometry)[has_line].reshape(-1, 2), system)
    numbers, first = _lines.numbered(points, system)
    count = len(first)
    if reach:
        joined = _snapping.snapped(system.cartesian(points[first]), np.bincount(numbers), reach)
        points = points[first[joined[numbers]]]
        numbers, first = _lines.numbered(points, system)
    ends = np.full((len(geometry), 2), -1)
    ends[has_line] = numbers.reshape(-1, 2)
    return points[first], ends, count - len(first)


def _label(point: list[float]) -> str:
    return f"({point[0]}, {point[1]})"


def _ends_by_position(table: mt.Table, system: System, lengths: Floats, reach: float) -> mt.Table:
    points, ends, snapped = _places(_geometry(table), system, reach)
    labels = list(map(_label, points.tolist()))
    taken = {name.casefold() for name in table.header}
    names = "source", "target"
    while not taken.isdisjoint(names):
        names = f"{names[0]}_node", f"{names[1]}_node"
    cells = [list(map(labels.__getitem__, side)) for side in ends.T.tolist()]
    notes = _snapping.near_misses(system.cartesian(points), ends, lengths)
    if snapped:
        notes.insert(0, f"Ends that were snapped to another: {snapped:,}.")
    return attrs.evolve(
        table,
        header=[*names, *table.header],
        cells=[*cells, *table.cells],
        ends=names,
        vertices=system.vertices(mt.Vertices(labels, points)),
    ).noted(*notes)


def _ends_by_name(
    table: mt.Table, whole_lines: mt.Table, origins: Ints, system: System, reach: float
) -> mt.Table:
    """Place the named vertices. An end without a name, as at a cut, goes by its position."""
    assert table.ends is not None
    labels, ends = _named_ends.numbered_ends(*map(whole_lines.texts, table.ends))
    points = _lines.end_points(_geometry(whole_lines))
    is_turned = _named_ends.runs_backwards(ends, points, system)
    ends = np.where(is_turned[:, None], ends[:, ::-1], ends)  # Now in each line's direction.
    coordinates = _named_ends.vertex_points(len(labels), ends, points)

    ends = ends[origins]
    ends[1:, 0][np.diff(origins) == 0] = -1
    ends[:-1, 1][np.diff(origins) == 0] = -1
    geometry = _geometry(table)
    is_unnamed = (ends < 0) & (geometry.sizes > 1)[:, None]
    if is_unnamed.any():
        spots, places, _ = _places(geometry, system, reach)
        vertex_at = np.full(len(spots), -1)
        is_named = (ends >= 0) & (places >= 0)
        vertex_at[places[is_named]] = ends[is_named]
        new = np.flatnonzero(vertex_at < 0)
        vertex_at[new] = len(labels) + np.arange(len(new))
        labels = [*labels, *map(_label, spots[new].tolist())]
        coordinates = np.concatenate([coordinates, spots[new]])
        ends[is_unnamed] = vertex_at[places[is_unnamed]]
        ends = np.where(is_turned[origins, None], ends[:, ::-1], ends)
        cells = list(table.cells)
        for name, side in zip(table.ends, ends.T.tolist(), strict=True):
            cells[table.position(name)] = list(map([*labels, ""].__getitem__, side))
        note = f"Ends that have no name, and are joined by their position: {is_unnamed.sum():,}."
        table = attrs.evolve(table, cells=cells).noted(note)
    return attrs.evolve(
        table, vertices=system.vertices(_merged(table.vertices, labels, coordinates))
    )


def _merged(own: mt.Vertices | None, labels: list[str], coordinates: Floats) -> mt.Vertices:
    """The vertices that a graph lists and any others, at the lines' points where it gives none."""
    found = mt.Vertices(labels, coordinates)
    if own is None:
        return found
    listed = [str(label) for label in own.labels]
    every = list(dict.fromkeys([*listed, *labels]))
    own = attrs.evolve(own, labels=listed).aligned(every)
    points = found.aligned(every).coordinates
    if own.coordinates is not None and points is not None:
        points = np.where(np.isnan(own.coordinates), points, own.coordinates)
    return attrs.evolve(own, coordinates=points)


def _with_point_names(table: mt.Table, called: Mapping[_Point, str]) -> mt.Table:
    vertices = table.vertices
    if not called or vertices is None or vertices.coordinates is None:
        return table
    names = [called.get(tuple(point), "") for point in vertices.coordinates.tolist()]
    return attrs.evolve(table, vertices=attrs.evolve(vertices, names=names))


def _with_lengths(table: mt.Table, system: System, lengths: Floats) -> mt.Table:
    """The table with the column `length`, or `line_length` if it has a length of its own."""
    assert table.ends is not None and table.vertices is not None
    if len(lacking := np.flatnonzero(np.isnan(lengths))):
        ends = [table.texts(name) for name in table.ends]
        placed = table.vertices.aligned([side[row] for row in lacking.tolist() for side in ends])
        lengths = lengths.copy()
        lengths[lacking] = placed.distances(np.arange(2 * len(lacking)).reshape(-1, 2))
    cells: list[Any] = mt.Vertices.rounded(lengths)
    for row in np.flatnonzero(np.isnan(lengths)).tolist():
        cells[row] = mt.Gap("the link has no line, and one of its ends no place")

    own = [column for column, name in enumerate(table.header) if name.casefold() == "length"]
    if not own:
        note = f"The column 'length' is measured along each line, in {system.unit}."
        return table.extended({"length": cells}).noted(note)
    given = list(table.cells[own[0]])
    is_blank = [cell is None or cell == "" for cell in given]
    header, columns = list(table.header), list(table.cells)
    if 2 * sum(is_blank) > len(table):  # A stray tag of OpenStreetMap must not stand in the way.
        header[own[0]] = "own_length"
        table = attrs.evolve(
            table, header=header, aliases={**table.aliases, "line_length": "length"}
        )
        return table.extended({"length": cells}).noted(
            f"Most lines state no length, so 'length' is measured along each, in {system.unit}; "
            "the file's column is called 'own_length' here."
        )
    if any(is_blank):
        gap = mt.Gap("the file states none; the column 'line_length' is measured along each line")
        columns[own[0]] = [
            gap if blank else cell for cell, blank in zip(given, is_blank, strict=True)
        ]
    return attrs.evolve(table, cells=columns).extended({"line_length": cells})

"""The one path that every source's geometry takes: to links, or to the places of sites."""

from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

import matroidal as mt
from matroidal.fields import located, quoted, spelled
from matroidal_gis._extra import lack
from matroidal_gis._systems import DEGREES, require_known, system_of, transformed


def placed(table: mt.Table, column: int | None, options: Mapping[str, Any]) -> mt.Table:
    """A table with what its geometry and its coordinate system say. `column` may hold shapes."""
    if "crs" in options:
        require_known(options["crs"])
    if column is not None:
        table = _with_geometry(table, column)
    geometry = table.geometry
    has_lines = geometry is not None and (geometry.sizes > 1).any()
    with located(table.source):
        if geometry is not None and has_lines and not options.get("for_vertices"):
            from matroidal_gis._linking import links_of_lines

            system = system_of(table.crs, geometry.points, options.get("coordinates"))
            links = links_of_lines(attrs.evolve(table, crs=system.crs), system, options)
            if column is not None and options.get("split_lines"):
                links = _with_pieces_in(links, table.header[column])
            return links.noted(*system.notes)
        if given := [name for name in ("split_lines", "snap") if options.get(name)]:
            raise mt.InputError(f"it has no lines, which {spelled(given[0])} needs")
    return _with_places(table, options)


def _with_geometry(table: mt.Table, column: int) -> mt.Table:
    """The table with a column's shapes. One with end columns is a network without them too."""
    name = table.header[column]
    reason = lack(f"the geometry in the column {quoted(name)}", "shapely")
    if reason is None:
        from matroidal_gis._shapes import from_shapes, parsed

        cells = list(table.cells[column])
        shapes, systems, broken = parsed(cells)
        if broken:
            reason = f"{table.place(broken[0], name)}: {quoted(cells[broken[0]])} is no WKT"
        elif len(systems) > 1:
            both = " and ".join(sorted(systems)[:2])
            reason = f"{table.source}: the column {quoted(name)} mixes {both}"
        else:
            return attrs.evolve(
                table, geometry=from_shapes(shapes), crs=table.crs or min(systems, default=None)
            )
    else:
        reason = f"{table.source}: {reason}"
    if not table.end_candidates() and table.places() is None:
        raise mt.InputError(reason)
    return table.noted(f"The geometry was left aside. {reason}.")


def _with_pieces_in(table: mt.Table, name: str) -> mt.Table:
    """The table with each link's own piece in its column of shapes."""
    from matroidal_gis._shapes import to_shapes

    assert table.geometry is not None
    cells = list(table.cells)
    column = table.header.index(name)
    shapes = to_shapes(table.geometry).tolist()
    if any(isinstance(cell, str) for cell in cells[column]):
        srid = f"SRID={table.crs[5:]};" if table.crs and table.crs.startswith("EPSG:") else ""
        shapes = [None if shape is None else srid + shape.wkt for shape in shapes]
    cells[column] = shapes
    return attrs.evolve(table, cells=cells)


def _with_places(table: mt.Table, options: Mapping[str, Any]) -> mt.Table:
    """A table whose vertices, or whose rows if they are sites, measure in their system."""
    geometry = table.geometry
    table = attrs.evolve(table, geometry=None)
    has_links = not options.get("for_vertices") and table.end_columns() is not None
    vertices = table.vertices
    crs = table.crs
    if geometry is not None and (geometry.sizes == 1).any() and not has_links:
        is_point = geometry.sizes == 1
        points = np.full((len(table), 2), np.nan)
        points[is_point] = geometry.points[geometry.offsets[:-1][is_point]]
        if options.get("for_vertices") and (geometry.sizes > 1).any():
            table, points = table.restricted(np.flatnonzero(is_point)), points[is_point]
        vertices = mt.Vertices(range(len(table)), points)
    elif vertices is None and not has_links:
        vertices = table.places()
    if vertices is None or vertices.coordinates is None:
        return table

    with located(table.source):
        points = vertices.coordinates
        crs = DEGREES if vertices.geographic else crs
        if crs is not None and (target := options.get("links_crs")) is not None:
            points, crs = transformed(points, crs, target), target
            points = np.where(np.isfinite(points), points, np.nan)
        system = system_of(crs, points, options.get("coordinates"))
    vertices = system.vertices(attrs.evolve(vertices, coordinates=points))
    return attrs.evolve(table, vertices=vertices, crs=system.crs).noted(*system.notes)

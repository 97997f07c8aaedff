"""Finding the column that holds a table's geometry."""

import re

import matroidal as mt

_WKT = re.compile(
    r"(?i)\s*+(?:SRID=\d++;)?\s*+"
    r"(?:(?:MULTI)?(?:LINESTRING|POINT)|GEOMETRYCOLLECTION)[ ZM]*+(?:\(|EMPTY)"
)
_ROWS_SEARCHED = 100


def geometry_column(table: mt.Table) -> int | None:
    """The column of WKT or of shapely's objects: that called `geometry`, or else the first."""
    found = []
    for column, (name, cells) in enumerate(zip(table.header, table.cells, strict=True)):
        # OSMnx gives a geometry only to a link that bends.
        searched = cells if re.search("(?i)geom|wkt", name) else cells[:_ROWS_SEARCHED]
        first = next(filter(_is_filled, searched), None)
        if hasattr(first, "geom_type") or (isinstance(first, str) and _WKT.match(first)):
            found.append(column)
    return min(
        found, key=lambda column: table.header[column].casefold() != "geometry", default=None
    )


def _is_filled(cell: object) -> bool:
    return bool(cell.strip()) if isinstance(cell, str) else cell is not None

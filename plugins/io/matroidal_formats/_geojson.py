"""GeoJSON lines."""

import math
from itertools import chain, pairwise
from typing import Any, TypeAlias

import attrs
import numpy as np

import matroidal as mt
from matroidal.fields import located, quoted
from matroidal_formats._records import attribute_columns, coordinate, end_names

_Point: TypeAlias = tuple[float, float]

_END_PROPERTIES = [("from", "to"), ("u", "v"), ("source", "target")]


class GeoJson(mt.Reader):
    """The lines of a GeoJSON file. They meet where their ends have one point, or one name."""

    name = "geojson"
    suffixes = (".geojson", ".json")

    def read(self, file: mt.DataFile) -> mt.Table:
        document = file.json()
        features, rows, lines, properties = _features(document), [], [], []
        names: dict[_Point, str] = {}
        for number, feature in enumerate(features):
            with located(f"feature {number}"):
                geometry, known = _mapping(feature, "geometry"), _mapping(feature, "properties")
                if geometry.get("type") in ("LineString", "MultiLineString"):
                    rows.append(number)
                    lines.append(_line(geometry))
                    properties.append({"id": feature["id"]} | known if "id" in feature else known)
                elif geometry.get("type") == "Point" and "name" in known:
                    names[_point(geometry.get("coordinates"))] = known["name"]
        if not lines:
            raise mt.InputError("no feature is a LineString")

        header, columns = attribute_columns([each.items() for each in properties])
        table = mt.Table(file.name, header, columns, rows, "feature")
        points = np.array(list(chain.from_iterable(lines)))
        geographic = _in_degrees(document) if file.geographic is None else file.geographic
        if geographic and (np.abs(points) > (360, 90)).any():
            raise mt.InputError(
                "some coordinates are no longitude and latitude; "
                "if they lie in a plane, give --coordinates planar"
            )
        table = _with_ends(table, file, lines, names, geographic)
        length = "line_length" if "length" in map(str.casefold, header) else "length"
        table = table.extended({length: _lengths(mt.Vertices((), points, None, geographic), lines)})
        if others := len(features) - len(lines):
            return table.noted(f"{others:,} of the {len(features):,} features are not lines.")
        return table


def _features(document: Any) -> list[Any]:
    kind = document.get("type") if isinstance(document, dict) else None
    if kind == "Feature":
        return [document]
    if kind != "FeatureCollection" or not isinstance(document.get("features"), list):
        raise mt.InputError("expected GeoJSON: a FeatureCollection with a list of 'features'")
    return list(document["features"])


def _mapping(feature: Any, key: str) -> dict[str, Any]:
    value = (feature.get(key) or {}) if isinstance(feature, dict) else feature
    if not isinstance(value, dict):
        raise mt.InputError(f"expected fields in {{ }}, not {quoted(value)}")
    return value


def _in_degrees(document: dict[str, Any]) -> bool:
    """GeoJSON is in longitude and latitude, but older files may name another system."""
    system = str(document.get("crs") or "CRS84")
    return any(code in system for code in ("CRS84", "4326", "4269", "4258"))


def _point(position: Any) -> _Point:
    if isinstance(position, list) and len(position) >= 2:
        x, y = coordinate(position[0]), coordinate(position[1])
        if not math.isnan(x + y):
            return x + 0.0, y + 0.0  # −0.0 is the same place as 0.0, and must print alike.
    raise mt.InputError(f"{quoted(position)} is not a position")


def _line(geometry: dict[str, Any]) -> list[_Point]:
    given = geometry.get("coordinates")
    parts = given if geometry["type"] == "MultiLineString" else [given]
    if not (isinstance(parts, list) and parts):
        raise mt.InputError("the line has no coordinates")
    if not all(isinstance(part, list) and len(part) >= 2 for part in parts):
        raise mt.InputError("a line needs two positions or more")
    paths = [list(map(_point, part)) for part in parts]
    if any(before[-1] != after[0] for before, after in pairwise(paths)):
        raise mt.InputError("its parts do not form one line; make each a feature of its own")
    return list(chain.from_iterable(paths))


def _with_ends(
    table: mt.Table,
    file: mt.DataFile,
    lines: list[list[_Point]],
    names: dict[_Point, str],
    geographic: bool,
) -> mt.Table:
    """The ends are the properties that name them, or else the lines' end points."""
    points = [line[side] for side in (0, -1) for line in lines]
    present = {name.casefold() for name in table.header}
    pairs = [file.ends, *_END_PROPERTIES] if file.ends else _END_PROPERTIES
    if ends := next((pair for pair in pairs if set(map(str.casefold, pair)) <= present), None):
        labels = [text for name in ends for text in table.texts(name)]
        table = attrs.evolve(table, ends=ends)
    else:
        labels, ends = [f"({x}, {y})" for x, y in points], end_names(table.header)
        cells = [labels[: len(lines)], labels[len(lines) :], *table.cells]
        table = attrs.evolve(table, header=[*ends, *table.header], cells=cells, ends=ends)
    places = dict(zip(labels, points, strict=True))
    called = [names.get(point, "") for point in places.values()] if names else None
    coordinates = np.array(list(places.values()))
    return attrs.evolve(table, vertices=mt.Vertices(list(places), coordinates, called, geographic))


def _lengths(points: mt.Vertices, lines: list[list[_Point]]) -> list[float]:
    stops = np.cumsum([len(line) for line in lines])
    steps = np.arange(stops[-1])
    following = steps + 1
    following[stops - 1] -= 1
    segments = points.distances(np.column_stack([steps, following]))
    return points.rounded(np.add.reduceat(segments, np.r_[0, stops[:-1]]))

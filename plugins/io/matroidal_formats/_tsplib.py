"""TSPLIB: cities, with a link between every two.

Source: Reinelt, TSPLIB 95. Its distances are defined by C code on doubles, with its own π and its
own rounding, and published optima depend on every detail of that.
"""

import re
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal.fields import located, quoted, unknown
from matroidal_formats._declared import declared_count, require_count
from matroidal_formats._keyed_lines import cost_aliases
from matroidal_formats._records import coordinate

_Floats: TypeAlias = NDArray[np.float64]
_Lines: TypeAlias = list[tuple[int, list[str]]]

_PI, _EARTH_RADIUS_KM = 3.141592, 6378.388
_LARGEST_COORDINATE = 1e15  # Beyond it doubles no longer hold every whole distance.


def _nearest(values: _Floats) -> _Floats:
    return np.floor(values + 0.5)


def _squares(one: _Floats, others: _Floats) -> _Floats:
    return np.asarray(((others - one) ** 2).sum(axis=1))


def _degrees(points: _Floats) -> _Floats:
    """From DDD.MM, degrees and minutes."""
    return np.trunc(points) + 5.0 * (points - np.trunc(points)) / 3.0


def _geographical(one: _Floats, others: _Floats) -> _Floats:
    latitude, longitude = _PI * _degrees(one) / 180.0
    latitudes, longitudes = (_PI * _degrees(others) / 180.0).T
    q1 = np.cos(longitude - longitudes)
    q2, q3 = np.cos(latitude - latitudes), np.cos(latitude + latitudes)
    cosine = (0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3)).clip(-1, 1)
    return np.asarray(np.floor(_EARTH_RADIUS_KM * np.arccos(cosine) + 1.0))


_NORMS: dict[str, Callable[[_Floats, _Floats], _Floats]] = {
    "EUC": lambda one, others: _nearest(np.sqrt(_squares(one, others))),
    "MAN": lambda one, others: _nearest(np.abs(others - one).sum(axis=1)),
    "MAX": lambda one, others: _nearest(np.abs(others - one).max(axis=1)),
}
_DISTANCES = {
    **{f"{name}_{axes}D": norm for name, norm in _NORMS.items() for axes in (2, 3)},
    "CEIL_2D": lambda one, others: np.ceil(np.sqrt(_squares(one, others))),
    "ATT": lambda one, others: np.ceil(np.sqrt(_squares(one, others) / 10.0)),
    "GEO": _geographical,
}
# By columns, one triangle of a symmetric matrix reads as the other does by rows.
_UPPER = ("UPPER_ROW", "UPPER_DIAG_ROW", "LOWER_COL", "LOWER_DIAG_COL")
_LOWER = ("LOWER_ROW", "LOWER_DIAG_ROW", "UPPER_COL", "UPPER_DIAG_COL")


class TspLib(mt.Reader):
    """The cities of a TSPLIB instance, as a complete graph with TSPLIB's own distances."""

    name = "tsplib"
    suffixes = (".tsp", ".atsp", ".vrp")

    def recognizes(self, file: mt.DataFile) -> bool:
        return bool(re.search(rb"(?m)^EDGE_WEIGHT_TYPE *:", file.data[:2000]))

    def read(self, file: mt.DataFile) -> mt.Table:
        keywords, sections = _parse(file)
        for keyword in ("DIMENSION", "EDGE_WEIGHT_TYPE"):
            if keyword not in keywords:
                raise mt.InputError(f"the keyword {keyword} is missing")
        if "EDGE_DATA_SECTION" in sections:
            raise mt.InputError("an EDGE_DATA_SECTION cannot be read; only complete graphs can")
        size = declared_count(keywords["DIMENSION"], "DIMENSION")
        kind = keywords["EDGE_WEIGHT_TYPE"]
        distances: Any
        if kind == "EXPLICIT":
            weights = [
                word for _, words in sections.get("EDGE_WEIGHT_SECTION", ()) for word in words
            ]
            tails, heads, distances = _explicit(weights, size, keywords.get("EDGE_WEIGHT_FORMAT"))
            labels, vertices = np.arange(1, size + 1), mt.Vertices(range(1, size + 1))
            if shown := sections.get("DISPLAY_DATA_SECTION") or sections.get("NODE_COORD_SECTION"):
                vertices = mt.Vertices(*_cities(shown, size, 2))
        elif kind in _DISTANCES:
            axes = 3 if kind.endswith("3D") else 2
            cities, points = _cities(sections.get("NODE_COORD_SECTION", []), size, axes)
            labels, (tails, heads) = np.array(cities, dtype=np.int64), np.triu_indices(size, 1)
            rows = (_DISTANCES[kind](points[city], points[city + 1 :]) for city in range(size))
            distances = np.concatenate([np.empty(0), *rows]).astype(np.int64)
            places = _degrees(points)[:, ::-1] if kind == "GEO" else points[:, :2]
            vertices = mt.Vertices(cities, places, geographic=kind == "GEO")
        else:
            raise unknown("EDGE_WEIGHT_TYPE", kind, ["EXPLICIT", *_DISTANCES])
        return mt.Table(
            file.name,
            ["from", "to", "distance"],
            [labels[tails], labels[heads], distances],
            range(len(tails)),
            "link",
            ends=("from", "to"),
            vertices=vertices,
            aliases=cost_aliases(file, "distance"),
        )


def _parse(file: mt.DataFile) -> tuple[dict[str, str], dict[str, _Lines]]:
    keywords: dict[str, str] = {}
    sections: dict[str, _Lines] = {}
    section: _Lines | None = None
    for line, text in enumerate(map(str.strip, file.text.split("\n")), 1):
        if text[:1].isalpha():
            keyword, *value = re.split(r"\s*+[:\s]\s*+:?\s*+", text.upper(), maxsplit=1)
            if keyword == "EOF":
                break
            section = sections.setdefault(keyword, []) if keyword.endswith("_SECTION") else None
            keywords[keyword] = "".join(value)
            if keyword == "DIMENSION":
                size = declared_count(keywords[keyword], keyword)
                with located(f"{size:,} cities, with a link between every two"):
                    file.check_size(size * (size - 1) // 2, 3)
        elif text and section is None:
            raise mt.InputError(f"line {line}: {quoted(text)} stands in no section")
        elif text and section is not None:
            section.append((line, text.split()))
    return keywords, sections


def _cities(lines: _Lines, size: int, axes: int) -> tuple[list[int], _Floats]:
    require_count(len(lines), size, "cities")
    cities: dict[int, list[float]] = {}
    for line, words in lines:
        city = declared_count(words[0], f"line {line}")
        point = list(map(coordinate, words[1 : axes + 1]))
        if len(point) < axes or not all(abs(each) < _LARGEST_COORDINATE for each in point):
            raise mt.InputError(
                f"line {line}: expected a city's number and {axes} coordinates below "
                f"{_LARGEST_COORDINATE:g}, not {quoted(' '.join(words))}"
            )
        if cities.setdefault(city, point) is not point:
            raise mt.InputError(f"line {line}: the city {city} occurs twice")
    return list(cities), np.array(list(cities.values()), dtype=float).reshape(size, axes)


def _explicit(weights: list[str], size: int, layout: str | None) -> tuple[Any, Any, list[str]]:
    """The ends and weights of the links: the pairs in rising order, as for coordinates."""
    listed = np.ones((size, size), dtype=bool)
    if layout in _UPPER or layout in _LOWER:
        listed = np.tril(listed, 0 if "DIAG" in layout else -1)
        listed = listed.T if layout in _UPPER else listed
    elif layout != "FULL_MATRIX":
        raise unknown("EDGE_WEIGHT_FORMAT", layout, ["FULL_MATRIX", *_UPPER, *_LOWER])
    require_count(len(weights), int(listed.sum()), "weights")
    matrix = np.empty((size, size), dtype=object)
    matrix[listed] = np.array(weights, dtype=object)
    matrix = matrix.T if layout in _LOWER else matrix
    tails, heads = np.triu_indices(size, 1)
    if layout == "FULL_MATRIX" and _is_asymmetric(matrix):
        tails, heads = np.nonzero(~np.eye(size, dtype=bool))
    return tails, heads, matrix[tails, heads].tolist()


def _is_asymmetric(matrix: NDArray[Any]) -> bool:
    differ = matrix != matrix.T
    pairs = zip(matrix[differ], matrix.T[differ], strict=True)
    return any(coordinate(one) != coordinate(other) for one, other in pairs)

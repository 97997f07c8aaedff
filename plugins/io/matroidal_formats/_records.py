"""From vertices and edges with attributes to a table: what the graph formats share."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np

import matroidal as mt
from matroidal.fields import quoted

_DEGREES = ("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat")
_PLANE = ("x", "y"), ("graphics.x", "graphics.y")


@attrs.frozen
class Record:
    """A vertex (with its id as `keys`) or an edge (with the ids of its ends)."""

    line: int
    keys: tuple[str, ...]
    attributes: list[tuple[str, Any]]


def attribute_columns(rows: Sequence[Iterable[tuple[str, Any]]]) -> tuple[list[str], list[Any]]:
    """A header and its columns. An attribute that a row repeats makes a second column."""
    sparse: dict[tuple[str, int], dict[int, Any]] = defaultdict(dict)
    for row, attributes in enumerate(rows):
        seen: dict[str, int] = {}
        for name, value in attributes:
            seen[name] = seen.get(name, 0) + 1
            sparse[name, seen[name]][row] = value
    mt.DataFile.check_size(len(rows), len(sparse))
    columns = [list(map(cells.get, range(len(rows)))) for cells in sparse.values()]
    return [name for name, _ in sparse], columns


def end_names(header: Sequence[str]) -> tuple[str, str]:
    """Names for the two end columns that no attribute has."""
    taken = set(header)
    ends = "source", "target"
    while not taken.isdisjoint(ends):
        ends = f"{ends[0]}_node", f"{ends[1]}_node"
    return ends


def graph_table(
    file: mt.DataFile, nodes: list[Record] | None, edges: list[Record], row_word: str = "line"
) -> mt.Table:
    """The table of a graph's edges. Vertices are told apart by their ids, not by their labels."""
    if nodes is not None:
        _require_known_ends(nodes, edges, row_word)
    header, columns = attribute_columns([edge.attributes for edge in edges])
    ends = end_names(header)
    return mt.Table(
        file.name,
        [*ends, *header],
        [*([edge.keys[side] for edge in edges] for side in (0, 1)), *columns],
        [edge.line for edge in edges],
        row_word,
        ends=ends,
        vertices=None if nodes is None else _vertices(nodes),
    )


def _require_known_ends(nodes: list[Record], edges: list[Record], row_word: str) -> None:
    ids: set[str] = set()
    for node in nodes:
        if node.keys[0] in ids:
            twice = f"the node id {quoted(node.keys[0])} occurs twice"
            raise mt.InputError(f"{row_word} {node.line}: {twice}")
        ids.add(node.keys[0])
    for edge in edges:
        for end in edge.keys:
            if end not in ids:
                raise mt.InputError(f"{row_word} {edge.line}: no node has the id {quoted(end)}")


def coordinate(value: Any) -> float:
    """A coordinate, or NaN if the value is none."""
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan
    return number if abs(number) < 1e100 else math.nan


def _vertices(nodes: list[Record]) -> mt.Vertices:
    known: list[Mapping[str, Any]] = [
        {name.casefold(): value for name, value in node.attributes} for node in nodes
    ]
    labels = [node.keys[0] for node in nodes]
    names = [each.get("label") or each.get("name") or "" for each in known]
    vertices = mt.Vertices(labels, names=names if any(names) else None)
    for axes in (*_DEGREES, *_PLANE):
        if any(each.keys() >= set(axes) for each in known):
            points = np.array([[coordinate(each.get(axis)) for axis in axes] for each in known])
            return attrs.evolve(vertices, coordinates=points, geographic=axes in _DEGREES)
    return vertices

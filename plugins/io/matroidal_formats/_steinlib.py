"""STP, the format of SteinLib."""

import re

import attrs
import numpy as np

import matroidal as mt
from matroidal.fields import quoted
from matroidal_formats._declared import declared_count, declared_vertices, require_count
from matroidal_formats._keyed_lines import KeyedLines
from matroidal_formats._records import coordinate

_COUNTS = "nodes", "edges", "arcs", "terminals"


class SteinLib(mt.Reader):
    """The graph of a SteinLib instance, with any coordinates."""

    name = "steinlib"
    suffixes = (".stp",)

    def recognizes(self, file: mt.DataFile) -> bool:
        return bool(re.match(rb"(?i)\s*(33D32945|section +(comment|graph)\s)", file.data))

    def read(self, file: mt.DataFile) -> mt.Table:
        links, points = KeyedLines(), KeyedLines()
        counts: dict[str, int] = {}
        section = None
        for line, words in enumerate(map(str.split, file.text.split("\n")), 1):
            key = words[0].lower() if words else "#"
            if section == "graph" and key in ("e", "a"):
                links.add(line, words)
            elif key in ("section", "end"):
                section = " ".join(words[1:]).lower() if key == "section" else None
            elif section == "coordinates" and key == "dd":
                points.add(line, words)
            elif section in ("graph", "terminals") and key in _COUNTS:
                counts[key] = declared_count(" ".join(words[1:]), f"line {line}")
            elif section == "graph" and key[0] != "#" and key != "obstacles":
                raise mt.InputError(f"line {line}: {quoted(' '.join(words))} is not an edge")
        if "edges" not in counts and "arcs" not in counts:
            raise mt.InputError("expected a 'SECTION Graph' that declares its 'Edges'")
        require_count(len(links), counts.get("edges", 0) + counts.get("arcs", 0), "links")
        if section is not None:
            raise mt.InputError(f"the section {quoted(section)} has no END; is the file cut off?")
        table = declared_vertices(links.links(file), counts.get("nodes", 0))
        if points:
            table = _placed(table, points.table(file, ("node", "x", "y")))
        if counts.get("terminals"):
            return table.noted(f"The terminals of {file.name} count as ordinary vertices.")
        return table


def _placed(table: mt.Table, points: mt.Table) -> mt.Table:
    unknown = np.nan, np.nan
    places = dict.fromkeys(table.vertices.labels if table.vertices else (), unknown)
    for node, x, y in zip(*points.cells[:3], strict=True):
        places[node] = coordinate(x), coordinate(y)
    return attrs.evolve(table, vertices=mt.Vertices(list(places), np.array(list(places.values()))))

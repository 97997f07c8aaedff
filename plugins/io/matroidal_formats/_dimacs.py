"""The formats of the DIMACS implementation challenges."""

import re

import matroidal as mt
from matroidal.fields import quoted
from matroidal_formats._declared import declared_count, declared_vertices, require_count
from matroidal_formats._keyed_lines import KeyedLines

_COLUMNS = {"max": ("capacity",), "min": ("lower_bound", "capacity", "cost")}


class Dimacs(mt.Reader):
    """A DIMACS graph, flow network or file of coordinates."""

    name = "dimacs"
    suffixes = (".gr", ".dimacs", ".col", ".clq", ".max", ".min", ".co")

    def recognizes(self, file: mt.DataFile) -> bool:
        return bool(
            re.match(rb"(?:\s*+c\b[^\n]*+)*+\s*+p +(sp|edge|col|max|min|tw|td|ds) +\d", file.data)
        )

    def read(self, file: mt.DataFile) -> mt.Table:
        problem: list[str] = []
        links, points = KeyedLines(), KeyedLines()
        for line, words in enumerate(map(str.split, file.text.split("\n")), 1):
            kind = words[0].lower() if words else "c"
            if kind in ("a", "e"):
                links.add(line, words)
            elif kind == "v":
                points.add(line, words)
            elif kind == "p" and not problem:
                problem = words
            elif problem[1:2] in (["tw"], ["td"], ["ds"]) and kind.isdigit():  # As PACE has them.
                links.add(line, ["e", *words])
            elif kind[0] not in "cn":
                raise mt.InputError(f"line {line}: {quoted(' '.join(words))} is not DIMACS here")
        if len(problem) == 5 and problem[3] == "co":
            require_count(len(points), declared_count(problem[4], "the p line"), "vertices")
            return points.table(file, ("node", "x", "y"))
        if len(problem) != 4:
            raise mt.InputError("expected a line such as 'p sp VERTICES ARCS'")
        vertices, count = (declared_count(word, "the p line") for word in problem[2:])
        table = links.links(file, _COLUMNS.get(problem[1].lower()))
        if problem[1].lower() in ("edge", "col") and count == 2 * len(links):
            table = table.noted(
                f"{file.name} declares twice the links that it holds. That counts both "
                "directions, unless the file is cut off."
            )
        else:
            require_count(len(links), count, "links")
        return declared_vertices(table, vertices)

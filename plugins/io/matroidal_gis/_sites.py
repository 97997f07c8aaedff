"""A table of sites as a table of candidate links."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

import matroidal as mt
from matroidal.fields import as_count, located, quoted, spelled
from matroidal_gis._systems import DEGREES, in_degrees, on_sphere, system_of
from matroidal_gis._triangulation import candidates

_NAMES = ("name", "label", "site", "place", "town", "city", "station")
_KEYS = ("id", "node", "nodeid", "siteid", "vertex", "bus", "code")


def candidate_links(sites: mt.Table, places: mt.Vertices, options: Mapping[str, Any]) -> mt.Table:
    """The links between neighbouring sites. Reading then adds their `distance`."""
    points = places.coordinates
    assert points is not None
    with located(spelled("neighbours")):
        neighbours = min(as_count(options.get("neighbours", 0)), len(sites))
    with located(sites.source):
        mt.DataFile.check_size(len(sites) * (3 + neighbours), 3)
        if sites.vertices is None:  # Its coordinates are columns, which no step has seen.
            crs = DEGREES if places.geographic else None
            system = system_of(crs, points, options.get("coordinates"))
            places = system.vertices(places)
            sites = attrs.evolve(sites, crs=system.crs)
    known = np.flatnonzero(~np.isnan(points).any(axis=1))
    space = points[known]
    if places.ground is not None and sites.crs is not None:
        space = on_sphere(in_degrees(space, sites.crs))
    elif places.geographic:
        space = on_sphere(space)
    pairs = known[candidates(space, neighbours)]

    key, labels, names = _labels(sites)
    listed = mt.Table(sites.source, ["site"], [labels], range(len(labels)))
    how = "their Delaunay triangulation" + (
        f" and each one's {neighbours:,} nearest" if neighbours else ""
    )
    named = f"named by the column {quoted(key)}" if key else "numbered from 0"
    note = (
        f"{sites.source} has only sites, {named}. The links are candidates from {how}; "
        "a plan is the best among those."
    )
    return mt.Table(
        f"the links between the sites of {sites.source}",
        ["from", "to"],
        [listed.restricted(side).cells[0] for side in pairs.T],
        range(len(pairs)),
        "link",
        (*sites.notes, note),
        ends=("from", "to"),
        vertices=attrs.evolve(places, labels=labels, names=names),
        aliases={"length": "distance"},
        crs=sites.crs,
    )


def _labels(sites: mt.Table) -> tuple[str | None, list[str], list[str] | None]:
    """The column that tells the sites apart, its texts, and any names that may repeat."""
    spelt = {re.sub(r"[\W_]", "", name.casefold()): name for name in sites.header}
    usual = [spelt[name] for name in (*_NAMES, *_KEYS) if name in spelt]
    first = sites.header[:1] if len(sites) and _is_a_word(sites.cells[:1]) else []
    called = next((spelt[name] for name in _NAMES if name in spelt), None)
    names = None if called is None else sites.texts(called)
    for column in [sites.id] if sites.id else [*usual, *first]:
        texts = sites.texts(column)
        if len(set(texts) - {""}) == len(texts):
            return column, texts, None if column == called else names
        if sites.id:
            counts = Counter(texts)
            row = next(row for row, text in enumerate(texts) if not text or counts[text] > 1)
            raise mt.InputError(f"{sites.place(row, column)}: each site needs a name of its own")
    return None, list(map(str, range(len(sites)))), names


def _is_a_word(columns: Any) -> bool:
    cell = columns[0][0] if columns else None
    return isinstance(cell, str) and "(" not in cell and not mt.DataFile.is_number(cell)

"""The pipeline: open a file, run the plugins' steps, then join, place, merge and measure."""

from collections.abc import Mapping
from typing import Any

import attrs

from matroidal._base.errors import InputError, quoted, spelled
from matroidal._data.end_columns import plausible_ends
from matroidal._data.headers import Pair, matches
from matroidal._data.joining import joined
from matroidal._data.linking import settle
from matroidal._data.locating import with_distances, with_nodes
from matroidal._data.merging import merged
from matroidal._data.opening import open_table
from matroidal._data.options import unwrapped
from matroidal._data.steps import apply_steps, asks_for_steps, link_by_steps
from matroidal._data.tables import Table
from matroidal._io.allowance import one_allowance

_OF_ONE_FILE = {
    *("ends", "id", "no_header", "format", "encoding", "delimiter", "decimal"),
    *("sheet", "layer", "crs"),
}
_OF_LINKS = {"join", "nodes", "coordinates", "merge_directions", "merge_by"}


@one_allowance()
def read(source: object, /, **options: Any) -> Table:
    """Read a data file, a pandas data frame or a networkx graph as a table.

    Args:
        source: A path, a data frame, a graph, or `{"file": path, …}` with options.
        **options: `ends`, `id`, `no_header`, `format`, `encoding`, `delimiter`, `decimal`, `sheet`,
            `layer`, `join`, `nodes`, `node_id`, `coordinates`, `crs`, `merge_directions`,
            `merge_by` and those of plugins (`snap`, `split_lines`, `neighbours`), as the flags of
            those names. `join` and `nodes` take what `source` takes, and `join` also a list of
            such. `header=False` reads a bare grid, whose empty rows are data.

    Returns:
        The table, which a structure takes as `edges`.

    Raises:
        InputError: The file cannot be read, is past a limit, or leaves open what an option settles.

    Examples:
        >>> town = read("town.csv", nodes="town-places.csv")
        >>> town.header
        ['from', 'to', 'build', 'later', 'distance']
    """
    source, options = unwrapped(source, options)
    if "node_id" in options and "nodes" not in options:
        raise InputError(f"{spelled('node_id')} needs {spelled('nodes')}")
    table = open_table(source, options)
    if options.get("header", True) and (not isinstance(source, Table) or asks_for_steps(options)):
        table = apply_steps(table, options)
    if asks_for_steps(options) or _OF_LINKS & options.keys():
        table = _linked(table, options)
    return _completed(table, options)


def with_links(table: Table) -> Table:
    """A table of links as it is, or else the links that a step makes of it, such as of sites."""
    linked = _linked(table, {})
    return table if linked is table else _completed(linked, {})


def _linked(table: Table, options: Mapping[str, Any]) -> Table:
    has_ends = table.end_candidates() and (table.ends or plausible_ends(table))
    return table if has_ends else link_by_steps(table, options)


def _completed(table: Table, options: Mapping[str, Any]) -> Table:
    """A table with what other files and its coordinates add. Its ends are settled if need be."""
    ends = table.ends
    for other in options.get("join", ()):
        table = joined(table, _second_file(other, options, ends))
    merges = options.get("merge_directions") or "merge_by" in options
    has_places = table.vertices is not None and table.vertices.coordinates is not None
    if not ("nodes" in options or merges or (has_places and table.end_candidates())):
        return table

    settled = settle(table)
    if "nodes" in options:
        settled = with_nodes(settled, _nodes_file(options, table))
    if merges:
        settled = merged(settled, options.get("merge_by", "first"))
    if options.keys() & {"nodes", "coordinates"} or not matches(table.header, "distance"):
        geographic = {"geographic": True, "planar": False}.get(options.get("coordinates", ""))
        settled = with_distances(settled, geographic)
    return settled.table


def _nodes_file(options: Mapping[str, Any], links: Table) -> Table:
    shared = {name: options[name] for name in options.keys() & {"coordinates"}}
    shared["for_vertices"] = True
    nodes = _second_file(options["nodes"], {**options, **shared})
    nodes = attrs.evolve(nodes, crs=nodes.crs or links.crs)
    if links.geometry is not None and links.crs is not None:
        shared["links_crs"] = links.crs
    nodes = apply_steps(nodes, shared)
    return open_table(nodes, {"id": options["node_id"]}) if "node_id" in options else nodes


def _second_file(given: object, first: Mapping[str, Any], ends: Pair | None = None) -> Table:
    """A file that adds to the first, and was saved in the same way unless it has own options."""
    source, options = unwrapped(given, {})
    if others := sorted(options.keys() - _OF_ONE_FILE):
        raise InputError(f"{quoted(others[0])} is an option of the first file only")
    shared = {
        name: first[name] for name in first.keys() & {"encoding", "coordinates", "for_vertices"}
    }
    table = open_table(source, shared | options, ends)
    if table.decimal is None and table.delimiter is not None:
        return attrs.evolve(table, decimal=first.get("decimal"))
    return table

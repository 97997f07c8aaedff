"""A plan as a networkx graph or a pandas data frame."""

import contextlib
import re
from typing import TYPE_CHECKING, Any

import numpy as np

from matroidal._base.errors import InputError
from matroidal._data.cells import values
from matroidal._data.headers import usual_ends
from matroidal._data.tables import Table

if TYPE_CHECKING:
    from matroidal._model.solutions import Solution

_CODE = re.compile(r"\s*0[0-9]")


def to_frame(solution: "Solution") -> Any:
    """The table of a plan as a data frame."""
    import pandas

    table = solution.to_table()
    frame = pandas.DataFrame(dict(enumerate(_columns(table))), index=range(len(table)))
    frame.columns = list(table.header)
    return frame


def to_networkx(solution: "Solution") -> Any:
    """The whole network as a multigraph, with each edge's columns and its part in the plan."""
    import networkx

    problem = solution.planned_problem()
    network = problem.network()
    if network is None:
        raise InputError(f"this {problem.name} problem is not on a network")
    graph = networkx.MultiGraph()
    graph.add_nodes_from(network.vertices.labels)
    if network.coordinates is not None:
        for vertex, point in zip(network.vertices.labels, network.coordinates, strict=True):
            if not np.isnan(point).any():
                graph.nodes[vertex]["pos"] = tuple(point.tolist())
    table = network.table
    columns = {} if table is None else dict(zip(table.header, _columns(table), strict=True))
    for added in problem.roles(solution), *(annex.columns() for annex in solution._annexes):
        columns |= {name: list(cells) for name, cells in added.items()}
    tails, heads = map(network.vertices.labels_at, network.ends.T)
    graph.add_edges_from(
        (tails[row], heads[row], label, {name: cells[row] for name, cells in columns.items()})
        for row, label in enumerate(network.edges.labels)
    )
    return graph


def _columns(table: Table) -> list[list[Any]]:
    """Each column's values: numbers where the file's text is all numbers, but never for names."""
    ends = table.ends or next(iter(usual_ends(table.header)), ())
    columns = [list(values(cells)) for cells in table.cells]
    for position, (name, cells) in enumerate(zip(table.header, columns, strict=True)):
        is_text = all(isinstance(cell, str) and not _CODE.match(cell) for cell in cells)
        if is_text and name not in (table.id, *ends):
            with contextlib.suppress(InputError):
                columns[position] = table.optional_numbers(name)
    return columns

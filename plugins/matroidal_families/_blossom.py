"""Weighted matchings in any graph: networkx's blossom algorithm, on a solver's clock."""

from collections.abc import Hashable, Iterable
from typing import Any

import matroidal as mt


def heaviest_matching(
    edges: Iterable[tuple[Hashable, Hashable, int]], run: mt.Run, *, maximum: bool = False
) -> set[tuple[Any, Any]]:
    """A matching of greatest whole weight, if asked among those with the most edges. Exact."""
    import networkx as nx

    graph = nx.Graph()
    graph.add_weighted_edges_from(edges)
    neighbors = graph.neighbors

    def neighbors_in_time(vertex: Hashable) -> Any:
        run.check()
        return neighbors(vertex)

    # The algorithm takes no callback, but it asks for neighbours at every step.
    graph.neighbors = neighbors_in_time
    return set(nx.max_weight_matching(graph, maxcardinality=maximum))

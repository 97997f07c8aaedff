"""A maximum flow under integer capacities of any size."""

import numpy as np
from scipy.sparse import csgraph, csr_array

import matroidal as mt

_LARGEST_FOR_SCIPY = 2**30  # Its flows are 32-bit.


def maximum_flow(
    tails: mt.Positions, heads: mt.Positions, capacities: mt.Units, source: int, target: int
) -> tuple[mt.Units, mt.Positions]:
    """The flow on each arc, and the source's side of a minimum cut.

    No two arcs may have the same two ends, and the target is the last vertex.
    """
    shape = target + 1, target + 1
    ends = tails.astype(np.int32), heads.astype(np.int32)
    if not len(tails):
        flow = capacities
    elif sum(capacities.tolist()) < _LARGEST_FOR_SCIPY:
        network = csr_array((capacities.astype(np.int32), ends), shape)
        found = csr_array(csgraph.maximum_flow(network, source, target).flow)
        flow = mt.as_units(found[ends])
    else:
        import networkx as nx

        arcs = list(zip(tails.tolist(), heads.tolist(), capacities.tolist(), strict=True))
        graph = nx.empty_graph(target + 1, nx.DiGraph)
        graph.add_weighted_edges_from(arcs, "capacity")
        flows = nx.maximum_flow(graph, source, target)[1]
        flow = mt.as_units([flows[tail][head] for tail, head, _ in arcs])
    is_open = np.concatenate([flow < capacities, flow > 0])
    residual = np.concatenate(ends)[is_open], np.concatenate(ends[::-1])[is_open]
    graph = csr_array((np.ones(is_open.sum()), residual), shape)
    reached = csgraph.breadth_first_order(graph, source, return_predecessors=False)
    return flow, np.sort(reached).astype(np.int64)

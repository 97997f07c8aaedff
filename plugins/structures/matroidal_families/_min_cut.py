"""Minimum cuts under integer weights ≥ 0 of any size. Each function gives one side."""

import heapq
from typing import TypeAlias

import numpy as np

import matroidal as mt

Weights: TypeAlias = dict[tuple[int, int], int]
"""The weight between each pair of adjacent vertices."""


def parting(count: int, weights: Weights, source: int, target: int) -> list[int]:
    """The side of the source in a cheapest cut between two vertices."""
    if sum(weights.values()) >= 2**30:  # scipy's flows are 32-bit.
        import networkx as nx

        graph = nx.empty_graph(count)
        graph.add_weighted_edges_from(((*pair, w) for pair, w in weights.items()), "capacity")
        return list(nx.minimum_cut(graph, source, target)[1][0])
    from scipy.sparse import csgraph, csr_array

    pairs = np.array(list(weights), dtype=np.int32).reshape(-1, 2).T
    half = csr_array((list(weights.values()), tuple(pairs)), (count, count), dtype=np.int32)
    capacity = half + half.T
    slack = capacity - csgraph.maximum_flow(capacity, source, target).flow
    return list(csgraph.breadth_first_order(slack > 0, source, return_predecessors=False))


def cheapest(count: int, weights: Weights, run: mt.Run) -> list[int]:
    """One side of a cheapest cut of a connected graph with two vertices or more.

    Nagamochi and Ibaraki, "Computing edge-connectivity in multigraphs and capacitated graphs".
    """
    around: dict[int, dict[int, int]] = {vertex: {} for vertex in range(count)}
    for (u, v), weight in weights.items():
        around[u][v] = around[v][u] = weight
    inside = {vertex: [vertex] for vertex in around}
    best, side = sum(around[0].values()), [0]
    while len(around) > 1 and best:
        run.check()
        lightest = min(around, key=lambda vertex: sum(around[vertex].values()))
        if (degree := sum(around[lightest].values())) < best:
            best, side = degree, inside[lightest]
        merged_into = _inseparable(around, best)
        merged: dict[int, dict[int, int]] = {vertex: {} for vertex in merged_into.values()}
        for vertex, u in merged_into.items():
            if vertex != u:
                inside[u] = inside[u] + inside.pop(vertex)
            for other, weight in around[vertex].items():
                if (v := merged_into[other]) != u:
                    merged[u][v] = merged[u].get(v, 0) + weight
        around = merged
    return side


def _inseparable(around: dict[int, dict[int, int]], best: int) -> dict[int, int]:
    """For each vertex, one from which no cut below `best` parts it; not always itself."""
    start = next(iter(around))
    attached, heap = dict.fromkeys(around, 0), [(0, start)]
    merged_into: dict[int, int] = {}
    anchor: dict[int, int] = {}
    # In this order, the weight that ties a vertex to those scanned bounds its connectivity.
    while heap:
        vertex = heapq.heappop(heap)[1]
        if vertex not in merged_into:
            merged_into[vertex] = anchor.get(vertex, vertex)
            for other, weight in around[vertex].items():
                if other not in merged_into:
                    attached[other] += weight
                    heapq.heappush(heap, (-attached[other], other))
                    if attached[other] >= best:
                        anchor.setdefault(other, merged_into[vertex])
    return merged_into

"""A tree decomposition, as an order in which to eliminate the vertices."""

import heapq

from matroidal_dispersion._metric import Metric


def bags(metric: Metric, widest: int) -> list[list[int]] | None:
    """For each vertex, least degree first, its bag with itself in front. None if one is too wide.

    Unlike the heuristics of networkx this gives up early, and takes O(n log n) at a fixed width.
    """
    neighbours = {v: {w for _, w in edges} - {v} for v, edges in enumerate(metric.incident)}
    heap, found = sorted((len(others), v) for v, others in neighbours.items()), []
    while heap:
        degree, vertex = heapq.heappop(heap)
        if vertex not in neighbours or degree != len(neighbours[vertex]):
            continue
        if degree > widest:
            return None
        others = neighbours.pop(vertex)
        found.append([vertex, *sorted(others)])
        for other in others:
            neighbours[other] |= others
            neighbours[other] -= {vertex, other}
            heapq.heappush(heap, (len(neighbours[other]), other))
    return found

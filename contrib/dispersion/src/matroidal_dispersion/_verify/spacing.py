"""Whether points are δ apart, by one search from all of them at once."""

import heapq
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

import matroidal as mt
from matroidal import fields


def check(
    ends: Sequence[tuple[int, int]], lengths: list[int], delta: mt.Exact, points: object
) -> int:
    """The number of points, which must lie on their edges and be δ apart.

    Give each vertex to its nearest point. A shortest path between the two closest points passes,
    on some edge, from the ground of one point to that of another; so only such borders are checked.
    """
    with fields.located("points"):
        edges, distances = _read(points, len(ends))
    distances, least = mt.align(distances, mt.Costs.of([delta]))
    unit, apart, at = distances.scale.denominator, int(least.units[0]), distances.units.tolist()
    on_edge: list[list[tuple[int, int]]] = [[] for _ in ends]
    for point, edge in enumerate(edges):
        if not 0 <= at[point] <= lengths[edge] * unit:
            raise mt.VerificationError(f"point {point} lies beyond the ends of edge {edge}")
        on_edge[edge].append((at[point], point))

    scaled = [length * unit for length in lengths]
    nearest = _nearest_points(ends, scaled, on_edge, apart)
    for (u, v), length, stops in zip(ends, scaled, on_edge, strict=True):
        # The points nearest to the two ends stand in line with the edge's own.
        before = [(-nearest[u][0], nearest[u][1])] if u in nearest else []
        beyond = [(length + nearest[v][0], nearest[v][1])] if v in nearest else []
        for (x, one), (y, other) in pairwise([*before, *sorted(stops), *beyond]):
            if one != other and y - x < apart:
                raise mt.VerificationError(
                    f"points {min(one, other)} and {max(one, other)} are at most "
                    f"{mt.pretty(Fraction(y - x, unit))} apart, less than {mt.pretty(delta)}"
                )
    return len(edges)


def _read(points: object, edge_count: int) -> tuple[list[int], mt.Costs]:
    pairs = fields.listed(points, "points")
    for point, pair in enumerate(pairs):
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise mt.InputError(f"point {point} is not a pair [edge, distance]")
        if type(pair[0]) is not int or not 0 <= pair[0] < edge_count:
            raise mt.InputError(f"point {point} is on the unknown edge {fields.quoted(pair[0])}")
    return [pair[0] for pair in pairs], mt.Costs.of([pair[1] for pair in pairs], "point {}".format)


def _nearest_points(
    ends: Sequence[tuple[int, int]],
    lengths: list[int],
    on_edge: list[list[tuple[int, int]]],
    radius: int,
) -> dict[int, tuple[int, int]]:
    """For each vertex within the radius of a point: the least distance, and that point."""
    neighbours: dict[int, list[tuple[int, int]]] = {}
    heap = []
    for (u, v), length, stops in zip(ends, lengths, on_edge, strict=True):
        neighbours.setdefault(u, []).append((v, length))
        neighbours.setdefault(v, []).append((u, length))
        if stops:
            last, point = max(stops)
            heap += [(*min(stops), u), (length - last, point, v)]
    heapq.heapify(heap)
    nearest: dict[int, tuple[int, int]] = {}
    while heap and heap[0][0] < radius:
        distance, point, vertex = heapq.heappop(heap)
        if vertex not in nearest:
            nearest[vertex] = distance, point
            for other, length in neighbours[vertex]:
                if other not in nearest:
                    heapq.heappush(heap, (distance + length, point, other))
    return nearest

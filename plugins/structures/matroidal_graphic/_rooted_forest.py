"""The working base of a graph: a spanning forest in which each vertex knows its edge upwards."""

from collections.abc import Iterator, Sequence

import matroidal as mt

_ROOT = -1


class RootedForest(mt.WorkingBase):
    """A circuit costs about its length, and a cocircuit about the smaller side of its cut."""

    def __init__(self, ends: list[list[int]], vertex_count: int, base: list[int]) -> None:
        self._ends = ends
        self._incident: list[list[tuple[int, int]]] = [[] for _ in range(vertex_count)]
        for edge, (u, v) in enumerate(ends):
            self._incident[u].append((edge, v))
            self._incident[v].append((edge, u))
        self._branches: list[dict[int, int]] = [{} for _ in range(vertex_count)]
        for edge in base:
            self._link(edge)
        self._up, self._parent = [_ROOT] * vertex_count, [_ROOT] * vertex_count
        for root in range(vertex_count):
            queue = [root] if self._up[root] == _ROOT else []
            for vertex in queue:
                for edge, child in self._branches[vertex].items():
                    if edge != self._up[vertex]:
                        self._up[child], self._parent[child] = edge, vertex
                        queue.append(child)

    def circuit(self, entering: int) -> Sequence[int]:
        parent, up = self._parent, self._up
        here, there = self._ends[entering]
        climbed, other_climbed = {here: 0}, {there: 0}
        path, other_path = list[int](), list[int]()
        # Both ends climb by turns, until one stands where the other has been.
        while here not in other_climbed:
            if parent[here] != _ROOT:
                path.append(up[here])
                here = parent[here]
                climbed[here] = len(path)
                if here in other_climbed:
                    break
            here, there, path, other_path = there, here, other_path, path
            climbed, other_climbed = other_climbed, climbed
        return path + other_path[: other_climbed[here]]

    def cocircuit(self, leaving: int) -> Sequence[int]:
        searches = [self._reached(end, leaving) for end in self._ends[leaving]]
        side = next(side for pair in zip(*searches, strict=False) for side in pair if side)
        return [
            edge
            for vertex in side
            for edge, other in self._incident[vertex]
            if other not in side and edge != leaving
        ]

    def swap(self, leaving: int, entering: int) -> None:
        lower, upper = self._ends[entering]
        vertex = lower
        while self._up[vertex] not in (leaving, _ROOT):
            vertex = self._parent[vertex]
        if self._up[vertex] == _ROOT:
            lower, upper = upper, lower
        # The part that hung from the leaving edge now hangs from the entering one.
        edge = entering
        while edge != leaving:
            above, edge_above = self._parent[lower], self._up[lower]
            self._parent[lower], self._up[lower] = upper, edge
            lower, upper, edge = above, lower, edge_above
        for end in self._ends[leaving]:
            del self._branches[end][leaving]
        self._link(entering)

    def _link(self, edge: int) -> None:
        u, v = self._ends[edge]
        self._branches[u][edge], self._branches[v][edge] = v, u

    def _reached(self, start: int, barred: int) -> Iterator[set[int] | None]:
        """None for each vertex reached without the barred edge, and then the set of them."""
        side, queue = {start}, [start]
        for vertex in queue:
            for edge, other in self._branches[vertex].items():
                if edge != barred and other not in side:
                    side.add(other)
                    queue.append(other)
            yield None
        while True:
            yield side

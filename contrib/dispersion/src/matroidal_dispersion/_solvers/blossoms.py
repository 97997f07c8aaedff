"""Edmonds's maximum matching, with the Edmonds–Gallai decomposition that it leaves behind.

networkx has only the weighted algorithm, which takes cubic time and keeps no decomposition.
"""

from collections.abc import Iterable, Sequence

import matroidal as mt

FREE = -1


class Forest:
    """Alternating trees grown from free vertices. A tree that cannot augment stays for good.

    Attributes:
        mate: For each vertex the one matched to it, or `FREE`.
        outer: The vertices that an even alternating path reaches from a root left free: X.
        inner: Their other neighbours: Y.
    """

    def __init__(
        self, neighbours: Sequence[Sequence[int]], roots: Iterable[int], run: mt.Run
    ) -> None:
        self._neighbours = neighbours
        self.mate = [FREE] * len(neighbours)
        self.outer: set[int] = set()
        self.inner: set[int] = set()
        self._back = [FREE] * len(neighbours)
        self._merged: dict[int, int] = {}
        # Vertices with few choices go first, which leaves few paths to search for.
        order = sorted(roots, key=lambda root: len(neighbours[root]))
        for root in order:
            free = [other for other in neighbours[root] if self.mate[other] == FREE]
            if free and self.mate[root] == FREE:
                other = min(free, key=lambda other: len(neighbours[other]))
                self.mate[root], self.mate[other] = other, root
        for root in order:
            if self.mate[root] == FREE:
                run.check()
                self._search(root)

    def _search(self, root: int) -> None:
        mate, back = self.mate, self._back
        outer, inner, queue = {root}, set[int](), [root]
        self._merged = {}
        for v in queue:
            for w in self._neighbours[v]:
                if w in outer:
                    if self._base(v) != self._base(w):
                        opened = [each for each in self._shrink(v, w) if each not in outer]
                        outer.update(opened)
                        queue += opened
                elif w not in inner and w not in self.inner:
                    back[w] = v
                    if mate[w] == FREE:
                        self._augment(w)
                        return
                    inner.add(w)
                    outer.add(mate[w])
                    queue.append(mate[w])
        self.outer |= outer
        self.inner |= inner - outer

    def _augment(self, end: int) -> None:
        while end != FREE:
            before = self._back[end]
            self.mate[end], self.mate[before], end = before, end, self.mate[before]

    def _base(self, vertex: int) -> int:
        merged = self._merged
        while vertex in merged:
            merged[vertex] = merged.get(merged[vertex], merged[vertex])
            vertex = merged[vertex]
        return vertex

    def _shrink(self, v: int, w: int) -> list[int]:
        """Shrink the blossom that an edge between outer vertices closes, and list its vertices."""
        top, members = self._meeting(v, w), list[int]()
        for here, across in (v, w), (w, v):
            while self._base(here) != top:
                self._back[here], across = across, self.mate[here]
                members += here, across
                here = self._back[across]
        for base in {self._base(member) for member in members} - {top}:
            self._merged[base] = top
        return members

    def _meeting(self, v: int, w: int) -> int:
        """The base at which the paths from two outer vertices to the root meet."""
        seen = set()
        while True:
            if v != FREE:
                if (v := self._base(v)) in seen:
                    return v
                seen.add(v)
                v = FREE if self.mate[v] == FREE else self._back[self.mate[v]]
            v, w = w, v

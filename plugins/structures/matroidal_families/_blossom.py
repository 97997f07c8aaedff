"""Weighted matchings in any graph, in integers of any size.

Edmonds, "Maximum matching and a polyhedron with 0,1-vertices". One alternating tree grows at a
time, driven by a heap of events, so that a search costs only what it reaches. The algorithm of
networkx scans the whole graph for each edge that it adds, and cannot be stopped.
"""

import heapq
from collections.abc import Hashable, Iterable, Iterator
from itertools import count
from typing import Any, TypeVar

import matroidal as mt

Vertex = TypeVar("Vertex", bound=Hashable)
Link = tuple[int, int]

_NONE = -1
_OUTER, _APART, _INNER = 1, 0, -1
_STEPS_A_CHECK = 256


def heaviest_matching(
    edges: Iterable[tuple[Vertex, Vertex, int]], run: mt.Run
) -> list[tuple[Vertex, Vertex]]:
    """The ends of the edges of a matching of greatest weight, in a graph without loops.

    Examples:
        >>> [sorted(edge) for edge in heaviest_matching([("a", "b", 2), ("b", "c", 3)], mt.Run())]
        [['b', 'c']]
    """
    number: dict[Vertex, int] = {}
    around: list[list[tuple[int, int]]] = []
    for *ends, weight in edges:
        u, v = (number.setdefault(end, len(number)) for end in ends)
        around += [[] for _ in range(len(number) - len(around))]
        around[u].append((v, 2 * weight))
        around[v].append((u, 2 * weight))
    matching, names = _Matching(around, run), list(number)
    for root in range(len(around)):
        if matching.mate[root] == _NONE and matching.dual[root]:
            matching.grow(root)
    return [(names[u], names[v]) for u, v in enumerate(matching.mate) if u < v]


class _Blossom:
    """A vertex, or an odd cycle of blossoms whose links 1, 3, … are matched.

    Attributes:
        base: The one vertex that is not matched inside. It lies in the first child.
        links: Link i leads from child i to the next.
        up: In a tree, the edge to the parent there, with the end inside first.
    """

    __slots__ = "base", "children", "dual", "label", "links", "parent", "up", "vertices"

    def __init__(self, base: int, children: "list[_Blossom]", links: list[Link]) -> None:
        self.base, self.children, self.links = base, children, links
        self.vertices: list[int] = [v for child in children for v in child.vertices] or [base]
        self.parent: _Blossom | None = None
        self.dual, self.label, self.up = 0, _APART, (base, _NONE)


class _Matching:
    """A matching of tight edges, and feasible duals, for twice the weights.

    While a tree grows, time passes. A vertex's true dual is then `dual − label·now`, and a top
    blossom's is `dual + 2·label·now`.
    """

    def __init__(self, around: list[list[tuple[int, int]]], run: mt.Run) -> None:
        self._around, self._run, self._steps = around, run, count()
        self.mate = [_NONE] * len(around)
        self.dual = [max(0, *(weight // 2 for _, weight in edges)) for edges in around]
        for u, edges in enumerate(around):
            self.dual[u] = max(0, *(weight - self.dual[v] for v, weight in edges))
        self._leaf = [_Blossom(vertex, [], []) for vertex in range(len(around))]
        self._top = list(self._leaf)
        self._now, self._events, self._labelled = 0, list[Any](), list[_Blossom]()

    def grow(self, root: int) -> None:
        """Match the root, or bring its dual to 0, and leave no other vertex the worse."""
        self._now, self._events, self._labelled = 0, [], []
        self._enter(self._top[root], _OUTER, (root, _NONE))
        is_done = False
        while not is_done:
            self._now, _, step, happen, arguments = heapq.heappop(self._events)
            if not step % _STEPS_A_CHECK:
                self._run.check()
            is_done = happen(*arguments)
        for blossom in self._labelled:
            self._label(blossom, _APART)

    def _at(self, time: int, may_end: bool, happen: Any, *arguments: object) -> None:
        heapq.heappush(self._events, (time, not may_end, next(self._steps), happen, arguments))

    def _label(self, blossom: _Blossom, label: int) -> None:
        if shift := (label - blossom.label) * self._now:
            blossom.dual -= 2 * shift
            for vertex in blossom.vertices:
                self.dual[vertex] += shift
        blossom.label = label

    def _enter(self, blossom: _Blossom, label: int, up: Link) -> None:
        self._label(blossom, label)
        self._labelled.append(blossom)
        blossom.up = up
        if label == _OUTER:
            self._scan(blossom.vertices)
        elif blossom.children:
            self._at(blossom.dual // 2, False, self._expand, blossom)

    def _scan(self, outer: list[int]) -> None:
        for u in outer:
            self._at(self.dual[u], True, self._augment, u, _NONE)
            for v, weight in self._around[u]:
                self._watch(u, v, weight)

    def _watch(self, u: int, v: int, weight: int) -> None:
        """Note when the edge from an outer vertex u will be tight."""
        other = self._top[v]
        if other.label != _INNER and other is not self._top[u]:
            time = (self.dual[u] + self.dual[v] - weight) // (1 + other.label)
            self._at(time, self.mate[other.base] == _NONE, self._tighten, u, v, weight)

    def _tighten(self, u: int, v: int, weight: int) -> bool:
        other = self._top[v]
        slack = self.dual[u] + self.dual[v] - weight - (1 + other.label) * self._now
        if slack or other.label == _INNER or other is self._top[u]:
            return False
        if other.label == _OUTER:
            self._shrink(u, v)
        elif (partner := self.mate[other.base]) == _NONE:
            self._rebase(other, v)
            self.mate[v] = u
            return self._augment(u, v)
        else:
            self._enter(other, _INNER, (v, u))
            self._enter(self._top[partner], _OUTER, (partner, other.base))
        return False

    def _ancestors(self, vertex: int) -> Iterator[_Blossom]:
        while vertex != _NONE:
            yield (blossom := self._top[vertex])
            vertex = blossom.up[1]

    def _shrink(self, u: int, v: int) -> None:
        down, up = list(self._ancestors(u)), list(self._ancestors(v))
        while down and up and down[-1] is up[-1]:
            stem = down.pop()
            up.pop()
        links = [*(each.up[::-1] for each in down[::-1]), (u, v), *(each.up for each in up)]
        blossom = _Blossom(stem.base, [stem, *down[::-1], *up], links)
        inner = [v for each in blossom.children if each.label == _INNER for v in each.vertices]
        for child in blossom.children:
            self._label(child, _OUTER)
            child.dual, child.label, child.parent = child.dual + 2 * self._now, _APART, blossom
        for vertex in blossom.vertices:
            self._top[vertex] = blossom
        blossom.dual, blossom.label, blossom.up = -2 * self._now, _OUTER, stem.up
        self._labelled.append(blossom)
        self._scan(inner)

    def _expand(self, blossom: _Blossom) -> bool:
        """Open an inner blossom whose dual is 0. The even way to its base stays in the tree."""
        if blossom.label != _INNER:
            return False
        self._label(blossom, _APART)
        children, links = blossom.children, blossom.links
        for child in children:
            child.parent = None
            for vertex in child.vertices:
                self._top[vertex] = child
        entry = children.index(self._top[blossom.up[0]])
        if entry % 2:
            way, ups = [*children[entry:], children[0]], [link[::-1] for link in links[entry:]]
        else:
            way, ups = children[entry::-1], links[:entry][::-1]
        for child in children[1:entry] if entry % 2 else children[entry + 1 :]:
            for v in child.vertices:
                for u, weight in self._around[v]:
                    if self._top[u].label == _OUTER:
                        self._watch(u, v, weight)
        for place, (child, up) in enumerate(zip(way, [blossom.up, *ups], strict=True)):
            self._enter(child, _OUTER if place % 2 else _INNER, up)
        return False

    def _augment(self, outer: int, partner: int) -> bool:
        """Give an outer vertex a new partner, or none, and flip the path to the root."""
        while True:
            blossom = self._top[outer]
            self._rebase(blossom, outer)
            self.mate[outer] = partner
            if blossom.up[1] == _NONE:
                return True
            inner = self._top[blossom.up[1]]
            partner, outer = inner.up
            self._rebase(inner, partner)
            self.mate[partner] = outer

    def _rebase(self, top: _Blossom, base: int) -> None:
        pending = [(top, base)]
        while pending:
            blossom, base = pending.pop()
            child = self._leaf[base]
            while child is not blossom and (parent := child.parent) is not None:
                turn, parent.base = parent.children.index(child), base
                children = parent.children = parent.children[turn:] + parent.children[:turn]
                parent.links = parent.links[turn:] + parent.links[:turn]
                for place in range(1, len(children), 2):
                    u, v = parent.links[place]
                    if self.mate[u] != v:
                        self.mate[u], self.mate[v] = v, u
                        pending += (children[place], u), (children[place + 1], v)
                child = parent

"""The family `cuts`."""

from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from itertools import chain, combinations
from typing import Any

import numpy as np

import matroidal as mt
from matroidal_families import _digraph as digraph
from matroidal_families import _min_cut as min_cut
from matroidal_families._family import GraphFamily, simple_edges


class Cuts(GraphFamily):
    """The edges that leave a nonempty proper set of vertices, perhaps separating two given ones.

    The minimiser is polynomial unless the edges between two vertices cost less than 0 together.
    Then it is a maximum cut, NP-hard, and goes through the MIP.

    Attributes:
        terminals: The positions of the source and the target among the vertices, if given.

    Args:
        edges: The network, with `graph`, `labels` and `vertices` as in the graphic matroid.
        source: A vertex to separate from `target`.
        target: Give both or neither.

    Examples:
        >>> triangle = [["a", "b"], ["b", "c"], ["c", "a"]]
        >>> cuts = mt.family("cuts", edges=triangle, source="a", target="b")
        >>> sorted(sorted(member) for member in cuts.members())
        [[0, 1], [0, 2]]
    """

    name = "cuts"

    def __init__(
        self,
        edges: object = None,
        *,
        source: Hashable | None = None,
        target: Hashable | None = None,
        graph: object = None,
        labels: Iterable[Hashable] | None = None,
        vertices: Iterable[Hashable] | None = None,
    ) -> None:
        super().__init__(edges, graph=graph, labels=labels, vertices=vertices)
        if (source is None) != (target is None):
            raise mt.InputError("give both 'source' and 'target', or neither")
        self.terminals: tuple[int, int] | None = None
        if source is not None:
            self.terminals = self._vertex("source", source), self._vertex("target", target)

    def fields(self) -> dict[str, Any]:
        ends = self.network.vertices.labels_at(self.terminals or ())
        return super().fields() | dict(zip(("source", "target"), ends, strict=False))

    def contains_at(self, positions: mt.PositionsLike) -> bool:
        is_cut, side = self.indexing.mask(positions), set[int]()
        for vertex, (edge, parent) in self._forest.items():
            if edge >= 0 and (parent in side) != is_cut[edge]:
                side.add(vertex)
        agrees = np.array_equal(self._leaving(side), np.flatnonzero(is_cut))
        return agrees and self._allows(side)

    def minimizes_quickly(self, cost: mt.Units) -> bool:
        return cost.min(initial=0) >= 0 or self._is_tiny or self._weights(cost) is not None

    def minimize_within(self, cost: mt.Units, run: mt.Run) -> mt.Positions | None:
        run.check()
        count = len(self.network.vertices)
        if self._is_void:
            return None
        if self._is_tiny or (weights := self._weights(cost)) is None:
            return self._search(cost, run)
        if self._allows(()):
            return self._leaving(())
        if self.terminals is None:
            return self._leaving(min_cut.cheapest(count, weights, run))
        return self._leaving(min_cut.parting(count, weights, *self.terminals))

    def members_at(self) -> Iterator[mt.Positions]:
        free = self._free
        return self._cuts(side for n in range(len(free) + 1) for side in combinations(free, n))

    def formulate(self, model: mt.LinearModel, chosen: mt.Positions) -> None:
        """A side for each vertex; an edge is chosen exactly when its ends differ."""
        mask = self.network.vertices.mask
        lower, upper = mask(self._pinned), mask([*self._pinned, *self._free])
        side = model.variables(len(lower), lower=lower, upper=upper, integer=True)
        rows, (u, v) = np.arange(len(chosen)), side[self.network.ends.T]
        for a, b, c, most in (1, -1, -1, 0), (-1, 1, -1, 0), (-1, -1, 1, 0), (1, 1, 1, 2):
            terms = (rows, chosen, a), (rows, u, b), (rows, v, c)
            model.constrain_many(len(rows), *terms, upper=most)
        if not self._allows(()):
            model.constrain(side, 0 if self._is_void else 1, lower=1)

    def most_members(self) -> int:
        return 1 << len(self._free)

    def spanning_members(self) -> Iterator[mt.Positions]:
        """A cut is quadratic in its side, so small sides span; those of a triple stand in for ∅."""
        free = set(self._free)
        pairs = (pair for pair in self._between if free.issuperset(pair))
        triple = (side for n in (0, 2, 3) for side in combinations(self._free[:3], n))
        return self._cuts(chain(combinations(self._free, 1), pairs, triple))

    @cached_property
    def _forest(self) -> digraph.Tree:
        """A spanning forest, with each vertex after its parent. The source is a root."""
        count, (u, v) = len(self.network.vertices), self.network.ends.T
        edges = np.tile(np.arange(len(u)), 2)
        arcs = digraph.arcs_of(count, edges, np.append(u, v), np.append(v, u))
        forest: digraph.Tree = {}
        for root in chain(self.terminals or (), range(count)):
            if root not in forest:
                forest |= digraph.breadth_first(arcs, root)
        return forest

    @cached_property
    def _pinned(self) -> list[int]:
        """With every root outside, a cut has one side. This is what that side must hold."""
        return [end for end in self.terminals or () if self._forest[end] != digraph.ROOT]

    @cached_property
    def _free(self) -> list[int]:
        others = (vertex for vertex, arc in self._forest.items() if arc != digraph.ROOT)
        return [vertex for vertex in others if vertex not in self._pinned]

    @cached_property
    def _between(self) -> dict[tuple[int, int], list[int]]:
        return simple_edges(self.network.ends)

    @property
    def _is_void(self) -> bool:
        return len(set(self.terminals or range(min(2, len(self.network.vertices))))) < 2

    def _allows(self, side: Iterable[int]) -> bool:
        inside = set(side)
        is_connected = len(self._free) + len(self._pinned) == len(self.network.vertices) - 1
        is_proper = bool(inside) or not is_connected
        return not self._is_void and is_proper and inside.issuperset(self._pinned)

    def _leaving(self, side: Iterable[int]) -> mt.Positions:
        u, v = self.network.vertices.mask(list(side))[self.network.ends.T]
        return np.flatnonzero(u != v)

    def _cuts(self, free_parts: Iterable[Iterable[int]]) -> Iterator[mt.Positions]:
        sides = ([*self._pinned, *part] for part in (() if self._is_void else free_parts))
        return (self._leaving(side) for side in sides if self._allows(side))

    def _weights(self, cost: mt.Units) -> min_cut.Weights | None:
        """The cost of parting each two neighbours, unless one is negative."""
        of_edge = cost.tolist().__getitem__
        weights = {pair: sum(map(of_edge, edges)) for pair, edges in self._between.items()}
        return weights if min(weights.values(), default=0) >= 0 else None

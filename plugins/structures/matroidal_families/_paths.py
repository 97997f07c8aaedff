"""The family `paths`."""

import math
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal.fields import quoted
from matroidal_families import _digraph as digraph
from matroidal_families._family import GraphFamily, as_positions, simple_edges

_ZERO = 1e-6


class Paths(GraphFamily):
    """The simple paths from `source` to `target`, along or, unless `directed`, against each edge.

    The minimiser is polynomial unless a cycle is negative, as an undirected edge of negative cost
    is. Then it is NP-hard, and goes through the MIP.

    Attributes:
        terminals: The positions of the source and the target among the vertices.

    Args:
        edges: The network, with `graph`, `labels` and `vertices` as in the graphic matroid.
        source: The first vertex.
        target: The last.
        directed: Whether an edge leads only from its first end to its second.

    Examples:
        >>> triangle = [["a", "b"], ["b", "c"], ["c", "a"]]
        >>> routes = mt.family("paths", edges=triangle, source="a", target="b")
        >>> sorted(sorted(member) for member in routes.members())
        [[0], [1, 2]]
    """

    name = "paths"

    def __init__(
        self,
        edges: object = None,
        *,
        source: Hashable,
        target: Hashable,
        directed: bool = False,
        graph: object = None,
        labels: Iterable[Hashable] | None = None,
        vertices: Iterable[Hashable] | None = None,
    ) -> None:
        super().__init__(edges, graph=graph, labels=labels, vertices=vertices)
        if not isinstance(directed, bool | np.bool_):
            raise mt.InputError(f"directed: {quoted(directed)} is neither true nor false")
        self.directed = bool(directed)
        self.terminals = self._vertex("source", source), self._vertex("target", target)

    def fields(self) -> dict[str, Any]:
        source, target = self.network.vertices.labels_at(self.terminals)
        return {**super().fields(), "source": source, "target": target, "directed": self.directed}

    def contains_at(self, positions: mt.PositionsLike) -> bool:
        return self.route(positions) is not None

    def route(self, positions: mt.PositionsLike) -> list[tuple[int, int]] | None:
        """The (edge, vertex that it leads to) of each step of a member; None for any other set."""
        edges = np.asarray(positions, dtype=np.int64)
        unused: dict[int, dict[int, int]] = {}
        for edge, (u, v) in zip(edges.tolist(), self.network.ends[edges].tolist(), strict=True):
            unused.setdefault(u, {})[edge] = v
            if not self.directed:
                unused.setdefault(v, {})[edge] = u
        (here, target), steps = self.terminals, list[tuple[int, int]]()
        while here != target:
            # A vertex leaves `unused` once passed, so a walk that comes back to it is stuck.
            if len(onward := unused.pop(here, {})) != 1:
                return None
            edge, here = onward.popitem()
            unused.get(here, {}).pop(edge, None)
            steps.append((edge, here))
        return steps if len(steps) == len(edges) else None

    def minimizes_quickly(self, cost: mt.Units) -> bool:
        return self._is_nonnegative(cost) or self._order is not None or self._is_tiny

    def minimize_within(self, cost: mt.Units, run: mt.Run) -> mt.Positions | None:
        run.check()
        source, target = self.terminals
        tree: digraph.Tree | None = None
        if self._is_nonnegative(cost):
            tree, _ = digraph.dijkstra(self._leaving, cost.tolist(), source, target, run)
        elif self._order is not None:
            tree = {source: digraph.ROOT}
            digraph.relax(self._leaving, cost.tolist(), self._order, tree, {source: 0})
        elif self.directed:
            tree = digraph.bellman_ford(self._leaving, cost.tolist(), source, run)
        if tree is None:
            return self._search(cost, run)
        return as_positions(digraph.branch(tree, target)) if target in tree else None

    def distances(self, cost: mt.Units, run: mt.Run) -> tuple[mt.Positions, mt.Units] | None:
        """Under costs ≥ 0, a shortest path and each vertex's distance, cut off at the target's."""
        source, target = self.terminals
        arcs = digraph.arcs_of(len(self.network.vertices), *self.arcs())
        tree, distance = digraph.dijkstra(arcs, cost.tolist(), source, target, run)
        if target not in tree:
            return None
        far = distance[target]
        cut_off = [min(distance.get(vertex, far), far) for vertex in range(len(arcs))]
        return as_positions(digraph.branch(tree, target)), mt.as_units(cut_off)

    def arcs(self) -> mt.Positions:
        """Three rows: the edge, tail and head of each way in which an edge can be passed."""
        along = np.vstack([np.arange(len(self.indexing)), self.network.ends.T])
        return along if self.directed else np.hstack([along, along[[0, 2, 1]]])

    def members_at(self) -> Iterator[mt.Positions]:
        """Each path once, with at most one search for each arc between two."""
        source, target = self.terminals
        pending: list[tuple[list[int], list[int]]] = [([], [source])]
        while pending:
            edges, passed = pending.pop()
            tree = digraph.breadth_first(self._leaving, passed[-1], set(passed), target)
            if target not in tree:
                continue
            # Every other path with this start leaves the one found by exactly one arc.
            for taken in reversed(digraph.branch(tree, target)):
                for edge, head in self._leaving[passed[-1]]:
                    if edge == taken:
                        following = head
                    elif head not in passed:
                        pending.append(([*edges, edge], [*passed, head]))
                edges, passed = [*edges, taken], [*passed, following]
            yield as_positions(edges)

    def formulate(self, model: mt.LinearModel, chosen: mt.Positions) -> None:
        """A unit flow. Once one holds a cycle, ranks after Miller, Tucker and Zemlin bar all."""
        (edges, tails, heads), count = self._useful, len(self.network.vertices)
        used, supply = model.variables(len(edges), integer=True), np.zeros(count)
        np.add.at(supply, list(self.terminals), [1, -1])
        own = np.arange(len(chosen)), chosen, -1
        model.constrain_many(len(chosen), own, (edges, used, 1), lower=0, upper=0)
        model.constrain_many(count, (tails, used, 1), (heads, used, -1), lower=supply, upper=supply)
        if self._order is not None:
            return
        rows, vertices = np.arange(len(edges)), np.arange(count)
        left, rank = model.variables(count), model.variables(count, upper=count - 1)
        is_barred = False

        def bar_cycles(values: NDArray[np.float64]) -> None:
            nonlocal is_barred
            flow = self._useful[:, values[used] > _ZERO]
            if is_barred or digraph.topological_order(digraph.arcs_of(count, *flow)) is not None:
                return
            is_barred = True
            model.constrain_many(count, (vertices, left, -1), (tails, used, 1), lower=0, upper=0)
            passes = (rows, chosen[edges], 1), (rows, left[tails], -1)
            model.constrain_many(len(rows), *passes, upper=0)
            rises = (rows, rank[tails], 1), (rows, rank[heads], -1), (rows, used, count)
            model.constrain_many(len(rows), *rises, upper=count - 1)

        model.add_separator(bar_cycles)

    def most_members(self) -> int:
        edges, tails, heads = self._useful
        if not len(edges):
            return 1
        if self._order is not None:
            ways = dict.fromkeys(heads.tolist(), 0) | {self.terminals[0]: 1}
            for tail in self._order:
                for _, head in self._leaving[tail]:
                    ways[head] += ways[tail]
            return ways[self.terminals[1]]
        # Two paths differ by a sum of cycles; and a path is an arrangement of inner vertices.
        inner = len(np.unique(tails)) - 1
        by_cycles = 1 << (len(np.unique(edges)) - inner - 1)
        if inner > 20:
            return by_cycles
        parallel = max(map(len, simple_edges(self.network.ends).values()))
        by_vertices = sum(math.perm(inner, n) * parallel ** (n + 1) for n in range(inner + 1))
        return int(min(by_cycles, by_vertices))

    def spanning_members(self) -> Iterable[mt.Positions] | None:
        """Without cycles, one path through each arc, between a tree from s and a tree into t."""
        (edges, tails, heads), (source, target) = self._useful, self.terminals
        if not len(edges):
            return self.members_at()
        if self._order is None:
            return None
        before = digraph.breadth_first(self._leaving, source)
        entering = digraph.arcs_of(len(self.network.vertices), edges, heads, tails)
        after = digraph.breadth_first(entering, target)
        return (
            as_positions([*digraph.branch(before, tail), edge, *digraph.branch(after, head)])
            for edge, tail, head in self._useful.T.tolist()
        )

    @cached_property
    def _useful(self) -> mt.Positions:
        """The arcs on a walk that leaves the source once and enters the target once."""
        (source, target), count = self.terminals, len(self.network.vertices)
        _, tails, heads = arcs = self.arcs()
        arcs = arcs[:, (tails != heads) & (heads != source) & (tails != target)]
        edges, tails, heads = arcs
        mask = self.network.vertices.mask
        reached = digraph.breadth_first(digraph.arcs_of(count, edges, tails, heads), source)
        reaching = digraph.breadth_first(digraph.arcs_of(count, edges, heads, tails), target)
        return np.asarray(arcs[:, mask(list(reached))[tails] & mask(list(reaching))[heads]])

    @cached_property
    def _leaving(self) -> digraph.Arcs:
        return digraph.arcs_of(len(self.network.vertices), *self._useful)

    @cached_property
    def _order(self) -> list[int] | None:
        return digraph.topological_order(self._leaving)

    def _is_nonnegative(self, cost: mt.Units) -> bool:
        return bool(cost[self._useful[0]].min(initial=0) >= 0)

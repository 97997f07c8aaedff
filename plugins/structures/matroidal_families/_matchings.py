"""The family `matchings`."""

import math
from collections.abc import Iterator
from functools import cache, cached_property

import numpy as np

import matroidal as mt
from matroidal_families import _digraph as digraph
from matroidal_families._blossom import heaviest_matching
from matroidal_families._family import GraphFamily, as_positions, simple_edges

_FEW_VERTICES = 20
_DENSE_CELLS = 4_000_000


class Matchings(GraphFamily):
    """The matchings with as many edges as there can be: in K(n, n), the assignments.

    Args:
        edges: The network, with `graph`, `labels` and `vertices` as in the graphic matroid.

    Examples:
        >>> pairs = mt.family("matchings", edges=[["a", "b"], ["b", "c"], ["c", "d"]])
        >>> sorted(sorted(member) for member in pairs.members())
        [[0, 2]]
    """

    name = "matchings"

    @cached_property
    def size(self) -> int:
        """The number of edges in every member."""
        return len(self._cheapest(np.zeros(len(self.indexing), dtype=np.int64), mt.Run()))

    def contains_at(self, positions: mt.PositionsLike) -> bool:
        ends = self.network.ends[np.asarray(positions, dtype=np.int64)]
        return len(np.unique(ends)) == 2 * len(ends) == 2 * self.size

    def minimize_within(self, cost: mt.Units, run: mt.Run) -> mt.Positions:
        run.check()
        matching = self._cheapest(cost, run)
        vars(self)["size"] = len(matching)  # So that a membership test never has to wait.
        return matching

    def members_at(self) -> Iterator[mt.Positions]:
        count = len(self.network.vertices)
        if count > _FEW_VERTICES:
            return super().members_at()

        def choices(left: int) -> Iterator[tuple[list[int], int]]:
            """What can become of the first vertex in a bit set, and the vertices then left."""
            first = (left & -left).bit_length() - 1
            left ^= 1 << first
            yield from (([e], left ^ 1 << v) for e, v in self._around[first] if left >> v & 1)
            yield [], left

        @cache
        def most(left: int) -> int:
            return max(len(edge) + most(rest) for edge, rest in choices(left)) if left else 0

        def completions(taken: list[int], left: int) -> Iterator[mt.Positions]:
            if not most(left):
                yield as_positions(taken)
                return
            for edge, rest in choices(left):
                if len(edge) + most(rest) == most(left):
                    yield from completions(taken + edge, rest)

        return completions([], (1 << count) - 1)

    def formulate(self, model: mt.LinearModel, chosen: mt.Positions) -> None:
        count, (u, v) = len(self.network.vertices), self.network.ends.T
        least = int(2 * self.size == count)
        model.constrain_many(count, (u, chosen, 1), (v, chosen, 1), lower=least, upper=1)
        model.constrain(chosen, lower=self.size, upper=self.size)

    def most_members(self) -> int:
        by_choices = math.prod(1 + sum(v > u for _, v in at) for u, at in enumerate(self._around))
        if len(self._around) > 10 * _FEW_VERTICES or len(self._between) < len(self.indexing):
            return by_choices
        # The bound of Kahn and Lovász, with a new neighbour of all for each vertex left out.
        spare = len(self._around) - 2 * self.size
        degrees = [len(at) + spare for at in self._around] + [len(self._around)] * spare
        logarithm = sum(math.lgamma(d + 1) / (2 * d) for d in degrees) - math.lgamma(spare + 1)
        return min(by_choices, math.ceil(math.exp(logarithm)))

    def spanning_members(self) -> Iterator[mt.Positions] | None:
        """In K(n, n), the identity and the cycles of two and three rows through row 0."""
        if self._cells is None:
            return None
        (n, width), rows, columns = self._cells
        if not n == width == math.sqrt(len(self.indexing)) or len(self._between) != n * n:
            return None
        edge_at = np.empty((n, n), dtype=np.int64)
        edge_at[rows, columns] = np.arange(n * n)

        def turned(*cycle: int) -> mt.Positions:
            column = np.arange(n)
            column[list(cycle)] = np.roll(cycle, -1)
            return edge_at[np.arange(n), column]

        return (turned(*dict.fromkeys((0, i, j))) for i in range(n) for j in range(n))

    @cached_property
    def _between(self) -> dict[tuple[int, int], list[int]]:
        return simple_edges(self.network.ends)

    @cached_property
    def _around(self) -> digraph.Arcs:
        edges = np.flatnonzero(self.network.ends[:, 0] != self.network.ends[:, 1])
        u, v = self.network.ends[edges].T
        count = len(self.network.vertices)
        return digraph.arcs_of(count, np.tile(edges, 2), np.append(u, v), np.append(v, u))

    @cached_property
    def _cells(self) -> tuple[tuple[int, int], mt.Positions, mt.Positions] | None:
        """For a bipartite graph, the shape of its table and each edge's row and column."""
        is_column: dict[int, bool] = {-1: True}
        for root in range(len(self._around)):
            if root not in is_column:
                for vertex, (_, parent) in digraph.breadth_first(self._around, root).items():
                    is_column[vertex] = not is_column[parent]
        ends = self.network.ends
        sides = np.array([is_column[end] for end in ends.ravel().tolist()], bool).reshape(-1, 2)
        if not len(ends) or (sides[:, 0] == sides[:, 1]).any():
            return None
        rows, columns = (np.unique(ends[at], return_inverse=True)[1] for at in (~sides, sides))
        return (int(rows.max()) + 1, int(columns.max()) + 1), rows, columns

    def _cheapest(self, cost: mt.Units, run: mt.Run) -> mt.Positions:
        if self._cells is not None:
            shape, rows, columns = self._cells
            absent = (2 * int(np.abs(cost).max()) + 1) * (min(shape) + 1)
            # The assignment algorithm only adds and subtracts, so floats are exact below 2⁵³.
            if absent * sum(shape) < 2**50 and math.prod(shape) <= _DENSE_CELLS:
                from scipy.optimize import linear_sum_assignment

                edge_at, order = np.full(shape, -1), mt.ascending(cost)[::-1]
                edge_at[rows[order], columns[order]] = order
                table = np.append(cost, absent).astype(float)[edge_at]
                edges = edge_at[linear_sum_assignment(table)]
                return np.asarray(np.sort(edges[edges >= 0]))
        costs = cost.tolist()
        best = {pair: min(edges, key=costs.__getitem__) for pair, edges in self._between.items()}
        top = 2 * sum(map(abs, costs)) + 1  # So large that one more edge always gains.
        weighted = ((u, v, top - costs[edge]) for (u, v), edge in best.items())
        matching = heaviest_matching(weighted, run)
        return as_positions(best[min(pair), max(pair)] for pair in matching)

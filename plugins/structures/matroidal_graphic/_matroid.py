"""The graphic matroid."""

import sys
from collections.abc import Hashable, Iterable, Iterator

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_graphic._forest import greedy_forest, merge_ends
from matroidal_graphic._polytope import dense_subgraphs, orient
from matroidal_graphic._rooted_forest import RootedForest

# The edges from which the compiled thresholds repay the loading of numba, and a call to it.
_WORTH_LOADING = 5_000
_WORTH_CALLING = 100


class GraphicMatroid(mt.Matroid):
    """The edges of a network; a set is independent when it holds no cycle.

    The edges of a networkx graph are labelled (u, v), or (u, v, key) in a multigraph. All others
    are numbered from 0. See `matroidal.Network.of` for what `edges` and `graph` may be.

    Attributes:
        network: The edges and vertices. Direction is ignored.
    """

    name = "graphic"

    def __init__(
        self,
        edges: object = None,
        *,
        graph: object = None,
        labels: Iterable[Hashable] | None = None,
        vertices: Iterable[Hashable] | None = None,
    ) -> None:
        self.network = self._uncontracted = mt.Network.of(edges, graph, labels, vertices)
        self.indexing = self.network.edges

    def fields(self) -> dict[str, object]:
        return self.network.fields()

    def as_network(self) -> mt.Network:
        # People know an edge by its real ends, also after a contraction has merged them.
        return self._uncontracted

    def describe(self) -> Iterator[str]:
        yield from super().describe()
        linked = int(self.network.vertices.mask(self.network.ends.ravel()).sum())
        if (components := linked - self.full_rank) > 1:
            yield f"The network has {components:,} components, so a plan is a spanning forest."

    def direct_sum(self, *others: mt.Matroid) -> mt.Matroid:
        total = super().direct_sum(*others)
        networks = [part.network for part in (self, *others) if isinstance(part, GraphicMatroid)]
        if len(networks) <= len(others):
            return total
        starts = np.cumsum([0, *(len(network.vertices) for network in networks)])
        ends = [network.ends + start for network, start in zip(networks, starts, strict=False)]
        return GraphicMatroid(np.concatenate(ends), labels=total.indexing.labels)

    def minor_at(self, kept: mt.Positions, contracted: mt.Positions) -> mt.Matroid:
        rest = self.network.restricted(kept)
        merged = merge_ends(self.network.ends[contracted], len(self.network.vertices))
        minor = GraphicMatroid(_on_used_vertices(rest, merged[rest.ends]))
        minor._uncontracted = attrs.evolve(
            self._uncontracted,
            ends=self._uncontracted.ends[kept],
            edges=rest.edges,
            table=rest.table,
        )
        return minor

    def greedy_at(self, order: mt.Positions) -> mt.Positions:
        ends = self.network.ends.take(order, axis=0)
        return order[greedy_forest(ends, len(self.network.vertices))]

    def rivals_at(self, order: mt.Positions) -> tuple[mt.Positions, mt.Positions]:
        if len(order) < (_WORTH_CALLING if "numba" in sys.modules else _WORTH_LOADING):
            return super().rivals_at(order)
        from matroidal_graphic._thresholds.rivals import forest_rivals

        return forest_rivals(self.network.ends, len(self.network.vertices), order)

    def working_base(self, base: mt.Positions) -> mt.WorkingBase:
        return RootedForest(self.network.ends.tolist(), len(self.network.vertices), base.tolist())

    def violated_at(self, point: NDArray[np.float64]) -> Iterator[mt.Positions]:
        return dense_subgraphs(self.network.ends, len(self.network.vertices), point)

    def formulate(self, model: mt.LinearModel, chosen: mt.Positions) -> None:
        super().formulate(model, chosen)
        orient(model, chosen, self.network.ends, len(self.network.vertices))


def _on_used_vertices(network: mt.Network, ends: mt.Positions) -> mt.Network:
    """A network's edges with other ends, and without the vertices that those leave alone."""
    is_used = network.vertices.mask(ends.ravel())
    vertices = network.vertices.restricted(np.flatnonzero(is_used))
    return mt.Network((np.cumsum(is_used) - 1)[ends], vertices, network.edges, network.table)

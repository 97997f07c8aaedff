"""The solver `diagonal-paths`."""

from typing import cast

import numpy as np

import matroidal as mt
from matroidal_families import Paths
from matroidal_interaction._model.linearity import Vectors
from matroidal_interaction._problem.interaction import Interaction, InteractionSolution
from matroidal_interaction._solvers.diagonal_free import NOT_DIAGONAL
from matroidal_interaction._solvers.search import present


class DiagonalPaths(mt.Solver[Interaction]):
    """Two paths between the same ends, at the same costs, as a cheapest flow of two units.

    An edge carries its first unit at c and its second at c + a.
    Source: Lendl's thesis, Theorem 4.17; the flow as in Suurballe, "Disjoint paths in a network".
    Complexity: O(m log n).
    """

    name = "diagonal-paths"
    problem = Interaction
    proves = True

    def objection(self, problem: Interaction) -> str | None:
        instance = problem.instance
        if instance.diagonal is None:
            return NOT_DIAGONAL
        if not _are_the_same_paths(*instance.families):
            return "it needs on both sides the paths between the same two vertices of one graph"
        if not np.array_equal(instance.c, instance.d):
            return "the two paths have different costs"
        is_negative = min(instance.c.min(initial=0), instance.diagonal.min(initial=0)) < 0
        return "a cost or a penalty is negative" if is_negative else None

    def priority(self, problem: Interaction) -> float:
        return 50

    def solve(self, problem: Interaction, run: mt.Run) -> InteractionSolution:
        instance = problem.instance
        paths = cast(Paths, instance.families[0])
        c = instance.c
        if (found := paths.distances(c, run)) is None:
            return InteractionSolution(status="infeasible")
        shortest, potential = found
        potential = potential.astype(c.dtype)

        # The residual network: the first path's arcs cost more forwards, and refunded backwards.
        edges, heads = np.array(paths.route(shortest), dtype=np.int64).reshape(-1, 2).T
        sent = np.array([edges, paths.network.ends[edges].sum(axis=1) - heads, heads])
        arcs = paths.arcs()
        arcs = arcs[:, ~paths.indexing.mask(edges)[arcs[0]]]
        length = np.concatenate([c[edges] + cast(mt.Units, instance.diagonal)[edges], -c[edges]])
        length = np.append(length, c[arcs[0]])
        arcs = np.hstack([sent, sent[[0, 2, 1]], arcs])
        reduced = length + potential[arcs[1]] - potential[arcs[2]]
        second, rise = cast(tuple[mt.Positions, mt.Units], _on(paths, arcs).distances(reduced, run))

        is_refund = (len(edges) <= second) & (second < 2 * len(edges))
        kept = np.delete(sent, second[is_refund] - len(edges), axis=1)
        x, y = _two_paths(paths, np.hstack([kept, arcs[:, second[~is_refund]]]), run)
        tail, head = (potential + rise.astype(c.dtype))[paths.network.ends.T]
        toll = np.maximum((head - tail if paths.directed else np.abs(head - tail)) - c, 0)
        if c[y].sum() < c[x].sum():
            x, y = y, x
        return InteractionSolution.of(instance, x, y, "diagonal", prices=Vectors(toll, toll))


def _on(paths: Paths, arcs: mt.Positions) -> Paths:
    """The directed paths between the same ends, along other arcs."""
    vertices = mt.Indexing(range(len(paths.network.vertices)))
    (source, target) = paths.terminals
    network = mt.Network(arcs[1:].T, vertices, mt.Indexing(range(arcs.shape[1])))
    return Paths(network, source=source, target=target, directed=True)


def _two_paths(paths: Paths, flow: mt.Positions, run: mt.Run) -> list[mt.Positions]:
    """The edges of two simple paths in a flow of two units. Its cycles cost nothing."""
    found = []
    for _ in range(2):
        steps = np.ones(flow.shape[1], dtype=np.int64)
        arcs = present(_on(paths, flow).minimize_within(steps, run), paths)
        found.append(flow[0, arcs])
        flow = np.delete(flow, arcs, axis=1)
    return found


def _are_the_same_paths(one: mt.FeasibleFamily, other: mt.FeasibleFamily) -> bool:
    if not (isinstance(one, Paths) and isinstance(other, Paths)) or one.directed != other.directed:
        return False
    if one is other:
        return True

    def ends(paths: Paths) -> list[object]:
        positions = np.vstack([paths.network.ends, paths.terminals]).ravel()
        labels = paths.network.vertices.labels_at(positions)
        pairs = zip(labels[::2], labels[1::2], strict=True)
        return list(pairs if paths.directed else map(frozenset, pairs))

    return ends(one) == ends(other)

"""Schrijver, "A combinatorial algorithm minimizing submodular functions in strongly polynomial
time": O(n⁶) steps, each of which asks for at most n greedy vertices."""

from fractions import Fraction

import numpy as np

import matroidal as mt
from matroidal_polymatroids._minimization.slack import Slack, Vector, dependency, integer_multiple

Order = tuple[int, ...]


def schrijver(slack: Slack) -> list[int]:
    """The places of a minimiser: all from which the orders lead to a negative entry of the base."""
    size = len(slack.free)
    weights: dict[Order, Fraction] = {tuple(range(size)): Fraction(1)}
    vertices = {order: slack.vertex(list(order)) for order in weights}
    for _ in range(size**6 + 1):
        base: Vector = np.sum([vertices[order] * weights[order] for order in weights], axis=0)
        places = np.argsort(list(weights), axis=1)
        precedes = np.asarray((places[:, :, None] < places[:, None, :]).any(axis=0))
        distance = _distances(precedes, base > 0)
        if not len(ends := np.flatnonzero((base < 0) & (distance < size))):
            return [int(place) for place in np.flatnonzero(_distances(precedes.T, base < 0) < size)]
        t = max(ends.tolist(), key=lambda end: (distance[end], end))
        s = int(np.flatnonzero(precedes[:, t] & (distance == distance[t] - 1))[-1])
        order = max(weights, key=lambda each: each.index(t) - each.index(s))
        shares, gain = _exchange(slack, order, s, t, vertices)
        moved = min(weights[order], -base[t] / gain) if gain else weights[order]
        weights[order] -= moved
        for other, share in shares.items():
            weights[other] = weights.get(other, 0) + moved * share
        weights = _fewest(weights, vertices, slack.run)
        vertices = {order: vertices[order] for order in weights}
    raise mt.OracleError.not_submodular("its minimum does not settle")


def _exchange(
    slack: Slack, order: Order, s: int, t: int, vertices: dict[Order, Vector]
) -> tuple[dict[Order, Fraction], mt.Exact]:
    """Orders with less between s and t, and shares that mix them to the vertex + gain·(t − s)."""
    start, wanted = order.index(s), np.zeros(len(order), dtype=object)
    wanted[t], shares = 1, dict[Order, Fraction]()
    for place in range(order.index(t), start, -1):
        u = order[place]
        moved = (*order[:start], u, *order[start:place], *order[place + 1 :])
        vertices[moved] = slack.vertex(list(moved))
        change = vertices[moved] - vertices[order]
        if (np.delete(change, u) > 0).any():
            raise mt.OracleError.not_submodular("an element adds more to a larger set")
        if not change[u]:
            return {moved: Fraction(1)}, 0
        shares[moved] = Fraction(wanted[u]) / change[u]
        wanted -= change * shares[moved]
    total = sum(shares.values(), Fraction(0))
    return {moved: share / total for moved, share in shares.items()}, 1 / total


def _fewest(
    weights: dict[Order, Fraction], vertices: dict[Order, Vector], run: mt.Run
) -> dict[Order, Fraction]:
    """The same point from affinely independent vertices, by Carathéodory's theorem."""
    while True:
        weights = {order: weight for order, weight in weights.items() if weight}
        points = integer_multiple(
            np.array([[*vertices[order], 1] for order in weights], dtype=object)
        )
        if (relation := dependency(points.T, run)) is None:
            return weights
        pairs = list(zip(weights.items(), relation, strict=True))
        step = min(weight / part for (_, weight), part in pairs if part > 0)
        weights = {order: weight - step * part for (order, weight), part in pairs}


def _distances(arcs: Vector, frontier: Vector) -> mt.Positions:
    """The steps from some places to each place; the number of places where there is no way."""
    distance = np.full(len(arcs), len(arcs))
    for steps in range(len(arcs)):
        distance[frontier] = steps
        frontier = arcs[frontier].any(axis=0) & (distance == len(arcs))
    return distance

"""Where to draw the vertices: at their coordinates, or else by their distances in the network."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import matroidal as mt

Points = NDArray[np.float64]

_PIVOTS = 40
_REFINED_UP_TO = 1000


def vertex_points(network: mt.Network) -> Points:
    """An (n, 2) array. A vertex without coordinates is put among its neighbours."""
    from scipy.sparse import coo_array

    count, (u, v) = len(network.vertices), network.ends.T
    if not count:
        return np.zeros((0, 2))
    links = coo_array((np.ones(len(u)), (u.astype(np.int32), v.astype(np.int32))), (count, count))
    neighbours = (links + links.T).tocsr()
    if network.coordinates is None or not np.isfinite(network.coordinates).all(axis=1).any():
        return _by_distances(neighbours)
    points = np.array(network.coordinates, dtype=float)
    while True:
        placed = np.isfinite(points).all(axis=1)
        weight = neighbours @ placed
        if not (ready := ~placed & (weight > 0)).any():
            points[~placed] = points[placed].mean(axis=0)
            return points
        sums = neighbours @ np.where(placed[:, None], points, 0)
        points[ready] = sums[ready] / weight[ready, None]


def _by_distances(neighbours: Any) -> Points:
    """Each component on its own, set out in rows from the largest to the smallest."""
    from scipy.sparse.csgraph import connected_components

    _, component = connected_components(neighbours, directed=False)
    groups = np.split(np.argsort(component, kind="stable"), np.cumsum(np.bincount(component))[:-1])
    groups.sort(key=len, reverse=True)
    points = np.zeros((len(component), 2))
    width, x, y, height = 1.5 * len(component) ** 0.5, 0.0, 0.0, 0.0
    for group in groups:
        own = _embed(neighbours[group][:, group]) if len(group) > 2 else np.eye(2)[: len(group)]
        own = own - own.min(axis=0)
        own *= (len(group) - 1) ** 0.5 / max(own.max(), 1e-9)
        if x and x + own[:, 0].max() > width:
            x, y, height = 0.0, y + height + 1, 0.0
        points[group] = (own + np.array([x, y])) * [1, -1]
        x, height = x + own[:, 0].max() + 1, max(height, own[:, 1].max())
    return points


def _embed(neighbours: Any) -> Points:
    """Brandes and Pich's pivot scaling, and for a small graph stress majorisation after it."""
    from scipy.sparse.csgraph import shortest_path

    count = neighbours.shape[0]
    rows, nearest = [], np.full(count, np.inf)
    for _ in range(min(count, _PIVOTS)):
        rows.append(shortest_path(neighbours, "D", unweighted=True, indices=int(nearest.argmax())))
        nearest = np.minimum(nearest, rows[-1])
    centred = np.array(rows) ** 2
    centred -= centred.mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    points: Points = centred.T @ np.linalg.eigh(centred @ centred.T)[1][:, [-1, -2]]
    if count > _REFINED_UP_TO:
        return points
    wanted = shortest_path(neighbours, "D", unweighted=True)
    weight = np.divide(1, wanted**2, where=wanted > 0, out=np.zeros_like(wanted))
    spot = (points @ [1, 1j]) * wanted.max() / max(np.ptp(points), 1e-9)
    # A slight shake parts the vertices that the pivots cannot tell apart.
    spot += np.random.default_rng(0).normal(scale=0.05, size=(count, 2)) @ [1, 1j]
    for _ in range(100):
        apart = spot[:, None] - spot
        pushed = weight * wanted * apart / np.maximum(np.abs(apart), 1e-9)
        spot = (weight @ spot + pushed.sum(axis=1)) / weight.sum(axis=1)
    return np.column_stack([spot.real, spot.imag])

"""Where to draw the vertices: at their coordinates, or else by their distances in the network."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import matroidal as mt

Points = NDArray[np.float64]

_PIVOTS = 40
_REFINED_UP_TO = 1000
_STRESS_ROUNDS = 100
_MOST_COMPONENTS = 300


def has_coordinates(network: mt.Network) -> bool:
    """Whether the place of any vertex is known."""
    return network.coordinates is not None and bool(
        np.isfinite(network.coordinates).all(axis=1).any()
    )


def vertex_points(network: mt.Network) -> Points:
    """An (n, 2) array. A vertex without coordinates is put among its neighbours."""
    from scipy.sparse import coo_array

    count = len(network.vertices)
    u, v = network.ends.T
    if not count:
        return np.zeros((0, 2))
    links = coo_array((np.ones(len(u)), (u.astype(np.int32), v.astype(np.int32))), (count, count))
    neighbours = (links + links.T).tocsr()
    if not has_coordinates(network):
        return _by_distances(neighbours)
    return _among_neighbours(np.array(network.coordinates, dtype=float), neighbours)


def _among_neighbours(points: Points, neighbours: Any) -> Points:
    """Fill in the unknown places, outwards from the known ones, one ring of vertices at a time."""
    is_placed = np.asarray(np.isfinite(points).all(axis=1))
    points[~is_placed] = 0
    ring = np.flatnonzero(is_placed)
    while len(ring):
        ring = np.unique(neighbours[ring].indices)
        ring = ring[~is_placed[ring]]
        rows = neighbours[ring]
        points[ring] = rows @ points / (rows @ is_placed.view(np.int8))[:, None]
        is_placed[ring] = True
    points[~is_placed] = points[is_placed].mean(axis=0)
    return points


def _by_distances(neighbours: Any) -> Points:
    """Each component on its own, set out in rows from the largest to the smallest."""
    from scipy.sparse.csgraph import connected_components

    _, component = connected_components(neighbours, directed=False)
    sizes = np.bincount(component)
    ends = np.cumsum(sizes)
    by_component = np.argsort(component, kind="stable")
    largest = np.argsort(-sizes, kind="stable")[:_MOST_COMPONENTS]
    points = np.full((len(component), 2), np.nan)
    width = 1.5 * len(component) ** 0.5
    x = y = height = 0.0
    for number in largest[sizes[largest] > 1].tolist():
        group = by_component[ends[number] - sizes[number] : ends[number]]
        own = _embed(neighbours[group][:, group]) if len(group) > 2 else np.eye(2)
        own = own - own.min(axis=0)
        own *= (len(group) - 1) ** 0.5 / max(own.max(), 1e-9)
        if x and x + own[:, 0].max() > width:  # Start a new row.
            y += height + 1
            x = height = 0.0
        points[group] = own + np.array([x, y])
        x += own[:, 0].max() + 1
        height = max(height, own[:, 1].max())

    # Lone vertices, and the specks of a network in very many pieces, fill a grid below the rest.
    rest = by_component[np.isnan(points[by_component, 0])]
    row, column = np.divmod(np.arange(len(rest)), int(width) + 1)
    points[rest] = np.column_stack([column, row + y + height + 1])
    return np.asarray(points * [1, -1])


def _embed(neighbours: Any) -> Points:
    """Brandes and Pich's pivot scaling, and for a small graph stress majorisation after it."""
    from scipy.sparse.csgraph import shortest_path

    count = neighbours.shape[0]
    rows = []
    nearest = np.full(count, np.inf)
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
    # A slight shake separates the vertices that the pivots cannot tell apart.
    spot += np.random.default_rng(0).normal(scale=0.05, size=(count, 2)) @ [1, 1j]
    for _ in range(_STRESS_ROUNDS):
        offset = spot[:, None] - spot
        pushed = weight * wanted * offset / np.maximum(np.abs(offset), 1e-9)
        spot = (weight @ spot + pushed.sum(axis=1)) / weight.sum(axis=1)
    return np.column_stack([spot.real, spot.imag])

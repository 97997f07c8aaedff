"""Violated rank inequalities from an oracle alone, by the point of least norm.

Wolfe, "Finding the nearest point in a polytope"; Fujishige, "Submodular functions and
optimization": the negative entries of the least-norm base of f − x form a minimiser of f − x.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from matroidal._base.arithmetic import affine_minimizer
from matroidal._base.errors import OracleError
from matroidal._base.indexing import Positions
from matroidal._base.numbers import Exact

Floats = NDArray[np.float64]

VIOLATION = 1e-5
"""How far a row must be broken to count: well above the slack that an LP solver allows itself."""


def violated_sets(
    vertex_at: Callable[[Positions], Sequence[Exact]], point: Floats
) -> Iterator[Positions]:
    """Sets U with point(U) > f(U), where `vertex_at` gives the greedy vectors of f."""
    support = np.flatnonzero(point > VIOLATION / (10 * len(point) + 10))
    if not len(support):
        return
    margin = VIOLATION * max(1.0, float(point.max()))
    nearest, corral, weights = -point[support], np.empty((0, len(support))), np.empty(0)
    for _ in range(1000 + 200 * len(support)):
        order = np.argsort(nearest, kind="stable")
        vertex = (np.array(vertex_at(support[order]), dtype=float) - point)[support]
        slack = np.cumsum(vertex[order])
        if slack.min() < -margin:
            yield support[order[: slack.argmin() + 1]]
            return
        if len(corral) and nearest @ (nearest - vertex) <= 1e-6 * margin**2:
            return
        corral, weights = _least_norm(np.vstack([corral, vertex]), np.append(weights, 0.0))
        previous, nearest = nearest, weights @ corral
        # Every base bounds the minimum from below by the sum of its negative entries.
        if nearest[nearest < 0].sum() >= -margin or np.array_equal(previous, nearest):
            return
    raise OracleError.not_submodular("its point of least norm does not settle")


def _least_norm(corral: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Move to the least point of the corral's convex hull, dropping the vertices it leaves."""
    while True:
        affine = affine_minimizer(corral)
        falling = affine < -1e-12
        if not falling.any():
            return corral[affine > 0], affine[affine > 0]
        share = (weights[falling] / (weights[falling] - affine[falling])).min()
        weights = weights + share * (affine - weights)
        corral, weights = corral[weights > 1e-12], weights[weights > 1e-12]

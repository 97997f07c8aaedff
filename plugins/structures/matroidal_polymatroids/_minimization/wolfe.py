"""The base of least norm, whose negative entries are a minimiser.

Wolfe, "Finding the nearest point in a polytope"; Fujishige, "Submodular functions and
optimization". Floats lead the way, but a set is returned only with an exact proof: a convex
combination of vertices whose negative entries add up to its value (Edmonds's min-max theorem).
"""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

import matroidal as mt
from matroidal_polymatroids._minimization.slack import Slack, Vector, dependency, integer_multiple

_ROUNDS_PER_ELEMENT = 50
_NOISE = 1e-12


def wolfe(slack: Slack) -> list[int] | None:
    """The places of a minimiser, or None if a number of rounds linear in the size proves none."""
    search = _LeastNorm(slack)
    return search.best if search.in_floats() or search.exactly() else None


class _LeastNorm:
    def __init__(self, slack: Slack) -> None:
        self._slack, self._rounds = slack, _ROUNDS_PER_ELEMENT * len(slack.free)
        self.best: list[int] = []
        self._least: mt.Exact = 0
        self._corral = self._vertex(np.zeros(len(slack.free)))[None, :]
        self._weights: Vector = np.ones(1)

    def in_floats(self) -> bool:
        unit = abs(self._corral).max() or 1
        rough, nearest = _floats(self._corral, unit), None
        for _ in range(self._rounds):
            previous, nearest = nearest, self._weights @ rough
            vertex = self._vertex(nearest)
            gap = (
                _floats(np.array([self._least], dtype=object), unit)[0] - nearest[nearest < 0].sum()
            )
            if gap < 1e-9 and self._proves(self._rounded_weights()):
                return True
            added = _floats(vertex, unit)
            if nearest @ (nearest - added) <= _NOISE * (nearest @ nearest) or (
                previous is not None and nearest @ nearest >= previous @ previous
            ):
                break
            rough = np.vstack([rough, added])
            kept, self._weights = _descend(rough, np.append(self._weights, 0), _affine_in_floats)
            self._corral, rough = np.vstack([self._corral, vertex])[kept], rough[kept]
        return False

    def exactly(self) -> bool:
        weights = self._rounded_weights()
        weights = weights * Fraction(1, weights.sum())
        for _ in range(self._rounds):
            kept, weights = _descend(self._corral, weights, self._affine_exactly)
            self._corral, integers = self._corral[kept], integer_multiple(weights)
            vertex = self._vertex(integers @ self._corral)
            if self._proves(integers):
                return True
            self._corral, weights = np.vstack([self._corral, vertex]), np.append(weights, 0)
        return False

    def _vertex(self, direction: Vector) -> Vector:
        """The vertex that is least in a direction. Its prefixes are tried as minimisers."""
        order = np.argsort(direction, kind="stable").tolist()
        vertex = self._slack.vertex(order)
        values = np.cumsum(vertex[order])
        if values[count := int(values.argmin())] < self._least:
            self._least, self.best = values[count], order[: count + 1]
        return vertex

    def _affine_exactly(self, corral: Vector) -> Vector:
        # The weights are a multiple of the solution of (VVᵀ + 11ᵀ)w = 1.
        integers = integer_multiple(corral)
        system = np.column_stack([integers @ integers.T + 1, np.ones(len(integers), dtype=object)])
        solution = dependency(system, self._slack.run)
        assert solution is not None
        return np.asarray(solution[:-1] * Fraction(1, solution[:-1].sum()))

    def _rounded_weights(self) -> Vector:
        return np.array([math.ceil(weight * 2**50) for weight in self._weights], dtype=object)

    def _proves(self, weights: Vector) -> bool:
        base = weights @ self._corral
        return bool(base[base < 0].sum() >= self._least * weights.sum())


def _descend(
    corral: Vector, weights: Vector, affine_minimum: Callable[[Vector], Vector]
) -> tuple[mt.Positions, Vector]:
    """Move towards the least point of the affine hull, and drop each vertex whose weight ends."""
    kept = np.arange(len(corral))
    while len(falling := np.flatnonzero((target := affine_minimum(corral[kept])) < 0)):
        shares = weights[falling] / (weights[falling] - target[falling])
        weights = weights + shares.min() * (target - weights)
        staying = np.arange(len(kept)) != falling[shares.argmin()]
        kept, weights = kept[staying], np.maximum(weights[staying], 0)
    return kept[target > 0], target[target > 0]


def _affine_in_floats(corral: Vector) -> Vector:
    steps = np.linalg.lstsq((corral[1:] - corral[0]).T, -corral[0])[0]
    weights = np.concatenate([[1 - steps.sum()], steps])
    return np.where(abs(weights) < _NOISE, 0, weights)


def _floats(vectors: Vector, unit: Any) -> Vector:
    return np.asarray(np.clip(vectors, -unit * 10**100, unit * 10**100) / unit, dtype=float)

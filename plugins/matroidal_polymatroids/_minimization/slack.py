"""The function to minimise, known only through its greedy vertices."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

import matroidal as mt

Vector = NDArray[Any]
"""Exact numbers, as objects."""


class Slack:
    """g(W) = f(taken ∪ W) − f(taken) − point(W), where W is given by its places in `free`."""

    def __init__(
        self,
        polymatroid: mt.Polymatroid,
        point: Sequence[mt.Exact],
        taken: list[int],
        free: list[int],
        run: mt.Run,
    ) -> None:
        self.free, self.run = list(free), run
        self._polymatroid, self._point, self._taken = polymatroid, point, list(taken)

    def settle_the_obvious(self) -> list[int]:
        """Drop what does not help even as the last, and take what does no harm even as the first.

        Return the positions taken.
        """
        rank, point, taken, start = (
            self._polymatroid.rank_at,
            self._point,
            self._taken,
            len(self._taken),
        )
        self.free = [e for e in self.free if point[e] > 0]
        top = rank(taken + self.free)
        for element in list(self.free):
            self.run.check()
            rest = [e for e in self.free if e != element]
            if top - (lower := rank(taken + rest)) >= point[element]:
                self.free, top = rest, lower
        bottom = rank(taken) if self.free else 0
        for element in list(self.free):
            self.run.check()
            if (higher := rank([*taken, element])) - bottom <= point[element]:
                self.free.remove(element)
                taken.append(element)
                bottom = higher
        return taken[start:]

    def vertex(self, order: Sequence[int]) -> Vector:
        """For each place, what it adds to g after those before it in an order."""
        self.run.check()
        polymatroid, positions = self._polymatroid, [self.free[place] for place in order]
        if type(polymatroid).vertex_at is mt.Polymatroid.vertex_at:
            chain = accumulate(([e] for e in positions), initial=self._taken)
            gains = [b - a for a, b in pairwise(map(polymatroid.rank_at, chain))]
        else:
            whole = polymatroid.vertex_at(self._taken + positions)
            gains = [whole[e] for e in positions]
        vertex = np.empty(len(order), dtype=object)
        vertex[order] = [gain - self._point[e] for gain, e in zip(gains, positions, strict=True)]
        return vertex


def whole_multiple(vectors: Vector) -> Vector:
    """Some exact numbers times their common denominator."""
    common = math.lcm(*(entry.denominator for entry in vectors.flat))
    scaled = [entry.numerator * (common // entry.denominator) for entry in vectors.flat]
    return np.array(scaled, dtype=object).reshape(vectors.shape)


def dependency(columns: Vector) -> Vector | None:
    """Whole weights under which some whole columns add up to 0, or None if there are none.

    The last column has weight 0 only if it has in every dependency.
    """
    from sympy import ZZ
    from sympy.polys.matrices import DomainMatrix

    kernel = DomainMatrix.from_list(columns.tolist(), ZZ).nullspace().to_list()
    return np.array([int(weight) for weight in kernel[-1]], dtype=object) if kernel else None


def not_submodular() -> mt.OracleError:
    """The error for a rank function that contradicts itself."""
    return mt.OracleError(
        "the rank function is not submodular; if it returns floats, their rounding may be at fault"
    )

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
        rank = self._polymatroid.rank_at
        point = self._point
        taken = self._taken
        start = len(self._taken)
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


def integer_multiple(vectors: Vector) -> Vector:
    """Some exact numbers times their common denominator."""
    common = math.lcm(*(entry.denominator for entry in vectors.flat))
    scaled = [entry.numerator * (common // entry.denominator) for entry in vectors.flat]
    return np.array(scaled, dtype=object).reshape(vectors.shape)


def dependency(matrix: Vector, run: mt.Run) -> Vector | None:
    """Whole weights under which the whole columns of a matrix add up to 0, or None if none do.

    They express the last column that depends on earlier ones. The elimination is Bareiss's.
    """
    row_of, divisor, dependent = dict[int, int](), 1, None
    for column in range(matrix.shape[1]):
        run.check()
        rows = matrix[:, column].nonzero()[0].tolist()
        row = next((row for row in rows if row not in row_of.values()), None)
        if row is None:
            dependent = column
            continue
        pivot = matrix[row]
        matrix = (matrix * pivot[column] - np.outer(matrix[:, column], pivot)) // divisor
        matrix[row], row_of[column], divisor = pivot, row, pivot[column]
    if dependent is None:
        return None
    weights = np.zeros(matrix.shape[1], dtype=object)
    weights[list(row_of)], weights[dependent] = -matrix[list(row_of.values()), dependent], divisor
    return weights

"""What the solvers share: a pair of vectors, and the way from one to a solution."""

import math
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_polymatroid_pair._problem import PolymatroidPair, PolymatroidPairSolution

Vector = NDArray[Any]
"""Exact numbers, as objects."""

NOTHING_TO_LOWER = "it lowers the overlap, and that of the cheapest bases is low enough"


class VectorPair(NamedTuple):
    """A vector of each base polytope."""

    x: Vector
    y: Vector

    @classmethod
    def cheapest(cls, problem: PolymatroidPair, weights: Any = None) -> "VectorPair":
        """The two greedy vertices for two weight vectors, by default the costs."""
        weights = [cost.units for cost in problem.costs] if weights is None else weights
        return cls(*map(greedy, problem.polymatroids, weights))

    @property
    def overlap(self) -> mt.Exact:
        """Σ min(x, y)."""
        return normalized(np.minimum(self.x, self.y).sum())

    def cost(self, problem: PolymatroidPair) -> mt.Exact:
        """c₁·x + c₂·y, in units."""
        return self.weight(*(cost.units.astype(object) for cost in problem.costs))

    def weight(self, first: Vector, second: Vector) -> mt.Exact:
        """first·x + second·y."""
        return normalized(np.dot(first, self.x) + np.dot(second, self.y))

    def towards(self, other: "VectorPair", share: mt.Exact) -> "VectorPair":
        """The pair that lies so far along the way to another."""
        return VectorPair(self.x + (other.x - self.x) * share, self.y + (other.y - self.y) * share)


def normalized(number: mt.Exact) -> mt.Exact:
    """A number, as an int if it is an integer."""
    return number.numerator if number.denominator == 1 else number


def greedy(polymatroid: mt.Polymatroid, weight: mt.Units) -> Vector:
    """The base of least weight."""
    vertex = polymatroid.vertex_at(mt.ascending(weight))
    if min(vertex, default=0) < 0:
        raise mt.OracleError("the rank function is not monotone")
    return np.array(vertex, dtype=object)


def rank_grid(problem: PolymatroidPair) -> int | None:
    """A common denominator of the overlap and all ranks, and so of some optimal pair's amounts.

    It is None where a polymatroid is an oracle, which promises nothing of the ranks not yet seen.
    """
    denominators = [(problem.most or problem.least).denominator]
    for polymatroid in problem.polymatroids:
        if not isinstance(polymatroid, mt.Matroid):
            if (denominator := getattr(polymatroid, "rank_denominator", None)) is None:
                return None
            denominators.append(denominator)
    return math.lcm(*denominators)


def must_lower(problem: PolymatroidPair) -> bool:
    """Whether the cheapest bases overlap too much, which is the NP-hard case."""
    return problem.most is not None and VectorPair.cheapest(problem).overlap > problem.most


def require_zero_on_empty(problem: PolymatroidPair) -> None:
    """Refuse a rank function that is not 0 on the empty set."""
    for polymatroid in problem.polymatroids:
        if rank := polymatroid.rank_at([]):
            raise mt.OracleError(f"the rank of the empty set is {rank}, not 0")


def solution_of(
    problem: PolymatroidPair, pair: VectorPair | None, *, is_proved: bool, **claims: Any
) -> PolymatroidPairSolution:
    """The solution of the best pair found, if any, that keeps the bound which the cheapest breaks.

    For `exactly`, it is first moved towards the cheapest pair, which can only save, until its
    overlap is as asked.
    """
    if pair is None:
        return PolymatroidPairSolution(status="infeasible" if is_proved else "unknown", **claims)
    if problem.exactly is not None and pair.overlap != problem.exactly:
        pair = _meeting(pair, VectorPair.cheapest(problem), problem.exactly)
    first, second = (list[mt.Number](map(normalized, vector)) for vector in pair)
    objective = problem.costs[0].scale.objective(pair.cost(problem))
    return PolymatroidPairSolution(
        status="optimal" if is_proved else "feasible",
        objective=objective,
        first=first,
        second=second,
        **claims,
    )


def _meeting(start: VectorPair, end: VectorPair, overlap: mt.Exact) -> VectorPair:
    """A pair between two that has a given overlap, which is linear between the crossings."""
    leads = zip(start.x - start.y, end.x - end.y, strict=True)
    crossings = sorted({Fraction(a) / (a - b) for a, b in leads if a * b < 0} | {0, 1})
    excesses = ((share, start.towards(end, share).overlap - overlap) for share in crossings)
    (low, a), (high, b) = next((p, q) for p, q in pairwise(excesses) if p[1] * q[1] <= 0)
    return start.towards(end, low + (high - low) * Fraction(a) / (a - b))

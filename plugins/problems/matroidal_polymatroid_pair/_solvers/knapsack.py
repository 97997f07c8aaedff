"""The cheapest pair under one linear constraint, exactly and by the greedy algorithm alone."""

from fractions import Fraction
from typing import NamedTuple

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_polymatroid_pair._problem import PolymatroidPair
from matroidal_polymatroid_pair._solvers.pairs import Vector, VectorPair


class _Vertex(NamedTuple):
    """A greedy pair, its cost, and its load beyond the limit."""

    pair: VectorPair
    cost: mt.Exact
    excess: mt.Exact

    def lagrangian(self, multiplier: Fraction) -> mt.Exact:
        return self.cost + multiplier * self.excess


@attrs.frozen(eq=False)
class Knapsack:
    """The constraint (loads[0]·x + loads[1]·y) / denominator ≤ limit, with integer loads."""

    problem: PolymatroidPair
    loads: tuple[Vector, Vector]
    limit: mt.Exact
    denominator: int = 1

    @classmethod
    def counting(cls, problem: PolymatroidPair, counts_x: NDArray[np.bool_]) -> "Knapsack":
        """x(S) + y(E ∖ S) ≤ k, which keeps the overlap within its bound."""
        loads = counts_x.astype(int).astype(object)
        return cls(problem, (loads, 1 - loads), problem.most or 0)

    def bound(self, multiplier: mt.Exact) -> mt.Exact:
        """The Lagrangian lower bound on the cost, at a multiplier that is not negative."""
        scaled = Fraction(multiplier, self.denominator)
        return self._vertex(scaled.denominator, scaled.numerator).lagrangian(scaled)

    def cheapest(self, run: mt.Run) -> VectorPair | None:
        """The cheapest pair that keeps the constraint, if any does.

        One vertex breaks it and one keeps it. Each step takes the multiplier at which the two are
        equally good, and replaces one by the best vertex there, until none is better.
        """
        light = self._vertex(0, 1)
        if light.excess > 0:
            return None
        heavy = self._vertex(1, 0)
        while heavy.excess > 0:
            run.check()
            span = heavy.excess - light.excess
            multiplier = Fraction(light.cost - heavy.cost) / span
            vertex = self._vertex(multiplier.denominator, multiplier.numerator)
            if vertex.lagrangian(multiplier) >= heavy.lagrangian(multiplier):
                return heavy.pair.towards(light.pair, Fraction(heavy.excess) / span)
            if multiplier < 0 or not light.excess <= vertex.excess <= heavy.excess:
                raise mt.OracleError.not_submodular("the greedy base is not a least one")
            if vertex.excess > 0:
                heavy = vertex
            else:
                light = vertex
        return heavy.pair

    def _vertex(self, cost_factor: int, load_factor: int) -> _Vertex:
        """The greedy pair for a combination of cost and load."""
        costs = [cost.units.astype(object) for cost in self.problem.costs]
        mixed = [c * cost_factor + a * load_factor for c, a in zip(costs, self.loads, strict=True)]
        pair = VectorPair.cheapest(self.problem, map(mt.as_units, mixed))
        excess = pair.weight(*self.loads) - self.limit * self.denominator
        return _Vertex(pair, pair.weight(*costs), excess)

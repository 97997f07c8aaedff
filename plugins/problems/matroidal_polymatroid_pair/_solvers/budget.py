"""The cheapest pair under one linear constraint, exactly and by the greedy algorithm alone."""

from fractions import Fraction

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_polymatroid_pair._problem import PolymatroidPair
from matroidal_polymatroid_pair._solvers.pairs import Pair, Vector


@attrs.frozen(eq=False)
class Budget:
    """The constraint (loads[0]·x + loads[1]·y) / denominator ≤ limit, with whole loads."""

    problem: PolymatroidPair
    loads: tuple[Vector, Vector]
    limit: mt.Exact
    denominator: int = 1

    @classmethod
    def counting(cls, problem: PolymatroidPair, counts_x: NDArray[np.bool_]) -> "Budget":
        """x(S) + y(E ∖ S) ≤ k, which keeps the overlap within its bound."""
        loads = counts_x.astype(int).astype(object)
        return cls(problem, (loads, 1 - loads), problem.most or 0)

    def bound(self, price: mt.Exact) -> mt.Exact:
        """The Lagrangian lower bound on the cost, at a price that is not negative."""
        price = Fraction(price, self.denominator)
        _, cost, excess = self._best(price.denominator, price.numerator)
        return cost + price * excess

    def cheapest(self, run: mt.Run) -> Pair | None:
        """The cheapest pair that keeps the constraint, if any does.

        One vertex breaks it and one keeps it. Each step prices the load so that the two are
        equally good, and replaces one by the best vertex at that price, until none is better.
        """
        light, light_cost, light_excess = self._best(0, 1)
        if light_excess > 0:
            return None
        heavy, heavy_cost, heavy_excess = self._best(1, 0)
        while heavy_excess > 0:
            run.check()
            price = Fraction(light_cost - heavy_cost) / (heavy_excess - light_excess)
            pair, cost, excess = self._best(price.denominator, price.numerator)
            if cost + price * excess >= heavy_cost + price * heavy_excess:
                return heavy.towards(light, Fraction(heavy_excess) / (heavy_excess - light_excess))
            if price < 0 or not light_excess <= excess <= heavy_excess:
                raise mt.OracleError.not_submodular("the greedy base is not a least one")
            if excess > 0:
                heavy, heavy_cost, heavy_excess = pair, cost, excess
            else:
                light, light_cost, light_excess = pair, cost, excess
        return heavy

    def _best(self, cost_factor: int, load_factor: int) -> tuple[Pair, mt.Exact, mt.Exact]:
        """The greedy pair for a mix of cost and load, its cost, and its excess over the limit."""
        costs = [cost.units.astype(object) for cost in self.problem.costs]
        mixed = [c * cost_factor + a * load_factor for c, a in zip(costs, self.loads, strict=True)]
        pair = Pair.cheapest(self.problem, map(mt.as_units, mixed))
        return pair, pair.weight(*costs), pair.weight(*self.loads) - self.limit * self.denominator

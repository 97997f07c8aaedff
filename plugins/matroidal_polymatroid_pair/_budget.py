"""The cheapest pair under one linear constraint, exactly and by the greedy algorithm alone."""

from fractions import Fraction

import matroidal as mt
from matroidal_polymatroid_pair._pairs import Pair, Vector
from matroidal_polymatroid_pair._problem import PolymatroidPair


def cheapest_within(
    problem: PolymatroidPair, loads: tuple[Vector, Vector], budget: mt.Exact, run: mt.Run
) -> Pair | None:
    """The cheapest pair whose weight under two whole vectors is within a budget, if any is.

    One vertex lies above the budget and one within it. Each step prices the load so that the two
    are equally good, and replaces one by the best vertex at that price, until none is better.
    """
    costs = [cost.units.astype(object) for cost in problem.costs]

    def best(cost_factor: int, load_factor: int) -> tuple[Pair, mt.Exact, mt.Exact]:
        run.check()
        weights = (
            cost * cost_factor + load * load_factor for cost, load in zip(costs, loads, strict=True)
        )
        pair = Pair.cheapest(problem, map(mt.as_units, weights))
        return pair, pair.weight(*costs), pair.weight(*loads) - budget

    light, light_cost, light_excess = best(0, 1)
    if light_excess > 0:
        return None
    heavy, heavy_cost, heavy_excess = best(1, 0)
    if heavy_excess <= 0:
        return heavy
    while True:
        price = Fraction(light_cost - heavy_cost) / (heavy_excess - light_excess)
        pair, cost, excess = best(price.denominator, price.numerator)
        if cost + price * excess >= heavy_cost + price * heavy_excess:
            return heavy.towards(light, Fraction(heavy_excess) / (heavy_excess - light_excess))
        if not light_excess <= excess <= heavy_excess:
            raise mt.OracleError("the greedy base is not a least one: a rank is not submodular")
        if excess > 0:
            heavy, heavy_cost, heavy_excess = pair, cost, excess
        else:
            light, light_cost, light_excess = pair, cost, excess

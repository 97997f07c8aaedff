"""The bounds at the leaves of a tree that proves the optimum of `robust`.

Variable e says whether X holds element e. For any potentials w and multiplier λ, with L the limit
on the overlap that λ's sign picks, LP duality shows that the recourse under a scenario c costs at
least

    minbase(w) + λ·L − Σ max(0, wₑ + λ·xₑ − cₑ).

A leaf is a weighted mean of such cuts, `{"cuts": […], "weights": […]}`. Under a budget a cut may
name no `scenario`, and then takes the one that is best for it once X is known. That is the least of
one linear function of x for each price of the budget. For a convex set the minimax theorem lets the
planner name the price first. The variables after the elements are then its bits, as a share of the
highest price.
"""

import functools
import math
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING

import attrs
import numpy as np

import matroidal as mt
from matroidal import checks
from matroidal_robust._sets.budgeted import Budgeted
from matroidal_robust._vectors import combination, constant, difference
from matroidal_robust._verify import scenarios
from matroidal_search import Bound, Fixed, least_cost, least_cost_outside, proved_bound

if TYPE_CHECKING:
    from matroidal_robust._problem.robust import Robust

_PRICE_BITS = 16
_MOST_WITHOUT_SCENARIO = 2  # Each multiplies the work by its number of prices.
_REMEMBERED_PRICES = 256

_Minimizer = Callable[[mt.Units], int | float]


def bound_of_tree(problem: "Robust", tree: object) -> Bound:
    """The lower bound that a branching tree proves."""
    size = problem.size
    matroid = problem.pair[0]
    budgeted = problem.uncertainty.as_budgeted()
    bits = _PRICE_BITS if budgeted is not None and budgeted.convex else 0

    def read(saved: object) -> _Leaf:
        return _Leaf(problem, saved)

    def bound(leaf: _Leaf, fixed: Fixed) -> Bound:
        return leaf.least(lambda cost: least_cost(matroid, cost, fixed[:size]), fixed[size:])

    def bound_outside(leaf: _Leaf, fixed: Fixed, zero: mt.Positions, one: mt.Positions) -> Bound:
        checks.require((zero < size).all() and (one < size).all(), "only elements can be fixed")
        return leaf.least(
            lambda cost: least_cost_outside(matroid, cost, fixed[:size], zero, one), fixed[size:]
        )

    return proved_bound(tree, size + bits, bound, read=read, bound_outside=bound_outside)


@attrs.frozen(eq=False)
class _Linear:
    """The function offset + slopes(X)."""

    offset: mt.Exact
    slopes: mt.Costs

    def plus(self, share: Fraction, other: "_Linear") -> "_Linear":
        """This function, and a share of another."""
        slopes = combination([self.slopes, other.slopes], [1, share])
        return _Linear(self.offset + share * other.offset, slopes)


class _Dual:
    """A dual solution of the recourse problem: its value, and wₑ + λ·xₑ for xₑ = 0 and 1."""

    def __init__(self, problem: "Robust", saved: object) -> None:
        given = scenarios.part(saved, "potentials")
        potentials = scenarios.read_vector(problem, given, "potentials")
        multiplier, least_overlap_term = scenarios.read_multiplier(problem, saved)
        self._first_cost = problem.first_cost
        self._value = scenarios.minimum_cost(problem.pair[1], potentials) + least_overlap_term
        self._levels = potentials, difference(potentials, constant(problem.size, -multiplier))

    def excesses(self, costs: mt.Costs) -> list[mt.Costs]:
        """max(0, wₑ + λ·xₑ − cₑ), for xₑ = 0 and 1."""
        gaps = (difference(level, costs) for level in self._levels)
        return [mt.Costs(np.maximum(0, gap.units), gap.scale) for gap in gaps]

    def less(self, outside: mt.Costs, inside: mt.Costs) -> _Linear:
        """The bound, where each element takes off so much if it is outside X, or inside."""
        offset = self._value - Fraction(int(outside.units.sum()), outside.scale.denominator)
        return _Linear(offset, combination([self._first_cost, outside, inside], [1, 1, -1]))


class _PerPrice:
    """A cut whose adversary raises costs to take back the excesses, as far as its budget goes."""

    def __init__(self, uncertainty: Budgeted, dual: _Dual) -> None:
        self.budget = uncertainty.spendable
        self._uncertainty = uncertainty
        self._dual = dual
        self._kept = dual.excesses(uncertainty.at_upper_end())
        self._gains = list(map(difference, dual.excesses(uncertainty.nominal), self._kept))
        self.at = functools.lru_cache(_REMEMBERED_PRICES)(self._at)

    def prices(self, bits: Fixed) -> list[Fraction]:
        """The prices of a node at which the least value can lie: the ends, and the breakpoints."""
        steps = [(bit, Fraction(1, 2 << place)) for place, bit in enumerate(bits.tolist())]
        low = self._uncertainty.highest_price * sum(step for bit, step in steps if bit == 1)
        high = self._uncertainty.highest_price * (1 - sum(step for bit, step in steps if bit == 0))
        breakpoints = {
            Fraction(units, each.scale.denominator)
            for each in map(self._uncertainty.breakpoints, self._gains)
            for units in np.unique(each.units).tolist()
        }
        return [low, *sorted(each for each in breakpoints if low < each < high), high]

    def _at(self, price: Fraction) -> _Linear:
        """The cut at one price, but for the charge Γπ. It only grows as the price falls."""
        losses = (
            combination([kept, self._uncertainty.covered(gains, price)], [1, 1])
            for kept, gains in zip(self._kept, self._gains, strict=True)
        )
        return self._dual.less(*losses)


class _Leaf:
    """A weighted mean of cuts."""

    def __init__(self, problem: "Robust", saved: object) -> None:
        cuts = scenarios.listed_part(saved, "cuts")
        weights = scenarios.read_weights(saved, len(cuts))
        budgeted = problem.uncertainty.as_budgeted()
        self._linear = _Linear(0, constant(problem.size, 0))
        self._per_price: list[tuple[Fraction, _PerPrice]] = []
        for cut, weight in zip(cuts, weights, strict=True):
            share = Fraction(weight, sum(weights))
            dual = _Dual(problem, cut)
            if budgeted is not None and "scenario" not in cut:
                self._per_price.append((share, _PerPrice(budgeted, dual)))
                continue
            costs = scenarios.read_scenario(problem, scenarios.part(cut, "scenario"), "a scenario")
            self._linear = self._linear.plus(share, dual.less(*dual.excesses(costs)))
        complaint = f"a leaf has more than {_MOST_WITHOUT_SCENARIO} cuts without a scenario"
        checks.require(len(self._per_price) <= _MOST_WITHOUT_SCENARIO, complaint)

    def least(self, minimize: _Minimizer, price_bits: Fixed) -> Bound:
        """The least value over the plans and the prices of a node."""
        prices = [cut.prices(price_bits) for _, cut in self._per_price]

        def least_from(place: int, linear: _Linear) -> Bound:
            if place == len(prices):
                units = minimize(linear.slopes.units)
                if isinstance(units, float):
                    return units
                return linear.offset + Fraction(units, linear.slopes.scale.denominator)
            share, cut = self._per_price[place]
            least: Bound = math.inf
            # A coarse pass comes first, so that the fine one can skip most prices.
            for stride in math.isqrt(len(prices[place])), 1:
                rest = None
                for price in prices[place][::-stride]:
                    charge = share * cut.budget * price
                    if rest is None or rest + charge < least:
                        rest = least_from(place + 1, linear.plus(share, cut.at(price)))
                        if isinstance(rest, float):
                            return rest
                        least = min(least, rest + charge)
            return least

        return least_from(0, self._linear)

"""The bounds at the leaves of a tree that proves the optimum of `robust`.

Variable e says whether X holds element e. For any potentials w and multiplier λ, with L the limit
on the overlap that λ's sign picks, LP duality shows that the recourse under a scenario c costs at
least

    minbase(w) + λ·L − Σ max(0, wₑ + λ·xₑ − cₑ).

A leaf is either a weighted mean of such bounds, `{"cuts": […], "weights": […]}`, each with its own
`scenario`; or, for a budget, one `potentials` and `multiplier` under the scenario that is best for
them once X is known. That is the least of one linear function of x for each price of the budget.
For a convex set the minimax theorem lets the planner name the price first. The variables after
the elements are then its bits, as a share of the highest price.
"""

import math
from collections.abc import Callable, Mapping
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

PRICE_BITS = 16

_Minimizer = Callable[[mt.Units], int | float]


def bound_of_tree(problem: "Robust", tree: object) -> Bound:
    """The lower bound that a branching tree proves."""
    size = problem.size
    matroid = problem.pair[0]
    budgeted = problem.uncertainty.as_budgeted()
    bits = PRICE_BITS if budgeted is not None and budgeted.convex else 0

    def read(saved: object) -> _Linear | _PerPrice:
        if budgeted is not None and isinstance(saved, Mapping) and "potentials" in saved:
            return _PerPrice(problem, budgeted, saved)
        return _mean_of_cuts(problem, saved)

    def bound(leaf: _Linear | _PerPrice, fixed: Fixed) -> Bound:
        return leaf.least(lambda cost: least_cost(matroid, cost, fixed[:size]), fixed[size:])

    def bound_outside(
        leaf: _Linear | _PerPrice, fixed: Fixed, zero: mt.Positions, one: mt.Positions
    ) -> Bound:
        checks.require((zero < size).all() and (one < size).all(), "only elements can be fixed")
        return leaf.least(
            lambda cost: least_cost_outside(matroid, cost, fixed[:size], zero, one), fixed[size:]
        )

    return proved_bound(tree, size + bits, bound, read=read, bound_outside=bound_outside)


@attrs.frozen(eq=False)
class _Linear:
    """No plan X costs less than offset + slopes(X)."""

    offset: mt.Exact
    slopes: mt.Costs

    def least(self, minimize: _Minimizer, price_bits: Fixed | None = None) -> Bound:
        """The least value over the plans of a node."""
        units = minimize(self.slopes.units)
        if isinstance(units, float):
            return units
        return self.offset + Fraction(units, self.slopes.scale.denominator)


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


def _mean_of_cuts(problem: "Robust", saved: object) -> _Linear:
    cuts = []
    for cut in scenarios.listed_part(saved, "cuts"):
        costs = scenarios.read_scenario(problem, scenarios.part(cut, "scenario"), "a scenario")
        dual = _Dual(problem, cut)
        cuts.append(dual.less(*dual.excesses(costs)))
    weights = scenarios.read_weights(saved, len(cuts))
    shares = [Fraction(weight, sum(weights)) for weight in weights]
    offset = sum(share * cut.offset for share, cut in zip(shares, cuts, strict=True))
    return _Linear(offset, combination([cut.slopes for cut in cuts], shares))


class _PerPrice:
    """The adversary raises costs to take back the excesses, as far as its budget goes."""

    def __init__(self, problem: "Robust", uncertainty: Budgeted, saved: object) -> None:
        self._uncertainty = uncertainty
        self._dual = _Dual(problem, saved)
        self._kept = self._dual.excesses(uncertainty.at_upper_end())
        at_nominal = self._dual.excesses(uncertainty.nominal)
        self._gains = list(map(difference, at_nominal, self._kept))
        breakpoints = mt.align(*map(uncertainty.breakpoints, self._gains))
        distinct = np.unique(np.concatenate([each.units for each in breakpoints])).tolist()
        self._prices = [Fraction(each, breakpoints[0].scale.denominator) for each in distinct]

    def least(self, minimize: _Minimizer, price_bits: Fixed) -> Bound:
        """The least value over the plans and the prices of a node. It lies at a breakpoint."""
        bits = price_bits.tolist()
        lowest = sum(Fraction(bit == 1, 2 << place) for place, bit in enumerate(bits))
        highest = 1 - sum(Fraction(bit == 0, 2 << place) for place, bit in enumerate(bits))
        low, high = (share * self._uncertainty.highest_price for share in (lowest, highest))
        budget = self._uncertainty.spendable
        least: Bound = math.inf
        rest: Bound = -math.inf  # All but Γπ. It only grows as the price falls.
        for price in [high, *(each for each in reversed(self._prices) if low < each < high), low]:
            if price != high and rest >= least - budget * price:
                continue
            losses = (
                combination([kept, self._uncertainty.covered(gains, price)], [1, 1])
                for kept, gains in zip(self._kept, self._gains, strict=True)
            )
            rest = self._dual.less(*losses).least(minimize)
            if rest == math.inf:
                return rest
            least = min(least, rest + budget * price)
        return least

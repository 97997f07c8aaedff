"""Lower bounds on the value of every plan X, each from dual solutions of the recourse problem.

They are Benders cuts. Over a node of the search a greedy run minimises each linear piece.
"""

import heapq
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import attrs
import numpy as np

import matroidal as mt
from matroidal_robust._problem.robust import Robust
from matroidal_robust._sets.budgeted import Budgeted
from matroidal_robust._solvers.duals import Dual, numbers
from matroidal_robust._vectors import combination, total
from matroidal_search import Fixed, minimum_base

PRICE_BITS = 16
"""Under a convex budget, the variables after the elements are so many bits of its price."""


@attrs.frozen(eq=False)
class Piece:
    """The linear function offset + slopes(X), and a base of a node at which it is least."""

    offset: mt.Exact
    slopes: mt.Costs
    base: mt.Positions

    @cached_property
    def value(self) -> Fraction:
        """The least value."""
        return self.offset + total(self.slopes, self.base)


class Cut(ABC):
    """A function of X that is nowhere above its value: the least of some linear pieces."""

    @abstractmethod
    def pieces(self, fixed: Fixed, run: mt.Run) -> Iterator[Piece]:
        """The pieces by increasing value over a node. There are none if it holds no base."""

    @abstractmethod
    def saved(self) -> dict[str, Any]:
        """As a leaf of a proof."""

    @abstractmethod
    def scenario_against(self, first: mt.Positions) -> mt.Costs:
        """A scenario that is likely to hurt a plan."""


@attrs.frozen(eq=False)
class ScenarioCut(Cut):
    """The bound of one scenario with one dual solution."""

    problem: Robust
    scenario: mt.Costs
    dual: Dual

    @cached_property
    def linear(self) -> tuple[mt.Exact, mt.Costs]:
        """The offset and the slopes."""
        losses = (self.dual.excess(self.scenario, in_first) for in_first in (False, True))
        return _linear(self.problem, self.dual, *losses)

    def pieces(self, fixed: Fixed, run: mt.Run) -> Iterator[Piece]:
        if (piece := _minimized(self.problem, *self.linear, fixed)) is not None:
            yield piece

    def saved(self) -> dict[str, Any]:
        cut = {"scenario": numbers(self.problem, self.scenario), **self.dual.saved()}
        return {"cuts": [cut], "weights": [1]}

    def scenario_against(self, first: mt.Positions) -> mt.Costs:
        return self.scenario


@attrs.frozen(eq=False)
class MeanCut(Cut):
    """A mean of the bounds of several scenarios, under positive integer weights."""

    cuts: Sequence[ScenarioCut]
    weights: Sequence[int]

    def pieces(self, fixed: Fixed, run: mt.Run) -> Iterator[Piece]:
        shares = [Fraction(weight, sum(self.weights)) for weight in self.weights]
        offsets, slopes = zip(*(cut.linear for cut in self.cuts), strict=True)
        offset = sum(share * each for share, each in zip(shares, offsets, strict=True))
        piece = _minimized(self.cuts[0].problem, offset, combination(slopes, shares), fixed)
        if piece is not None:
            yield piece

    def saved(self) -> dict[str, Any]:
        cuts = [cut.saved()["cuts"][0] for cut in self.cuts]
        return {"cuts": cuts, "weights": list(self.weights)}

    def scenario_against(self, first: mt.Positions) -> mt.Costs:
        return self.cuts[int(np.argmax(self.weights))].scenario


class BudgetCut(Cut):
    """The bound of one dual solution, when the adversary spends its budget once X is known.

    No single scenario shows that whatever is built can be hit. By the dual of the adversary's
    knapsack the bound has one piece for each price of the budget, as in Bertsimas and Sim.
    """

    def __init__(self, problem: Robust, uncertainty: Budgeted, dual: Dual) -> None:
        self.dual = dual
        self._problem = problem
        self._uncertainty = uncertainty
        highest = uncertainty.at_upper_end()
        self._losses = [dual.excess(highest, in_first) for in_first in (False, True)]
        self._gains = [dual.gains(uncertainty, in_first) for in_first in (False, True)]

    def pieces(self, fixed: Fixed, run: mt.Run) -> Iterator[Piece]:
        prices = self._prices(fixed)
        budget = self._uncertainty.spendable
        if (last := self._piece(prices[-1], fixed)) is None:
            return
        # An entry stands for the prices from `low` to just below `high`, or if the two are equal
        # for the piece there. Apart from Γπ, a piece only rises as the price falls.
        queue: list[tuple[mt.Exact, int, int, Piece]] = []

        def push(low: int, high: int, at_high: Piece) -> None:
            least = at_high.value - budget * (prices[high] - prices[low])
            heapq.heappush(queue, (least, high, low, at_high))

        top = len(prices) - 1
        for low in {0, top}:
            push(low, top, last)
        while queue:
            _, high, low, at_high = heapq.heappop(queue)
            if low == high:
                yield at_high
                continue
            run.check()
            middle = (low + high) // 2
            at_middle = self._piece(prices[middle], fixed)
            assert at_middle is not None
            for start in {low, middle}:
                push(start, middle, at_middle)
            if middle + 1 < high:
                push(middle + 1, high, at_high)

    def saved(self) -> dict[str, Any]:
        return self.dual.saved()

    def scenario_against(self, first: mt.Positions) -> mt.Costs:
        if not self._uncertainty.convex:
            return self.dual.best_deviations(self._uncertainty, first)
        return self._uncertainty.maximize(self._problem.indexing.mask(first).astype(np.int64))

    def _prices(self, fixed: Fixed) -> list[Fraction]:
        """The ends of a node's interval of prices, and the breakpoints between them."""
        low, high = price_range(self._uncertainty, fixed[self._problem.size :])
        breakpoints = mt.align(*map(self._uncertainty.breakpoints, self._gains))
        denominator = breakpoints[0].scale.denominator
        distinct = np.unique(np.concatenate([each.units for each in breakpoints])).tolist()
        above = int(low * denominator)
        below = high * denominator
        return [low, *(Fraction(x, denominator) for x in distinct if above < x < below), high]

    def _piece(self, price: Fraction, fixed: Fixed) -> Piece | None:
        losses = (
            combination([loss, self._uncertainty.covered(gains, price)], [1, 1])
            for loss, gains in zip(self._losses, self._gains, strict=True)
        )
        offset, slopes = _linear(self._problem, self.dual, *losses)
        offset += self._uncertainty.spendable * price
        return _minimized(self._problem, offset, slopes, fixed)


def variable_count(problem: Robust) -> int:
    """The number of binary variables of the search."""
    has_price = problem.uncertainty.convex and problem.uncertainty.as_budgeted() is not None
    return problem.size + (PRICE_BITS if has_price else 0)


def price_range(uncertainty: Budgeted, bits: Fixed) -> tuple[Fraction, Fraction]:
    """The prices of the budget that some fixed bits leave. The search fixes the highest first."""
    known = bits[bits >= 0].tolist()
    width = uncertainty.highest_price / (1 << len(known))
    low = width * sum(bit << place for place, bit in enumerate(reversed(known)))
    return low, low + width


def _linear(
    problem: Robust, dual: Dual, outside: mt.Costs, inside: mt.Costs
) -> tuple[mt.Exact, mt.Costs]:
    """The offset and slopes, if each element takes so much off the dual outside X, or inside."""
    offset = dual.value - total(outside, np.arange(problem.size))
    return offset, combination([problem.first_cost, outside, inside], [1, 1, -1])


def _minimized(problem: Robust, offset: mt.Exact, slopes: mt.Costs, fixed: Fixed) -> Piece | None:
    base = minimum_base(problem.pair[0], slopes.units, fixed[: problem.size])
    return None if base is None else Piece(offset, slopes, np.sort(base))

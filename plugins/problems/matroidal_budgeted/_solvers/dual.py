"""Three ways to the best Lagrange multipliers of a node. The bound of each is computed exactly."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

import matroidal as mt
from matroidal_budgeted._solvers.scaled import Floats
from matroidal_budgeted._solvers.subproblem import Lagrangian, Subproblem
from matroidal_search import FREE, Fixed

_PENALTY = 1e4  # Of breaking a scaled row in the LP, which is thus never infeasible.
_LP_COST = 100  # A typical cost in the LP: well above its tolerances.
_NOISE = 1e-9

# Tuned on degree limits and budgets over the benchmark's networks.
_GROWTH = 1.3
_SHRINKAGE = 0.6
_LONGEST_STEP = 1e9
_AVERAGING = 0.1


class DualSolution(NamedTuple):
    """Multipliers with their bound, and a mixture of bases that nearly keeps the rows."""

    relaxed: Lagrangian
    point: Floats


class Breakpoint(NamedTuple):
    """The best price on one row, and two minimum bases there: one breaks the row, one keeps it."""

    relaxed: Lagrangian
    over: mt.Positions
    under: mt.Positions


def newton(
    part: Subproblem, fixed: Fixed | None, over: mt.Positions, under: mt.Positions, run: mt.Run
) -> Breakpoint:
    """Maximise the bound of one row, from the cheapest base and the one that uses least of it.

    The bound is the lower envelope of one line for each base. The next price is where the lines
    of the last two bases cross (Handler and Zang, "A dual algorithm for the constrained shortest
    path problem").
    """
    over_excess, under_excess = (int(part.rows.excess(base)[0]) for base in (over, under))
    while True:
        run.check()
        rise = part.value(under) - part.value(over)
        fall = over_excess - under_excess
        common = math.gcd(rise, fall)
        relaxed = part.relaxed(mt.as_units([rise // common]), fall // common, fixed)
        if relaxed.cost[relaxed.base].sum() == relaxed.cost[over].sum():
            return Breakpoint(relaxed, over, under)
        if (excess := int(part.rows.excess(relaxed.base)[0])) > 0:
            over, over_excess = relaxed.base, excess
        else:
            under, under_excess = relaxed.base, excess


class Subgradient:
    """Subgradient ascent in which each row has a step length of its own.

    A step grows while its row stays on one side of its limit, and shrinks when it changes sides
    (Riedmiller and Braun, "A direct adaptive method for faster backpropagation learning"). So no
    estimate of the optimum is needed, and the many rows of a degree limit settle side by side.
    """

    def __init__(self, part: Subproblem, fixed: Fixed | None, prices: Floats) -> None:
        self._part = part
        self._fixed = fixed
        self._best = prices
        self._highest = -math.inf
        self._point: Floats | None = None

    def climb(self, steps: int, length: float, run: mt.Run) -> Iterator[mt.Positions]:
        """Go on from the best prices so far. Yield each base on the way that keeps the rows."""
        scaled = self._part.scaled
        prices = self._best
        lengths = length * np.maximum(prices, prices.mean() or 1)
        previous = np.zeros(len(prices))
        for _ in range(steps):
            run.check()
            cost = scaled.priced(prices)
            base = self._minimum_base(cost)
            chosen = self._part.matroid.indexing.mask(base).astype(float)
            excess = scaled.excess(chosen)
            if excess.max() <= _NOISE:
                yield base
            if (value := float(scaled.cost @ chosen + prices @ excess)) > self._highest:
                self._best, self._highest = prices, value
            self._point = chosen if self._point is None else self._point
            self._point += _AVERAGING * (chosen - self._point)
            side = np.where((prices > 0) | (excess > 0), np.sign(excess), 0)
            lengths *= np.where(side * previous > 0, _GROWTH, 1)
            lengths *= np.where(side * previous < 0, _SHRINKAGE, 1)
            np.minimum(lengths, _LONGEST_STEP, out=lengths)
            previous = np.where(side == 0, previous, side)
            prices = np.maximum(prices + lengths * side, 0)

    def solution(self) -> DualSolution:
        """The best prices so far."""
        assert self._point is not None
        part = self._part
        return DualSolution(part.relaxed(*part.scaled.exact(self._best), self._fixed), self._point)

    def _minimum_base(self, cost: Floats) -> mt.Positions:
        if self._fixed is not None:
            cost = np.where(self._fixed == FREE, cost, np.where(self._fixed, -np.inf, np.inf))
        return self._part.matroid.greedy_at(np.argsort(cost))


class LinearRelaxation:
    """The LP over the base polytope, whose duals are the best multipliers.

    It serves all nodes of a subproblem, and keeps its basis and its rank inequalities.
    """

    def __init__(self, part: Subproblem) -> None:
        from matroidal_mip import Model

        self._part = part
        self._model = model = Model()
        scaled = part.scaled
        count = len(part.rows)
        self._chosen = model.members(part.matroid, cost=_LP_COST * scaled.cost, integer=False)
        self._slack = model.variables(count, upper=math.inf, cost=_LP_COST * _PENALTY)
        self._rows = model.row_count + np.arange(count)
        entries = scaled.matrix.tocoo()
        usage = entries.row, self._chosen[entries.col], entries.data
        model.constrain_many(
            count, usage, (np.arange(count), self._slack, -1), upper=scaled.at_most
        )

    def solve(self, fixed: Fixed, run: mt.Run) -> DualSolution | None:
        """The optimum of a node; None if floating point fails."""
        from matroidal_mip import BackendError

        part = self._part
        self._model.set_bounds(self._chosen, fixed == 1, fixed != 0)
        try:
            outcome = self._model.solve(run)
        except BackendError:
            return None
        run.check()
        if outcome.values is None or outcome.duals is None:
            return None
        numerators, denominator = part.scaled.exact(-outcome.duals[self._rows] / _LP_COST)
        point = outcome.values[self._chosen]
        if outcome.values[self._slack].max() > _NOISE:
            ray = part.relaxed(numerators, 0, fixed)
            if ray.bound == math.inf:
                return DualSolution(ray, point)
        return DualSolution(part.relaxed(numerators, denominator, fixed), point)

"""The relaxation of a finite set: a fractional X, and a fractional reply to each known scenario.

With z = X ∩ Y, for any α, β and λ, and L the bound on the overlap that the sign of λ picks,
α(X) + β(Y) ≥ λ·L + Σ min(0, α, β, α + β − λ). The LP's duals suggest these numbers and weights
for the scenarios, and the greedy algorithm then gives a bound that owes nothing to floats.
"""

import math
from fractions import Fraction

import attrs
import numpy as np

import matroidal as mt
from matroidal_mip import Model
from matroidal_robust._problems.robust import Robust
from matroidal_robust._sets.intervals import CardinalitySet
from matroidal_robust._solvers.ascent import ascend
from matroidal_robust._solvers.duel import Duel
from matroidal_robust._solvers.floats import Floats, costs_in_units, guidance, rounded
from matroidal_robust._solvers.incumbent import Incumbent, narrow
from matroidal_robust._solvers.oracles import Plans, Region
from matroidal_robust._solvers.plan_tree import Estimate, Relaxation, branch, estimate_of
from matroidal_robust._vectors import are_equal

_WORTH_REBUILDING = 0.9
_FEW_ELEMENTS = 150
_MOST_ELEMENTS = 5000  # A larger LP would neither end nor stop promptly, so one scenario must do.


def branch_and_cut(best: Incumbent, run: mt.Run) -> None:
    """The whole search over a finite set."""
    narrow(best, run)
    problem, given = best.problem, best.problem.uncertainty
    is_large = problem.size > _FEW_ELEMENTS and problem.overlap.most is None
    if is_large and not isinstance(given, CardinalitySet):
        ascend(best, list(given.scenarios()), run)
    branch(ScenarioProgramme(best), run)


class ScenarioProgramme(Relaxation):
    """One LP for a whole tree. A scenario joins it when it is the first to beat a plan."""

    def __init__(self, best: Incumbent) -> None:
        super().__init__(best)
        self._programme: _Programme | None = None

    def confine(self, usable: mt.Positions) -> None:
        before = math.inf if self._programme is None else len(self._programme.usable)
        if len(usable) < min(_MOST_ELEMENTS, _WORTH_REBUILDING * before):
            self._programme = _Programme(self.problem, usable, self.best.unit)

    def estimate(self, region: Region, parent: Estimate, run: mt.Run) -> Estimate:
        best, programme = self.best, self._programme
        while programme is not None:
            for scenario in best.threats[programme.offered :]:
                run.check()
                programme.add(scenario)
            if (estimate := programme.estimate(region, parent, run)) is None:
                break
            if not best.rules_out(estimate.floor):
                best.examine(region.cheapest(self.problem.pair[0], -estimate.shares), run)
            if best.rules_out(estimate.floor) or programme.offered == len(best.threats):
                return estimate
        oracle = Plans(self.problem, region)
        return estimate_of(Duel(oracle, oracle.answer(parent.scenario, run, roughly=False)))


@attrs.frozen(eq=False)
class _Block:
    """A scenario, the row of its cost, and the rows that keep the overlap up and down.

    Each bound on the overlap has a row for each usable element, and last one for their sum.
    """

    scenario: mt.Costs
    cost: int
    at_least: slice | None
    at_most: slice | None


class _Programme:
    """The LP for the plans within the elements `usable`."""

    def __init__(self, problem: Robust, usable: mt.Positions, unit: Fraction) -> None:
        self._problem, self.usable, self._unit = problem, usable, unit
        self._model, self._blocks, self.offered = Model(), list[_Block](), 0
        self._x = self._base(problem.pair[0], usable)
        self._model.set_costs(self._x, costs_in_units(problem.first_cost, unit)[usable])
        self._worst = self._model.variables(1, lower=-math.inf, upper=math.inf, cost=1)

    def add(self, scenario: mt.Costs) -> None:
        """Add the reply to a scenario."""
        self.offered += 1
        if any(are_equal(scenario, block.scenario) for block in self._blocks):
            return
        problem, model, x, each = self._problem, self._model, self._x, np.arange(len(self._x))
        least, most = problem.overlap.least or 0, problem.overlap.most
        # Unless the overlap is capped, a reply adds only elements of the scenario's minimum base.
        others = (
            problem.pair[1].minimize_at(scenario.units) if most is None else range(problem.size)
        )
        support = np.concatenate([self.usable, np.setdiff1d(others, self.usable)]).astype(np.int64)
        reply = self._base(problem.pair[1], support)

        def count(sign: int, offset: int, also: mt.Positions, limit: int) -> slice:
            """The rows by which Σ max(0, y + sign·x − offset) + Σ also ≤ limit."""
            excess, start = model.variables(len(x)), model.row_count
            terms = (each, excess, 1), (each, reply[: len(x)], -1), (each, x, -sign)
            model.constrain_many(len(x), *terms, lower=-offset)
            model.constrain(np.concatenate([excess, also]), -1, lower=-limit)
            return slice(start, model.row_count)

        swaps = problem.pair[1].full_rank - least
        at_least = count(-1, 0, reply[len(x) :], swaps) if least else None
        at_most = None if most is None else count(1, 1, reply[:0], most)
        self._blocks.append(_Block(scenario, model.row_count, at_least, at_most))
        cost = costs_in_units(scenario, self._unit)[support]
        model.constrain_many(1, (0, self._worst, 1), (0, reply, -cost), lower=0)

    def estimate(self, region: Region, parent: Estimate, run: mt.Run) -> Estimate | None:
        """The Lagrangian bound of the LP's rounded duals; None if it gives none."""
        problem, sides = self._problem, region.sides[self.usable]
        self._model.set_bounds(self._x, sides > 0, sides >= 0)
        if (found := guidance(self._model, run)) is None:
            return None
        values, duals = found
        weights = rounded(np.maximum(0, duals[[block.cost for block in self._blocks]]))
        if not any(weights):
            return None
        now, rest = (
            problem.first_cost.rescaled(problem.scale).units.astype(object) * sum(weights),
            0,
        )
        for block, weight in zip(self._blocks, weights, strict=True):
            if weight:
                alpha, later = self._priced(block, weight, duals)
                now, rest = now - alpha, rest + later
        reduced = mt.Costs(now, mt.Scale(problem.scale.denominator * sum(weights)))
        least = reduced.total(region.cheapest(problem.pair[0], reduced.units))
        shares = np.bincount(self.usable, values[self._x], problem.size).astype(float)
        return Estimate(
            Fraction(least + rest, reduced.scale.denominator), reduced, shares, parent.scenario
        )

    def _priced(self, block: _Block, weight: int, duals: Floats) -> tuple[mt.Units, int]:
        """A scenario's α, and the least that the rest of its Lagrangian can be."""
        problem, overlap, scale = self._problem, self._problem.overlap, self._problem.scale
        unit, places = int(self._unit * scale.denominator), np.append(self.usable, problem.size)

        def prices(rows: slice | None) -> mt.Units:
            """The duals of some rows by element, and last that of their sum."""
            exact = np.zeros(problem.size + 1, dtype=object)
            if rows is not None:
                exact[places] = np.array(rounded(np.maximum(0, duals[rows])), dtype=object) * unit
            return exact

        up, down = prices(block.at_least), prices(block.at_most)
        up[np.setdiff1d(range(problem.size), self.usable).astype(np.int64)] = up[-1]
        alpha, beta, price = (up - down)[:-1], up[-1] - (up + down)[:-1], up[-1] - down[-1]
        later = block.scenario.rescaled(scale).units.astype(object) * weight - beta
        rest = int(later[problem.pair[1].minimize_at(later)].sum())
        rest += price * ((overlap.most if price < 0 else overlap.least) or 0)
        shortfalls = np.minimum(np.minimum(alpha, beta), np.minimum(0, alpha + beta - price))
        return alpha, rest + int(shortfalls.sum())

    def _base(self, matroid: mt.Matroid, support: mt.Positions) -> mt.Positions:
        minor = matroid.minor_at(support, np.zeros(0, dtype=np.int64))
        return self._model.members(minor, integer=False)

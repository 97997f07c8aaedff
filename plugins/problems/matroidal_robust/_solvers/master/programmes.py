"""LP relaxations of `robust`: a fractional X, and a fractional reply to each of some scenarios.

For any α, β and λ, and L the bound on the overlap that the sign of λ picks,
α(X) + β(Y) ≥ λ·L + Σ min(0, α, β, α + β − λ). The duals suggest these numbers and weights for the
scenarios, and the greedy algorithm then gives a bound that owes nothing to floats.
"""

import math
from abc import ABC, abstractmethod
from fractions import Fraction

import attrs
import numpy as np

import matroidal as mt
from matroidal_mip import Model
from matroidal_robust._problem.robust import Robust
from matroidal_robust._sets.intervals import FractionalSet, VolumeSet
from matroidal_robust._solvers.adversary.directions import Rises
from matroidal_robust._solvers.floats import ONE, Floats, costs_in_units, guidance, rounded
from matroidal_robust._solvers.master.branching import Estimate
from matroidal_robust._solvers.oracles import Region


@attrs.frozen(eq=False)
class _Reply:
    """The variables of a Y on the elements `support`, and the rows that bound its overlap.

    Each bound has a row for each usable element, and last one for their sum.
    """

    support: mt.Positions
    y: mt.Positions
    at_least: slice | None
    at_most: slice | None


_Weighted = tuple[int, mt.Costs, _Reply]


class Programme(ABC):
    """An LP for the plans within the elements `usable`, in multiples of an ordinary cost."""

    def __init__(self, problem: Robust, usable: mt.Positions, unit: Fraction) -> None:
        self._problem, self.usable, self._unit, self._model = problem, usable, unit, Model()
        self._x = self._base(problem.pair[0], usable)
        self._model.set_costs(self._x, costs_in_units(problem.first_cost, unit)[usable])

    def estimate(self, region: Region, run: mt.Run) -> Estimate | None:
        """The Lagrangian bound of the LP's rounded duals; None if it gives none."""
        problem, sides = self._problem, region.sides[self.usable]
        self._model.set_bounds(self._x, sides > 0, sides >= 0)
        found = guidance(self._model, run)
        if found is None or not (weighted := self._weighted(found[1])):
            return None
        scale = mt.Scale.common(problem.scale, *(scenario.scale for _, scenario, _ in weighted))
        weights = sum(weight for weight, _, _ in weighted)
        now, rest = problem.first_cost.rescaled(scale).units.astype(object) * weights, 0
        for weight, scenario, reply in weighted:
            alpha, later = self._priced(weight, scenario.rescaled(scale), reply, found[1])
            now, rest = now - alpha, rest + later
        reduced = mt.Costs(now, mt.Scale(scale.denominator * weights))
        least = reduced.total(region.cheapest(problem.pair[0], reduced.units))
        floor = Fraction(least + rest, reduced.scale.denominator)
        shares = np.bincount(self.usable, found[0][self._x], problem.size).astype(float)
        return Estimate(floor, reduced, shares, max(weighted, key=lambda each: each[0])[1])

    @abstractmethod
    def _weighted(self, duals: Floats) -> list[_Weighted]:
        """The scenarios that the duals stand for, each with its positive weight and its reply."""

    def _reply(self, others: mt.PositionsLike) -> _Reply:
        """Add a Y that may hold the usable elements and some others."""
        problem, model, x, each = self._problem, self._model, self._x, np.arange(len(self._x))
        support = np.concatenate([self.usable, np.setdiff1d(others, self.usable)]).astype(np.int64)
        y = self._base(problem.pair[1], support)

        def count(sign: int, offset: int, also: mt.Positions, limit: int) -> slice:
            """The rows by which Σ max(0, y + sign·x − offset) + Σ also ≤ limit."""
            excess, start = model.variables(len(x)), model.row_count
            terms = (each, excess, 1), (each, y[: len(x)], -1), (each, x, -sign)
            model.constrain_many(len(x), *terms, lower=-offset)
            model.constrain(np.concatenate([excess, also]), -1, lower=-limit)
            return slice(start, model.row_count)

        least, most = problem.overlap.least, problem.overlap.most
        at_least = count(-1, 0, y[len(x) :], problem.pair[1].full_rank - least) if least else None
        return _Reply(support, y, at_least, None if most is None else count(1, 1, y[:0], most))

    def _priced(
        self, weight: int, scenario: mt.Costs, reply: _Reply, duals: Floats
    ) -> tuple[mt.Units, int]:
        """A scenario's α, and the least that the rest of its Lagrangian can be."""
        problem, overlap = self._problem, self._problem.overlap
        unit, places = self._unit * scenario.scale.denominator, np.append(self.usable, problem.size)

        def prices(rows: slice | None) -> mt.Units:
            """The duals of some rows by element, and last that of their sum."""
            exact = np.zeros(problem.size + 1, dtype=object)
            if rows is not None:
                given = np.array(rounded(np.maximum(0, duals[rows])), dtype=object)
                exact[places] = given * unit.numerator // unit.denominator
            return exact

        up, down = prices(reply.at_least), prices(reply.at_most)
        up[problem.indexing.complement(self.usable)] = up[-1]
        alpha, beta, price = (up - down)[:-1], up[-1] - (up + down)[:-1], up[-1] - down[-1]
        later = scenario.units.astype(object) * weight - beta
        rest = int(later[problem.pair[1].minimize_at(later)].sum())
        rest += price * ((overlap.most if price < 0 else overlap.least) or 0)
        shortfalls = np.minimum(np.minimum(alpha, beta), np.minimum(0, alpha + beta - price))
        return alpha, rest + int(shortfalls.sum())

    def _base(self, matroid: mt.Matroid, support: mt.Positions) -> mt.Positions:
        minor = matroid.minor_at(support, np.zeros(0, dtype=np.int64))
        return self._model.members(minor, integer=False)


class ScenarioProgramme(Programme):
    """The costliest of the replies to some scenarios counts.

    Attributes:
        heft: For each scenario, how much weight it has had of late.
    """

    def __init__(self, problem: Robust, usable: mt.Positions, unit: Fraction) -> None:
        super().__init__(problem, usable, unit)
        self._worst = self._model.variables(1, lower=-math.inf, upper=math.inf, cost=1)
        self._replies: list[_Reply] = []
        self._rows: list[int] = []
        self.scenarios: list[mt.Costs] = []
        self.heft = np.zeros(0)

    def add(self, scenario: mt.Costs, heft: float = 1.0) -> None:
        """Add the reply to a scenario."""
        problem, model = self._problem, self._model
        # Unless the overlap is capped, a reply adds only elements of the scenario's minimum base.
        is_capped = problem.overlap.most is not None
        reply = self._reply(
            range(problem.size) if is_capped else problem.pair[1].minimize_at(scenario.units)
        )
        self._replies.append(reply)
        self._rows.append(model.row_count)
        self.scenarios.append(scenario)
        self.heft = np.append(self.heft, heft)
        cost = costs_in_units(scenario, self._unit)[reply.support]
        model.constrain_many(1, (0, self._worst, 1), (0, reply.y, -cost), lower=0)

    def _weighted(self, duals: Floats) -> list[_Weighted]:
        weights = np.maximum(0, duals[self._rows])
        self.heft = 0.9 * self.heft + weights
        weighted = zip(rounded(weights), self.scenarios, self._replies, strict=True)
        return [each for each in weighted if each[0]]


class BudgetProgramme(Programme):
    """By the minimax theorem one reply serves a convex set, and the adversary's LP is dualised."""

    def __init__(self, problem: Robust, usable: mt.Positions, unit: Fraction) -> None:
        super().__init__(problem, usable, unit)
        given, model = problem.uncertainty, self._model
        assert isinstance(given, VolumeSet | FractionalSet)
        self._only = reply = self._reply(range(problem.size))
        y = reply.y[np.argsort(reply.support)]
        model.set_costs(y, costs_in_units(given.nominal, unit))
        self._space = space = Rises(given, unit)
        space.locate(given.at_upper_end())
        (uppers, prices, budget), each = space.in_floats(), np.arange(len(space))
        price = model.variables(1, upper=math.inf, cost=budget)
        rest = model.variables(len(space), upper=math.inf, cost=uppers)
        self._rows = slice(model.row_count, model.row_count + len(space))
        terms = (each, rest, 1), (each, price, prices), (each, y[space.elements], -1)
        model.constrain_many(len(space), *terms, lower=0)

    def _weighted(self, duals: Floats) -> list[_Weighted]:
        return [(ONE, self._space.scenario(self._space.snap(duals[self._rows])), self._only)]

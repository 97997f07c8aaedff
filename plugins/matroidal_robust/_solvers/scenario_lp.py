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
from matroidal_robust._solvers.duel import Duel
from matroidal_robust._solvers.floats import Floats, costs_in_units, guidance, rounded
from matroidal_robust._solvers.incumbent import Incumbent
from matroidal_robust._solvers.oracles import Plans, Region, typical
from matroidal_robust._solvers.plan_tree import Estimate, estimate_of
from matroidal_robust._vectors import are_equal


@attrs.frozen(eq=False)
class _Block:
    """A scenario and its rows: its cost, the overlap, z ≤ x and z ≤ y, and z ≥ x + y − 1."""

    scenario: mt.Costs
    cost: int
    overlap: int
    within: tuple[slice, slice] | None
    beyond: slice | None


class ScenarioProgramme:
    """One LP for a whole tree. A scenario joins it when it is the first to beat a plan."""

    def __init__(self, best: Incumbent) -> None:
        self._best, self._problem = best, best.problem
        problem, answer = best.problem, best.root.best
        self._unit = typical(
            (problem.first_cost, answer.move.first), (answer.scenario, answer.move.second)
        )
        self._blocks: list[_Block] = []
        self._model = Model()

    def estimate(self, region: Region, parent: Estimate, run: mt.Run) -> Estimate:
        """The bound of a region."""
        best, matroid = self._best, self._problem.pair[0]
        if not self._blocks:
            self._start(run)
        self._model.set_bounds(self._x, region.sides > 0, region.sides >= 0)
        while True:
            found = guidance(self._model, run)
            if found is None or (estimate := self._exactly(region, parent, *found)) is None:
                oracle = Plans(self._problem, region)
                return estimate_of(Duel(oracle, oracle.answer(parent.scenario, run, roughly=False)))
            if best.rules_out(estimate.floor):
                return estimate
            threat = best.examine(region.cheapest(matroid, -estimate.shares), run)
            if threat is None or not self._add(threat) or best.rules_out(estimate.floor):
                return estimate

    def _start(self, run: mt.Run) -> None:
        problem, model = self._problem, self._model
        cost = costs_in_units(problem.first_cost, self._unit)
        self._x = model.members(problem.pair[0], cost=cost, integer=False)
        self._worst = model.variables(1, lower=-math.inf, upper=math.inf, cost=1)
        for scenario in self._best.threats:
            run.check()
            self._add(scenario)

    def _add(self, scenario: mt.Costs) -> bool:
        if any(are_equal(scenario, block.scenario) for block in self._blocks):
            return False
        problem, model, x = self._problem, self._model, self._x
        y, z = model.members(problem.pair[1], integer=False), model.variables(problem.size)
        least, most, each = (
            problem.overlap.least or 0,
            problem.overlap.most,
            np.arange(problem.size),
        )

        def rows(*terms: tuple[mt.Positions, int], lower: int = 0) -> slice:
            model.constrain_many(len(each), *((each, *term) for term in terms), lower=lower)
            return slice(model.row_count - len(each), model.row_count)

        within = (rows((x, 1), (z, -1)), rows((y, 1), (z, -1))) if least else None
        beyond = None if most is None else rows((z, 1), (x, -1), (y, -1), lower=-1)
        self._blocks.append(_Block(scenario, model.row_count, model.row_count + 1, within, beyond))
        cost = costs_in_units(scenario, self._unit)
        model.constrain_many(1, (0, self._worst, 1), (0, y, -cost), lower=0)
        model.constrain(z, lower=least, upper=math.inf if most is None else most)
        return True

    def _exactly(
        self, region: Region, parent: Estimate, values: Floats, duals: Floats
    ) -> Estimate | None:
        """The Lagrangian bound of rounded duals, counted in units over the sum of the weights."""
        problem, overlap, scale = self._problem, self._problem.overlap, self._problem.scale
        weights = rounded(np.maximum(0, duals[[block.cost for block in self._blocks]]))
        if not any(weights):
            return None
        unit = int(self._unit * scale.denominator)

        def exact(part: Floats) -> mt.Units:
            return np.array(rounded(part), dtype=object) * unit

        now, rest = problem.first_cost.rescaled(scale).units.astype(object) * sum(weights), 0
        for block, weight in zip(self._blocks, weights, strict=True):
            if not weight:
                continue
            alpha = beta = np.zeros(problem.size) if block.beyond is None else -duals[block.beyond]
            if block.within is not None:
                alpha, beta = alpha + duals[block.within[0]], beta + duals[block.within[1]]
            price = int(exact(duals[[block.overlap]])[0])
            price = price if overlap.most is not None else max(0, price)
            a, b = exact(alpha), exact(beta)
            later = block.scenario.rescaled(scale).units.astype(object) * weight - b
            now = now - a
            rest += int(later[problem.pair[1].minimize_at(later)].sum())
            rest += price * ((overlap.most if price < 0 else overlap.least) or 0)
            rest += int(np.minimum(np.minimum(a, b), np.minimum(0, a + b - price)).sum())
        reduced = mt.Costs(now, mt.Scale(scale.denominator * sum(weights)))
        least = reduced.total(region.cheapest(problem.pair[0], reduced.units))
        floor = Fraction(least + rest, reduced.scale.denominator)
        return Estimate(floor, reduced, values[self._x], parent.scenario)

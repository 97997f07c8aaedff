"""Bounds and plans for a list of scenarios, where the LP is too large: its dual, by subgradients.

For weights p that sum to 1 and 0 ≤ αₛ ≤ λₛ, no plan costs less than
minbase(C − Σ pₛαₛ) + Σ pₛ·(minbase(cₛ − λₛ + αₛ) + λₛ·L). Floats steer, and a cut proves.
"""

from collections.abc import Sequence

import numpy as np

import matroidal as mt
from matroidal_robust._solvers import floats
from matroidal_robust._solvers.duals import Dual
from matroidal_robust._solvers.floats import Floats, costs_in_units
from matroidal_robust._solvers.master.cuts import MeanCut, ScenarioCut
from matroidal_robust._solvers.master.state import Master
from matroidal_robust._vectors import difference, entry

_STEPS_A_ROUND = 25
_MEMORY = 0.8  # Of the last direction, which damps the zigzag between bases.
_SHORTEST_STEP = 1e-3
_LEAST_WEIGHT = 1e-6  # Keeps a scenario from dropping out for good.


def ascend(master: Master, scenarios: Sequence[mt.Costs], run: mt.Run) -> None:
    """Raise the bound and try the plans on the way, until the steps are too short to matter."""
    multipliers = _Multipliers(master, scenarios)
    length = 1.0
    while length > _SHORTEST_STEP and not master.incumbent.is_settled:
        before = master.root_relaxation.bound
        for _ in range(_STEPS_A_ROUND):
            run.check()
            multipliers.step(length)
        piece = master.try_cut(multipliers.cut(), run)
        master.examine(piece.base, master.plan.best.scenario, run)
        if 10 * (piece.value - before) < master.value - before:
            length /= 2


class _Multipliers:
    """The weights p, and λ and α for each scenario, in multiples of a typical cost."""

    def __init__(self, master: Master, scenarios: Sequence[mt.Costs]) -> None:
        problem = master.problem
        start = master.root.best
        unit = master.unit
        self._master = master
        self._scenarios = scenarios
        now = floats.median(problem.first_cost, start.column.first)
        later = floats.median(start.scenario, start.column.second)
        self._origin = now * problem.pair[0].full_rank + later * problem.pair[1].full_rank
        self._now = costs_in_units(floats.shifted(problem.first_cost, now), unit)
        self._later = np.array([costs_in_units(floats.shifted(c, later), unit) for c in scenarios])
        self._weights = np.full(len(scenarios), 1 / len(scenarios))
        self._lambdas = floats.in_units([start.multiplier] * len(scenarios), unit)
        self._alpha = np.tile(costs_in_units(start.alpha, unit), (len(scenarios), 1))
        self._direction = np.zeros_like(self._alpha)

    def step(self, length: float) -> None:
        """Take one step of Polyak's length, times a factor."""
        master = self._master
        swaps = master.problem.swaps
        weights = self._weights
        later = self._later + self._alpha
        x = self._cheapest(0, self._now - weights @ self._alpha)
        y = np.array([self._cheapest(1, cost) for cost in later])
        values = (later * y).sum(axis=1) - self._lambdas * swaps - self._alpha @ x
        upper = floats.in_units([master.value - self._origin], master.unit)[0]
        gap = max(0, upper - self._now @ x - weights @ values)

        # α moves towards agreement of X and each Y, and λ towards k swaps.
        slope = y - x
        swapped = ((self._alpha >= self._lambdas[:, None]) & (slope > 0)).sum(axis=1)
        self._direction = _MEMORY * self._direction + (1 - _MEMORY) * slope
        stride = length * gap / max(1.0, weights @ np.abs(slope).sum(axis=1))
        pull = (swapped - swaps) / np.maximum(1, np.maximum(swapped, swaps))
        self._lambdas = np.maximum(0, self._lambdas + stride * pull / 2)
        self._alpha = np.clip(self._alpha + stride * self._direction, 0, self._lambdas[:, None])

        # Weight moves to the expensive scenarios.
        spread = max(gap, float(np.ptp(values)), 1e-9)
        weights = weights * np.exp(length / 4 * (values - values.max()) / spread) + _LEAST_WEIGHT
        self._weights = weights / weights.sum()

    def cut(self) -> MeanCut:
        """The cut of the multipliers, made exact."""
        problem = self._master.problem
        cuts = []
        for scenario, alpha in zip(self._scenarios, self._alpha, strict=True):
            multiplier = alpha.max(initial=0)
            rough = np.append(multiplier - alpha, multiplier)
            exact = floats.exact_costs(rough, self._master.unit, problem.scale)
            potentials = difference(scenario, mt.Costs(exact.units[:-1], exact.scale))
            cuts.append(ScenarioCut(problem, scenario, Dual(problem, potentials, entry(exact, -1))))
        return MeanCut(cuts, floats.integer_weights(self._weights))

    def _cheapest(self, side: int, cost: Floats) -> Floats:
        matroid = self._master.problem.pair[side]
        return matroid.indexing.mask(matroid.greedy_at(np.argsort(cost))).astype(float)

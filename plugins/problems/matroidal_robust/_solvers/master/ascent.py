"""Bounds and plans for a list of scenarios, where the LP is too large: its dual, by subgradients.

For weights p that sum to 1 and 0 ≤ αₛ ≤ λₛ, no plan costs less than
minbase(C − Σ pₛαₛ) + Σ pₛ·(minbase(cₛ − λₛ + αₛ) + λₛ·L). Floats steer, and integers prove.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

import matroidal as mt
from matroidal_robust._solvers.floats import Floats, costs_in_units, rounded
from matroidal_robust._solvers.master.state import Incumbent

_STEPS_A_ROUND = 25
_MEMORY = 0.8  # Of the last direction, which damps the zigzag between bases.
_SHORTEST_STEP = 1e-3
_GRID = 1 << 20


def ascend(best: Incumbent, scenarios: Sequence[mt.Costs], run: mt.Run) -> None:
    """Raise the bound and try the plans on the way, until the steps are too short to matter."""
    dual, length = _Dual(best, scenarios), 1.0
    while length > _SHORTEST_STEP and not best.is_optimal:
        before = best.bound
        for _ in range(_STEPS_A_ROUND):
            run.check()
            dual.step(length)
        floor, first = dual.exactly()
        best.prove(floor)
        best.examine(first, run, best.plan.best.scenario)
        if floor - before < (best.value - before) / 10:
            length /= 2


class _Dual:
    def __init__(self, best: Incumbent, scenarios: Sequence[mt.Costs]) -> None:
        self._best, self._scenarios = best, scenarios
        problem, answer = best.problem, best.root.best
        self._unit = unit = best.unit
        self._now = costs_in_units(problem.first_cost, unit)
        self._later = np.array([costs_in_units(scenario, unit) for scenario in scenarios])
        self._weights = np.full(len(scenarios), 1 / len(scenarios))
        self._prices = np.full(len(scenarios), float(answer.multiplier / unit))
        self._alpha = np.tile(costs_in_units(answer.alpha, unit), (len(scenarios), 1))
        self._direction = np.zeros_like(self._alpha)

    def step(self, length: float) -> None:
        """Move α towards agreement of X and each Y, λ towards the overlap L, and p to the dear."""
        problem = self._best.problem
        weights = self._weights
        least = self._best.problem.overlap.least or 0
        now, later = self._now - weights @ self._alpha, self._later + self._alpha
        x, y = self._cheapest(0, now), np.array([self._cheapest(1, cost) for cost in later])
        rank = problem.pair[1].full_rank
        values = (later * y).sum(axis=1) - self._prices * (rank - least) - self._alpha @ x
        gap = float(self._best.value / self._unit) - self._now @ x - weights @ values
        slope = y - x
        is_full = (self._alpha >= self._prices[:, None]) & (slope > 0)
        self._direction = _MEMORY * self._direction + (1 - _MEMORY) * slope
        stride = length * max(gap, 0) / max(1.0, weights @ np.abs(slope).sum(axis=1))
        pull = (is_full.sum(axis=1) - (rank - least)) / np.maximum(
            1, np.maximum(is_full.sum(axis=1), rank - least)
        )
        self._prices = np.maximum(0, self._prices + stride * pull / 2)
        self._alpha = np.clip(self._alpha + stride * self._direction, 0, self._prices[:, None])
        spread = max(gap, float(np.ptp(values)), 1e-9)
        weights = weights * np.exp(length / 4 * (values - values.max()) / spread) + 1e-6
        self._weights = weights / weights.sum()

    def exactly(self) -> tuple[Fraction, mt.Positions]:
        """The bound of the multipliers, rounded to whole units, and their X."""
        problem, scale = self._best.problem, self._best.problem.scale
        unit, weights = int(self._unit * scale.denominator), rounded(self._weights)
        swaps = problem.pair[1].full_rank - (problem.overlap.least or 0)
        now = problem.first_cost.rescaled(scale).units.astype(object) * sum(weights) * _GRID
        rest = 0
        for scenario, weight, rough in zip(self._scenarios, weights, self._alpha, strict=True):
            alpha = np.rint(rough * _GRID).astype(np.int64).astype(object) * unit
            later = mt.as_units(scenario.rescaled(scale).units.astype(object) * _GRID + alpha)
            least = int(later[problem.pair[1].minimize_at(later)].sum())
            now, rest = now - weight * alpha, rest + weight * (least - alpha.max(initial=0) * swaps)
        first = np.sort(problem.pair[0].minimize_at(now))
        return Fraction(now[first].sum() + rest, scale.denominator * sum(weights) * _GRID), first

    def _cheapest(self, side: int, cost: Floats) -> Floats:
        matroid = self._best.problem.pair[side]
        return matroid.indexing.mask(matroid.greedy_at(np.argsort(cost))).astype(float)

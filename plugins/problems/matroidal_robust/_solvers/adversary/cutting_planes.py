"""The adversary of a convex set: a linear programme with a row for each move, found as needed.

Floats find the rows that matter. Each scenario and mix that they suggest is rounded into the set
and valued exactly, and the last steps are taken by the exact simplex method.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

import matroidal as mt
from matroidal_mip import Model
from matroidal_robust._simplex import maximin
from matroidal_robust._solvers.adversary.directions import Directions, Point, directions_of
from matroidal_robust._solvers.adversary.game import Duel
from matroidal_robust._solvers.floats import Floats, guidance, in_units, rounded
from matroidal_robust._solvers.oracles import Move, typical

_TOLERANCE = 1e-7
_SMOOTHING = 0.7
"""Scenarios are asked this far towards the best so far, since the programme's own ones swing."""
_ROWS_A_ROUND = 5


class CuttingPlanes:
    """The search of one duel."""

    def __init__(self, duel: Duel) -> None:
        self._duel, second = duel, duel.best.move.second
        worst = duel.mix([duel.best.move], [1])
        self._unit = typical((duel.best.scenario, second), (worst, second))
        self._space = directions_of(duel.uncertainty, duel.oracle.problem.size, self._unit)
        self._centre = self._space.locate(duel.best.scenario)
        self._rows = [duel.best.move]
        self._columns = set(self._space.locate(worst))

    def approach(self, run: mt.Run, *, only_target: bool = False) -> None:
        """Bring the bounds as close as floats can, or until the target is well out of reach."""
        duel, space, master = self._duel, self._space, None
        while not duel.is_decided:
            if master is None or master.width < len(space):
                master = _Master(space, self._unit, duel.best.move)
            if (found := master.solve(duel.moves, run)) is None:
                return
            point, weights = found
            self._rows = [move for move, weight in zip(duel.moves, weights, strict=True) if weight]
            self._columns = set(np.flatnonzero(point > 0).tolist())
            space.locate(duel.mix(duel.moves, weights))
            floor, ceiling = duel.best.floor, duel.defence.ceiling
            if (
                only_target
                and duel.target is not None
                and 4 * (ceiling - floor) < duel.target - ceiling
            ):
                return
            if master.width == len(space) and not duel.is_decided and not self._cut(point, run):
                return

    def finish(self, run: mt.Run) -> None:
        """Decide the duel, exactly."""
        duel, space, rows = self._duel, self._space, self._rows
        while not duel.is_decided:
            columns = sorted(self._columns)
            saddle = maximin(
                [move.cost(space.origin) for move in rows],
                [space.gains(move.second)[columns].tolist() for move in rows],
                [space.uppers[j] for j in columns],
                [space.prices[j] for j in columns],
                space.budget,
                run,
            )
            worst = duel.mix(rows, saddle.weights)
            if duel.is_decided:
                return
            scenario = space.scenario(
                {j: q for j, q in zip(columns, saddle.point, strict=True) if q}
            )
            cheaper = self._cheaper(scenario, saddle.value, run)
            rows += cheaper
            if duel.defence.ceiling > saddle.value:
                self._columns.update(space.locate(worst))
            if not (cheaper or len(self._columns) > len(columns) or duel.is_decided):
                raise mt.OracleError("the uncertainty set's maximize gave no maximum")

    def _cut(self, point: Floats, run: mt.Run) -> bool:
        """Look for a new move. False if none is cheaper than the known ones at the point."""
        duel, space = self._duel, self._space
        known, best = len(duel.moves), duel.best
        if duel.defence.ceiling - best.floor > self._unit * Fraction(_TOLERANCE):
            centre = np.zeros(len(point))
            centre[list(self._centre)] = in_units(self._centre.values(), space.length)
            self._ask(space.snap(_SMOOTHING * centre + (1 - _SMOOTHING) * point), run)
            if len(duel.moves) > known or duel.is_decided:
                return True
        scenario = self._ask(space.snap(point), run)
        if len(duel.moves) == known:
            return False
        saving = min(move.cost(scenario) for move in self._rows) - duel.moves[-1].cost(scenario)
        return saving > self._unit * Fraction(_TOLERANCE)

    def _ask(self, point: Point, run: mt.Run) -> mt.Costs:
        scenario = self._space.scenario(point)
        if self._duel.ask(scenario, run) is self._duel.best:
            self._centre = point
        return scenario

    def _cheaper(self, scenario: mt.Costs, value: Fraction, run: mt.Run) -> list[Move]:
        """Some moves that cost less than the value: known ones, or else the oracle's."""
        costs = {move: move.cost(scenario) for move in self._duel.moves}
        if cheaper := [move for move, cost in costs.items() if cost < value]:
            return sorted(cheaper, key=costs.__getitem__)[:_ROWS_A_ROUND]
        move = self._duel.ask(scenario, run).move
        return [move] if move.cost(scenario) < value else []


class _Master:
    """The programme in floats. Rows are stated against one move, which makes them sparse."""

    def __init__(self, space: Directions, unit: Fraction, reference: Move) -> None:
        self.width, self._space, self._unit = len(space), space, unit
        self._level, self._gains = reference.cost(space.origin), space.gains(reference.second)
        self._model = model = Model()
        uppers, prices, budget = space.in_floats()
        self._point = model.variables(
            self.width, upper=uppers, cost=-self._in_units(self._gains.tolist())
        )
        self._excess = model.variables(1, lower=-math.inf, upper=math.inf, cost=-1)
        model.constrain(self._point, prices, upper=budget)

    def solve(self, moves: Sequence[Move], run: mt.Run) -> tuple[Floats, list[int]] | None:
        """The best point against these moves, and their weights."""
        model, space = self._model, self._space
        if new := moves[model.row_count - 1 :]:
            gains = np.array([space.gains(move.second) - self._gains for move in new])
            rows, columns = np.nonzero(gains)
            model.constrain_many(
                len(new),
                (np.arange(len(new)), self._excess, 1),
                (rows, self._point[columns], -self._in_units(gains[rows, columns].tolist())),
                upper=in_units((move.cost(space.origin) - self._level for move in new), self._unit),
            )
        if (found := guidance(model, run)) is None:
            return None
        weights = rounded(np.maximum(0, -found[1][1:]))
        return (found[0][self._point], weights) if any(weights) else None

    def _in_units(self, gains: list[mt.Exact]) -> Floats:
        unit = self._unit / self._space.length
        is_plain = unit == 1 and set(map(type, gains)) <= {int}
        return np.array(gains, dtype=float) if is_plain else in_units(gains, unit)

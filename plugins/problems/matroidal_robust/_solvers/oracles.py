"""The planner's side of the game: the best move under one scenario, with its dual solution."""

from abc import ABC, abstractmethod
from fractions import Fraction
from functools import cached_property
from typing import Any

import attrs
import numpy as np

import matroidal as mt
from matroidal import toolkit
from matroidal_robust._problem.robust import Robust
from matroidal_robust._subproblems import best_pair, best_recourse
from matroidal_robust._two_stage import TwoStage
from matroidal_robust._vectors import total
from matroidal_search import FREE, Fixed


@attrs.frozen(eq=False)
class Column:
    """A base X with its first-stage cost, and a recourse Y."""

    first: mt.Positions
    first_stage_cost: Fraction
    second: mt.Positions

    def cost(self, scenario: mt.Costs) -> Fraction:
        """The cost of both stages."""
        return self.first_stage_cost + total(scenario, self.second)

    @cached_property
    def key(self) -> bytes:
        """What equal columns share."""
        return self.first.tobytes() + self.second.tobytes()


@attrs.frozen(eq=False)
class OracleResult:
    """The cheapest column under a scenario, with the λ, and for a pair the α, that prove it."""

    scenario: mt.Costs
    column: Column
    multiplier: Fraction
    alpha: mt.Costs = attrs.field(factory=lambda: mt.Costs([]))

    @cached_property
    def value(self) -> Fraction:
        """The cost of both stages."""
        return self.column.cost(self.scenario)


class Oracle(ABC):
    """Finds the cheapest of some columns under a scenario."""

    problem: TwoStage[Any]

    @abstractmethod
    def solve(self, scenario: mt.Costs, run: mt.Run) -> OracleResult:
        """The cheapest column. Raises `NoRecourse` if there is none."""


@attrs.frozen(eq=False)
class RecourseOracle(Oracle):
    """The best Y, when X is given."""

    problem: TwoStage[Any]
    first: mt.Positions
    first_stage_cost: Fraction = Fraction(0)

    def solve(self, scenario: mt.Costs, run: mt.Run) -> OracleResult:
        best = best_recourse(self.problem, self.first, scenario.units, run)
        column = Column(self.first, self.first_stage_cost, np.sort(best.second))
        return OracleResult(scenario, column, Fraction(best.multiplier, scenario.scale.denominator))


@attrs.frozen(eq=False)
class PairOracle(Oracle):
    """The best X and Y together. X keeps to the node `fixed`, unless no such X has a recourse."""

    problem: Robust
    fixed: Fixed | None = None

    def solve(self, scenario: mt.Costs, run: mt.Run) -> OracleResult:
        now, later = mt.align(self.problem.first_cost, scenario)
        pair = best_pair(self.problem, self._penalized(now, later), later.units, run)
        column = Column(pair.first, total(now, pair.first), np.sort(pair.second))
        denominator = later.scale.denominator
        alpha = mt.Costs.of(pair.alpha)
        alpha = mt.Costs(alpha.units, mt.Scale(alpha.scale.denominator * denominator))
        return OracleResult(scenario, column, Fraction(pair.multiplier, denominator), alpha)

    def _penalized(self, now: mt.Costs, later: mt.Costs) -> mt.Units:
        if self.fixed is None:
            return now.units
        penalty = 1 + int(np.abs(now.units).sum()) + int(np.abs(later.units).sum())
        signs = np.where(self.fixed == FREE, 0, 1 - 2 * self.fixed.astype(np.int64))
        return mt.as_units(now.units + toolkit.multiply(signs, penalty))

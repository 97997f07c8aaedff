"""The planner's side: the best move under one scenario, with an exact bound."""

from abc import ABC, abstractmethod
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_robust._problem.robust import Robust
from matroidal_robust._problem.two_stage import TwoStage
from matroidal_robust._subproblems import NoReply, Pair, best_pair, best_reply
from matroidal_robust._vectors import difference, raised, total, vector

_FEW_ELEMENTS = 300  # On so few, long integers cost no more than machine words.
_ROUGH_BITS = 34


@attrs.frozen(eq=False)
class Move:
    """A base X, what it costs now, and a reply Y."""

    first: mt.Positions
    outlay: Fraction
    second: mt.Positions

    def cost(self, scenario: mt.Costs) -> Fraction:
        """The cost of both stages."""
        return self.outlay + total(scenario, self.second)

    @cached_property
    def key(self) -> bytes:
        """What equal moves share."""
        return self.first.tobytes() + self.second.tobytes()


@attrs.frozen(eq=False)
class Answer:
    """A move under a scenario, and a `floor` below which no move costs, proved by λ and α."""

    scenario: mt.Costs
    move: Move
    floor: Fraction
    multiplier: Fraction
    alpha: mt.Costs

    @property
    def is_exact(self) -> bool:
        """Whether the move is proved best."""
        return self.floor == self.move.cost(self.scenario)


@attrs.frozen(eq=False)
class Region:
    """The bases X that hold the elements whose side is 1, and none whose side is −1."""

    sides: NDArray[np.int8]

    @classmethod
    def whole(cls, size: int) -> Self:
        """All bases."""
        return cls(np.zeros(size, dtype=np.int8))

    def fixing(self, positions: mt.PositionsLike, side: int) -> Self:
        """The part of the region in which some more elements are on one side."""
        sides = self.sides.copy()
        sides[np.asarray(positions, dtype=np.int64)] = side
        return type(self)(sides)

    def holds(self, base: mt.Positions) -> bool:
        """Whether a base lies in the region."""
        return int(self.sides[base].sum()) == int((self.sides > 0).sum())

    def cheapest(self, matroid: mt.Matroid, cost: NDArray[Any]) -> mt.Positions:
        """A minimum base of the region. Raises `NoReply` if the region is empty."""
        order = mt.ascending(cost)
        base = np.sort(matroid.greedy_at(order[np.argsort(-self.sides[order], kind="stable")]))
        if not self.holds(base):
            raise NoReply
        return base


class Oracle(ABC):
    """Answers scenarios."""

    problem: TwoStage[Any]

    @abstractmethod
    def answer(self, scenario: mt.Costs, run: mt.Run, *, roughly: bool) -> Answer:
        """The best move; if `roughly`, for costs that may be rounded to fit machine words."""


@attrs.frozen
class Replies(Oracle):
    """The best reply, when X is given."""

    problem: TwoStage[Any]
    first: mt.Positions
    outlay: Fraction = Fraction(0)

    def answer(self, scenario: mt.Costs, run: mt.Run, *, roughly: bool) -> Answer:
        (later,), step = _words([scenario], roughly)
        reply = best_reply(self.problem, self.first, later, run)
        move = Move(self.first, self.outlay, np.sort(reply.second))
        price, floor = reply.multiplier * step, move.cost(scenario)
        if later is not scenario.units:
            lowered = raised(scenario, self.first, vector([-price] * len(self.first)))
            floor = self.outlay + _least(self.problem, lowered) + _owed(self.problem, price)
        return Answer(scenario, move, floor, price, mt.Costs([]))


@attrs.frozen
class Plans(Oracle):
    """The best X of a region, with its reply."""

    problem: Robust
    region: Region

    def answer(self, scenario: mt.Costs, run: mt.Run, *, roughly: bool) -> Answer:
        problem = self.problem
        aligned = mt.align(problem.first_cost, scenario)
        (now, later), step = _words(list(aligned), roughly)
        pair = self._best_pair(now, later, run)
        move = Move(pair.first, total(problem.first_cost, pair.first), np.sort(pair.second))
        given = mt.Costs.of(pair.alpha)
        scale = mt.Scale(given.scale.denominator * step.denominator)
        units = given.units if step.numerator == 1 else given.units.astype(object) * step.numerator
        answer = Answer(
            scenario, move, move.cost(scenario), pair.multiplier * step, mt.Costs(units, scale)
        )
        return (
            answer if later is aligned[1].units else attrs.evolve(answer, floor=self._floor(answer))
        )

    def _best_pair(self, now: mt.Units, later: mt.Units, run: mt.Run) -> Pair:
        if self.region.sides.any():
            penalty = 1 + int(np.abs(now).sum()) + int(np.abs(later).sum())
            now = mt.as_units(now - self.region.sides.astype(object) * penalty)
        pair = best_pair(self.problem, now, later, run)
        if not self.region.holds(pair.first):
            raise NoReply
        return pair

    def _floor(self, answer: Answer) -> Fraction:
        """The Lagrangian bound of the rounded problem's α and λ, at the true costs."""
        problem, alpha, price = self.problem, answer.alpha, answer.multiplier
        now, everything = difference(problem.first_cost, alpha), np.arange(problem.size)
        floor = total(now, self.region.cheapest(problem.pair[0], now.units)) + _owed(problem, price)
        if price < 0:
            later = difference(answer.scenario, alpha)
            return floor + _least(problem, later) + total(alpha, everything)
        later = raised(answer.scenario, everything, alpha)
        return floor + _least(problem, later) - price * problem.pair[1].full_rank


def typical(*parts: tuple[mt.Costs, mt.PositionsLike]) -> Fraction:
    """The median size of the nonzero costs at some positions; if there are none, one unit."""
    aligned = mt.align(*(costs for costs, _ in parts))
    chosen = (
        each.units[np.asarray(at, np.int64)] for each, (_, at) in zip(aligned, parts, strict=True)
    )
    sizes = np.abs(np.concatenate(list(chosen)))
    sizes = sizes[sizes != 0]
    median = int(sizes[mt.ascending(sizes)[(len(sizes) - 1) // 2]]) if len(sizes) else 1
    return Fraction(median, aligned[0].scale.denominator)


def _words(aligned: list[mt.Costs], roughly: bool) -> tuple[list[mt.Units], Fraction]:
    """Whole numbers for the solvers, and what one of them is worth."""
    units, size = [each.units for each in aligned], len(aligned[0])
    unit = Fraction(1, aligned[0].scale.denominator)
    if not roughly or size < _FEW_ELEMENTS or all(each.dtype != object for each in units):
        return units, unit
    sample = range(0, size, 1 + size // 1000)
    step = max(1, int(typical(*((each, sample) for each in aligned)) / unit) >> _ROUGH_BITS)
    widest = 2**59 // size
    rounded = (np.clip(each.astype(object) // step, -widest, widest) for each in units)
    return list(map(mt.as_units, rounded)), step * unit


def _least(problem: TwoStage[Any], later: mt.Costs) -> Fraction:
    return total(later, problem.pair[1].minimize_at(later.units))


def _owed(problem: TwoStage[Any], price: Fraction) -> Fraction:
    return price * ((problem.overlap.most if price < 0 else problem.overlap.least) or 0)

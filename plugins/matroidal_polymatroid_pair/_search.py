"""The search over which of its two amounts each element counts as overlap."""

import math

import numpy as np

import matroidal as mt
from matroidal_polymatroid_pair._budget import cheapest_within
from matroidal_polymatroid_pair._pairs import Pair
from matroidal_polymatroid_pair._problem import PolymatroidPair
from matroidal_polymatroid_pair._relaxation import COUNTS_X, COUNTS_Y, FREE, Advice, Relaxation

_NODES_BETWEEN_GUESSES = 50
_NOISE = 1e-9


class Search:
    """Σ min(x, y) ≤ k exactly when x(S) + y(E ∖ S) ≤ k for some S. A node fixes a part of S.

    The LP says where to branch and which nodes look hopeless. A node is closed only once the one
    constraint that the LP's duals add up to has shown that in exact arithmetic.

    Attributes:
        best: The cheapest pair so far whose overlap is within the bound.
    """

    def __init__(self, problem: PolymatroidPair, most: mt.Exact, run: mt.Run) -> None:
        self._problem, self._most, self._run = problem, most, run
        self._relaxation = Relaxation(problem, most, run)
        self.best: Pair | None = None
        self._value: mt.Exact | float = math.inf
        self._floor = Pair.cheapest(problem).cost(problem)
        self._nodes = 0
        # Each open node comes with its parent and that one's advice, from which a bound follows.
        root = np.full(len(problem.costs[0]), FREE)
        self._open: list[tuple[mt.Positions, mt.Positions, Advice | None]] = [(root, root, None)]

    def finish(self) -> None:
        """Search depth first until the best pair is proved so, or the run raises `Stopped`."""
        while self._open and self._value > self._floor:
            self._run.check()
            sides = self._open[-1][0]
            advice = self._relaxation.advise(sides)
            children = self._children(sides, advice)
            self._open[-1:] = [(child, sides, advice) for child in children]
            self._nodes += 1

    def bound(self, run: mt.Run) -> mt.Exact:
        """A proved lower bound: that of the open nodes if a run allows, or else of the root."""
        try:
            pairs = [self._relaxed(parent, advice, run) for _, parent, advice in self._open]
        except mt.Stopped:
            return self._floor
        costs = [pair.cost(self._problem) for pair in [*pairs, self.best] if pair]
        return max(self._floor, min(costs, default=self._floor))

    def _children(self, sides: mt.Positions, advice: Advice | None) -> list[mt.Positions]:
        """The two parts of a node, the more promising last; or none, if it can be closed."""
        free = np.flatnonzero(sides == FREE)
        can_branch = advice is not None and advice.hidden[free].max(initial=0) > _NOISE
        if advice is not None and can_branch:
            lead, urgency = advice.lead, advice.hidden
        if not (advice and can_branch and self._nodes and self._looks_promising(advice)):
            pair = self._relaxed(sides, advice, self._run)
            if pair is None or pair.cost(self._problem) >= self._value:
                return []
            if not self._nodes:
                self._floor = pair.cost(self._problem)
            if pair.overlap <= self._most:
                self._offer(pair)
                return []
            if not can_branch:
                lead, urgency = pair.x - pair.y, np.minimum(pair.x, pair.y)
        likely = np.where(lead < 0, COUNTS_X, COUNTS_Y)
        if self._nodes % _NODES_BETWEEN_GUESSES == 0 or (advice and advice.fits):
            self._offer(self._relaxed(likely, None, self._run))
            self._report()
        element = free[urgency[free].argmax()]
        children = [sides.copy(), sides.copy()]
        children[0][element] = COUNTS_X + COUNTS_Y - likely[element]
        children[1][element] = likely[element]
        return children

    def _looks_promising(self, advice: Advice) -> bool:
        best = math.inf if self.best is None else self._relaxation.rough(self._value)
        return advice.value + _NOISE * max(1, abs(advice.value)) < best

    def _relaxed(self, sides: mt.Positions, advice: Advice | None, run: mt.Run) -> Pair | None:
        return cheapest_within(self._problem, *self._relaxation.surrogate(sides, advice), run)

    def _offer(self, pair: Pair | None) -> None:
        if pair is not None and (value := pair.cost(self._problem)) < self._value:
            self.best, self._value = pair, value
            self._report()

    def _report(self) -> None:
        shown = self._problem.costs[0].scale.objective
        objective = None if self.best is None else shown(self.best.cost(self._problem))
        self._run.report("branching", self._nodes, objective=objective, bound=shown(self._floor))

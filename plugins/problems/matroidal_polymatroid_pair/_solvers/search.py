"""The search over which of its two amounts each element counts as overlap."""

import math

import attrs
import numpy as np

import matroidal as mt
from matroidal_polymatroid_pair._problem import PolymatroidPair
from matroidal_polymatroid_pair._solvers.budget import Budget
from matroidal_polymatroid_pair._solvers.pairs import Pair
from matroidal_polymatroid_pair._solvers.relaxation import (
    COUNTS_X,
    COUNTS_Y,
    FREE,
    Advice,
    Relaxation,
)

_NODES_BETWEEN_GUESSES = 50
_NOISE = 1e-9


@attrs.frozen(eq=False)
class _Node:
    """What is fixed; and the element fixed last, with the advice that the parent had."""

    sides: mt.Positions
    element: int = 0
    inherited: Advice | None = None

    def child(self, element: int, side: int, advice: Advice | None) -> "_Node":
        sides = self.sides.copy()
        sides[element] = side
        return _Node(sides, element, advice)


class Search:
    """Σ min(x, y) ≤ k exactly when x(S) + y(E ∖ S) ≤ k for some S. A node fixes a part of S.

    The LP says where to branch and which nodes look hopeless. A node is closed only once the one
    constraint that the LP's duals add up to has shown that in exact arithmetic.

    Attributes:
        best: The cheapest pair so far whose overlap is within the bound.
    """

    def __init__(self, problem: PolymatroidPair, run: mt.Run) -> None:
        self._problem, self._most, self._run = problem, problem.most or 0, run
        self._relaxation = Relaxation(problem, run)
        self.best: Pair | None = None
        self._value: mt.Exact | float = math.inf
        self._floor = Pair.cheapest(problem).cost(problem)
        size = len(problem.costs[0])
        self._open, self._closed = [_Node(np.full(size, FREE))], 0
        # By side and element: what fixing it has added to the LP, and how much overlap it bared.
        self._gains, self._bared = np.zeros((3, size)), np.zeros((3, size))

    def finish(self) -> None:
        """Search depth first until the best pair is proved so, or the run raises `Stopped`."""
        while self._open and self._value > self._floor:
            self._run.check()
            self._open[-1:] = self._children(self._open[-1])
            self._closed += 1

    def bound(self, run: mt.Run) -> mt.Exact:
        """A proved lower bound: that of the open nodes if a run allows, or else of the root."""
        bounds = [] if self.best is None else [self.best.cost(self._problem)]
        for node in self._open:
            if run.stopped or node.inherited is None:
                return self._floor
            parent = node.child(node.element, FREE, None).sides
            surrogate = self._relaxation.surrogate(parent, node.inherited)
            bounds.append(surrogate.bound(node.inherited.price))
        return max(self._floor, min(bounds, default=self._floor))

    def _children(self, node: _Node) -> list[_Node]:
        """The two parts of a node, the more promising last; or none, if it can be closed."""
        advice, free = self._relaxation.advise(node.sides), np.flatnonzero(node.sides == FREE)
        self._learn(node, advice)
        guide = advice if advice and advice.hidden[free].max(initial=0) > _NOISE else None
        if guide is not None:
            lead, urgency = guide.lead, self._expected_gains(guide)
        if not (guide and self._closed and self._looks_promising(guide)):
            if (pair := self._relaxed_pair(node, advice)) is None:
                return []
            if guide is None:
                lead, urgency = pair.x - pair.y, np.minimum(pair.x, pair.y)
        if self._closed % _NODES_BETWEEN_GUESSES == 0 or (advice and advice.fits):
            self._offer(Budget.counting(self._problem, lead < 0).cheapest(self._run))
            self._report()
        element = int(free[urgency[free].argmax()])
        sides = (COUNTS_Y, COUNTS_X) if lead[element] < 0 else (COUNTS_X, COUNTS_Y)
        return [node.child(element, side, advice) for side in sides]

    def _relaxed_pair(self, node: _Node, advice: Advice | None) -> Pair | None:
        """The exact optimum of a node's surrogate, unless that closes the node."""
        surrogate = self._relaxation.surrogate(node.sides, advice)
        if advice and self.best and surrogate.bound(advice.price) >= self._value:
            return None
        pair = surrogate.cheapest(self._run)
        if pair is None or pair.cost(self._problem) >= self._value:
            return None
        if not self._closed:
            self._floor = pair.cost(self._problem)
        if pair.overlap > self._most:
            return pair
        self._offer(pair)
        return None

    def _looks_promising(self, advice: Advice) -> bool:
        best = math.inf if isinstance(self._value, float) else self._relaxation.rough(self._value)
        return not advice.exceeds and advice.value + _NOISE * max(1, abs(advice.value)) < best

    def _learn(self, node: _Node, advice: Advice | None) -> None:
        if (before := node.inherited) and advice and not advice.exceeds:
            cell = node.sides[node.element], node.element
            self._gains[cell] += max(0, advice.value - before.value)
            self._bared[cell] += _bared(before)[cell]

    def _expected_gains(self, advice: Advice) -> mt.Units:
        """Pseudo-costs: the product of what each side would add, at the rates seen so far."""
        usual = (self._gains.sum() + _NOISE) / (self._bared.sum() + _NOISE)
        rates = (self._gains + usual * _NOISE) / (self._bared + _NOISE)
        expected = (rates + usual / 100) * _bared(advice)
        return np.asarray(expected[COUNTS_X] * expected[COUNTS_Y])

    def _offer(self, pair: Pair | None) -> None:
        while pair is not None and (value := pair.cost(self._problem)) < self._value:
            self.best, self._value = pair, value
            self._report()
            pair = Budget.counting(self._problem, pair.x < pair.y).cheapest(self._run)

    def _report(self) -> None:
        shown = self._problem.costs[0].scale.objective
        objective = None if self.best is None else shown(self.best.cost(self._problem))
        self._run.report("branching", self._closed, objective=objective, bound=shown(self._floor))


def _bared(advice: Advice) -> mt.Units:
    """By side and element, how much more overlap would be counted once it is fixed."""
    larger = [0 * advice.lead, np.maximum(advice.lead, 0), np.maximum(-advice.lead, 0)]
    return np.asarray(np.maximum(advice.hidden, 0) + larger)

"""The two bounds on the adversary's value, max over scenarios of min over moves.

Any scenario with its answer is a floor. Any mix of moves, under its worst scenario, is a ceiling.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import attrs
import numpy as np

import matroidal as mt
from matroidal_robust._sets.base import UncertaintySet
from matroidal_robust._solvers.oracles import Answer, Move, Oracle
from matroidal_robust._vectors import are_equal, dot, usage

_PROBES = 30
_FULL_WEIGHT = 1 << 12


@attrs.frozen(eq=False)
class Defence:
    """Moves that hold every scenario to a `ceiling`.

    They are mixed by `weights`, or chosen by the tree `splits`, or else the best is taken. A
    defence that was too large to keep has no moves.
    """

    ceiling: Fraction
    moves: Sequence[Move]
    weights: Sequence[int] | None = None
    splits: Sequence[int] | None = None


class Duel:
    """What is known so far. It stays valid when a search over it is stopped.

    Attributes:
        best: The answer of the highest floor.
        defence: That of the lowest ceiling.
        moves: Every move seen, once.
        target: A floor that is high enough for the caller.
        listener: Called with each new answer.
    """

    def __init__(
        self, oracle: Oracle, best: Answer, uncertainty: UncertaintySet | None = None
    ) -> None:
        self.oracle, self.best = oracle, best
        self.uncertainty = uncertainty or oracle.problem.uncertainty
        self.moves, self._keys = [best.move], {best.move.key}
        self.defence = self._mix([best.move], [1])[0]
        self.target: Fraction | None = None
        self.listener: Callable[[Answer], object] = lambda _: None

    @property
    def is_exact(self) -> bool:
        """Whether the bounds have met."""
        return self.best.floor >= self.defence.ceiling

    @property
    def goal(self) -> Fraction:
        """The floor at which there is no more to do."""
        return (
            self.defence.ceiling if self.target is None else min(self.target, self.defence.ceiling)
        )

    @property
    def is_decided(self) -> bool:
        """Whether the bounds have met, or the target is reached."""
        return self.best.floor >= self.goal

    def ask(self, scenario: mt.Costs, run: mt.Run, *, roughly: bool = True) -> Answer:
        """Answer a scenario of the set, and learn from it."""
        answer = self.oracle.answer(scenario, run, roughly=roughly)
        self.record(answer)
        self.listener(answer)
        if roughly and answer.move.cost(scenario) >= self.goal > self.best.floor:
            return self.ask(scenario, run, roughly=False)
        return answer

    def record(self, answer: Answer) -> None:
        """Learn from an answer."""
        self.add(answer.move)
        if answer.floor > self.best.floor:
            self.best = answer

    def add(self, move: Move) -> None:
        """Learn of a move."""
        if move.key not in self._keys:
            self._keys.add(move.key)
            self.moves.append(move)
            self.mix([move], [1])

    def mix(self, moves: Sequence[Move], weights: Sequence[int]) -> mt.Costs:
        """Try a mix as the defence, and give the scenario that is worst for it."""
        used = [(move, weight) for move, weight in zip(moves, weights, strict=True) if weight]
        defence, worst = self._mix([move for move, _ in used], [weight for _, weight in used])
        self.defend(defence)
        return worst

    def defend(self, defence: Defence) -> None:
        """Keep a defence if it is the best."""
        if defence.ceiling < self.defence.ceiling:
            self.defence = defence

    def probe(self, run: mt.Run) -> None:
        """Raise what the best move uses, and lose interest in whatever an answer then avoids.

        Once no raised element is avoided, the adversary gains all that it spends.
        """
        indexing = self.oracle.problem.indexing
        weights, last = indexing.mask(self.best.move.second) * _FULL_WEIGHT, None
        for _ in range(_PROBES):
            scenario = self.uncertainty.maximize(weights)
            if self.is_decided or (last is not None and are_equal(scenario, last)):
                return
            used, last = indexing.mask(self.ask(scenario, run).move.second), scenario
            weights = np.where(
                used, np.where(weights, weights, _FULL_WEIGHT // 2), (weights + 1) // 2
            )

    def certificate(self) -> dict[str, Any]:
        """The certificate of `worst-case`, for a duel over one X whose best answer is exact."""
        problem, defence = self.oracle.problem, self.defence
        replies = [problem.indexing.subset(move.second) for move in defence.moves]
        multiplier = problem.scale.number(self.best.multiplier * problem.scale.denominator)
        proof = {"replies": replies, "weights": defence.weights, "splits": defence.splits}
        return {"multiplier": multiplier} | {key: part for key, part in proof.items() if part}

    def _mix(self, moves: Sequence[Move], weights: Sequence[int]) -> tuple[Defence, mt.Costs]:
        held = usage(self.oracle.problem.size, [move.second for move in moves], weights)
        worst = self.uncertainty.maximize(held)
        outlay = sum(move.outlay * weight for move, weight in zip(moves, weights, strict=True))
        return Defence((outlay + dot(worst, held)) / sum(weights), moves, weights), worst


def opening(oracle: Oracle, run: mt.Run) -> Duel:
    """A duel that has answered one scenario: the one that is worst when nothing is used."""
    problem = oracle.problem
    calm = problem.uncertainty.maximize(np.zeros(problem.size, dtype=np.int64))
    return Duel(oracle, oracle.answer(calm, run, roughly=True))

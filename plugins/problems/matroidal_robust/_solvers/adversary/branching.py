"""The adversary of `cardinality`: branch on whether an element's cost rises.

At a node some elements are hit and some are spared. A reply bounds the node by what it costs if the
rest of the budget goes to its own largest deviations.
"""

import math

import numpy as np

import matroidal as mt
from matroidal_robust._sets.intervals import CardinalitySet
from matroidal_robust._solvers.adversary.game import Defence, Duel
from matroidal_robust._solvers.oracles import Move

_RECENT_CELLS = 30_000  # A node looks at the latest replies, with so many elements in all.
_LONGEST_PROOF = 1_000_000


def branch_on_hits(duel: Duel, uncertainty: CardinalitySet, run: mt.Run) -> None:
    """Decide a duel over one X, depth first. The tree, in preorder, becomes its defence."""
    pool, tree = _Pool(duel, uncertainty), list[Move | int]()
    pending: list[tuple[list[int], list[int]]] = [([], [])]
    while pending and not duel.is_decided:
        run.check()
        hit, spared = pending.pop()
        if (step := pool.step(hit, spared)) is None:
            pool.add(duel.ask(uncertainty.at_upper_end(hit), run, roughly=False).move)
            pending.append((hit, spared))
            continue
        if isinstance(step, int):
            pending += (hit, [*spared, step]), ([*hit, step], spared)
        if len(tree) <= _LONGEST_PROOF:
            tree.append(step)
    if not pending:
        duel.defend(_defence(duel, tree))


class _Pool:
    """The latest replies, each with its elements by falling deviation."""

    def __init__(self, duel: Duel, uncertainty: CardinalitySet) -> None:
        self._duel, self._uncertainty, self._budget = duel, uncertainty, uncertainty.count
        rank = len(duel.best.move.second)
        height = max(4, min(200, _RECENT_CELLS // (rank + 1)))
        self._moves = [duel.best.move] * height
        self._ranked = np.zeros((height, rank), dtype=np.int64)
        self._rises = np.zeros((height, rank), dtype=uncertainty.deviation.units.dtype)
        self._nominal = np.zeros(height, dtype=uncertainty.nominal.units.dtype)
        self._added = 0
        for move in duel.moves[-height:]:
            self.add(move)

    def add(self, move: Move) -> None:
        """Take in a reply, in place of the oldest."""
        row, deviation = self._added % len(self._moves), self._uncertainty.deviation.units
        ranked = move.second[mt.ascending(-deviation[move.second])]
        self._moves[row], self._ranked[row], self._rises[row] = move, ranked, deviation[ranked]
        self._nominal[row] = self._uncertainty.nominal.total(ranked)
        self._added += 1

    def step(self, hit: list[int], spared: list[int]) -> Move | int | None:
        """A reply that closes a node, or an element to split on; None if the hits beat them all."""
        best, known = self._duel.best, slice(self._added)
        floor = math.floor((best.floor - best.move.outlay) * self._uncertainty.scale.denominator)
        side_of = np.zeros(len(self._uncertainty.nominal), dtype=np.int8)
        side_of[hit], side_of[spared] = 1, -1
        sides, rises = side_of[self._ranked[known]], self._rises[known]
        costs = self._nominal[known] + (rises * (sides > 0)).sum(axis=1)
        if not len(rows := np.flatnonzero(costs <= floor)):
            return None
        is_open = sides[rows] == 0
        feared = is_open & (np.cumsum(is_open, axis=1) <= self._budget - len(hit))
        bounds = costs[rows] + (rises[rows] * feared).sum(axis=1)
        row = rows[tightest := bounds.argmin()]
        if bounds[tightest] <= floor:
            return self._moves[int(row)]
        return int(self._ranked[row, feared[tightest].argmax()])


def _defence(duel: Duel, tree: list[Move | int]) -> Defence:
    moves = {step.key: step for step in tree if isinstance(step, Move)}
    if len(tree) + len(moves) * len(duel.best.move.second) > _LONGEST_PROOF:
        return Defence(duel.best.floor, [])
    place = {key: -1 - number for number, key in enumerate(moves)}
    splits = [place[step.key] if isinstance(step, Move) else step for step in tree]
    return Defence(duel.best.floor, list(moves.values()), splits=splits)

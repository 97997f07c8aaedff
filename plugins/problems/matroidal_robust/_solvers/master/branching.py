"""Branch and bound over the elements of X, on exact Lagrangian bounds."""

import heapq
from abc import ABC, abstractmethod
from bisect import bisect
from collections.abc import Sequence
from fractions import Fraction
from itertools import count

import attrs
import numpy as np

import matroidal as mt
from matroidal_robust._problem.robust import Robust
from matroidal_robust._sets.intervals import Intervals
from matroidal_robust._solvers.adversary.game import Duel
from matroidal_robust._solvers.floats import Floats
from matroidal_robust._solvers.master.state import Incumbent
from matroidal_robust._solvers.oracles import Move, Plans, Region
from matroidal_robust._subproblems import NoReply
from matroidal_robust._vectors import difference, entry


@attrs.frozen(eq=False)
class Estimate:
    """No X of a region is below `floor`, plus what it costs under `weights` beyond their minimum.

    Attributes:
        shares: How much of each element the relaxation builds.
        scenario, moves: Where the search in a part of the region can start.
    """

    floor: Fraction
    weights: mt.Costs
    shares: Floats
    scenario: mt.Costs
    moves: Sequence[Move] = ()


class Relaxation(ABC):
    """Bounds the regions of one search, and examines the plans that it meets."""

    def __init__(self, best: Incumbent) -> None:
        self.best, self.problem = best, best.problem

    @abstractmethod
    def estimate(self, region: Region, parent: Estimate, run: mt.Run) -> Estimate:
        """The estimate of a region, given that of a larger one. `NoReply` if it has no plan."""

    @abstractmethod
    def confine(self, usable: mt.Positions) -> None:
        """Learn that no later region lets X hold any other elements."""

    def examine(self, region: Region, estimate: Estimate, run: mt.Run) -> None:
        """Try the plan that is nearest to the relaxation's."""
        nearest = region.cheapest(self.problem.pair[0], -estimate.shares)
        self.best.examine(nearest, run, estimate.scenario)


def branch(relaxation: Relaxation, run: mt.Run) -> None:
    """Search the regions by increasing bound until none can hold a better plan."""
    best = relaxation.best
    ticket, root = count(), estimate_of(best.root)
    whole = Region.whole(best.problem.size)
    parts = [] if best.is_optimal else _split(best, whole, root, run, divide=False)
    heap = [(root.floor, next(ticket), part, root) for part in parts]
    for visited in count(1):
        if not heap or best.rules_out(heap[0][0]):
            break
        run.check()
        best.prove(heap[0][0])
        if visited.bit_count() == 1:  # Ever more rarely, since it reads every open region.
            sides = np.max([region.sides for _, _, region, _ in heap], axis=0)
            relaxation.confine(np.flatnonzero(sides >= 0))
        floor, _, region, parent = heapq.heappop(heap)
        try:
            estimate = relaxation.estimate(region, parent, run)
            parts = [] if best.rules_out(estimate.floor) else _split(best, region, estimate, run)
        except NoReply:
            continue
        for part in parts:
            heapq.heappush(heap, (max(floor, estimate.floor), -next(ticket), part, estimate))
    best.prove(best.value)
    best.settle(run)


def estimate_of(duel: Duel) -> Estimate:
    """What a duel over the plans of a region has shown."""
    assert isinstance(duel.oracle, Plans)
    problem, answer, defence = duel.oracle.problem, duel.best, duel.defence
    shares, weights = np.zeros(problem.size), defence.weights or ()
    for move, weight in zip(defence.moves, weights, strict=True):
        shares[move.first] += weight / sum(weights)
    reduced = difference(problem.first_cost, answer.alpha)
    return Estimate(answer.floor, reduced, shares, answer.scenario, duel.moves)


def _split(
    best: Incumbent, region: Region, estimate: Estimate, run: mt.Run, divide: bool = True
) -> list[Region]:
    """Fix the elements whose other side is ruled out, and divide the rest of the region in two."""
    matroid, weights = best.problem.pair[0], estimate.weights
    base, is_free = region.cheapest(matroid, weights.units), region.sides == 0
    working, weight, free = matroid.working_base(base), weights.units.tolist(), is_free.tolist()
    inside = matroid.indexing.mask(base)
    losses: dict[int, int] = {}
    for entering in np.flatnonzero(is_free & ~inside).tolist():
        run.check()
        for leaving in working.circuit(entering):
            if free[leaving]:
                loss = weight[entering] - weight[leaving]
                for element in entering, leaving:
                    losses[element] = min(loss, losses.get(element, loss))
    unit = Fraction(1, weights.scale.denominator)
    ranked = sorted(losses, key=losses.__getitem__)
    open_ = ranked[
        : bisect(ranked, False, key=lambda e: best.rules_out(estimate.floor + losses[e] * unit))
    ]
    if not open_:
        best.examine(base, run, estimate.scenario)
        return []
    is_free[open_] = False
    region = region.fixing(np.flatnonzero(is_free & inside), 1)
    region = region.fixing(np.flatnonzero(is_free & ~inside), -1)
    if not divide:
        return [region]
    shares = estimate.shares[open_]
    partial = np.compress(shares * (1 - shares) > 1e-6, open_).tolist()
    built = next(e for e in open_ if inside[e])
    element = max(partial, key=lambda e: _doubt(best.problem, estimate, e), default=built)
    return [region.fixing([element], side) for side in (-1, 1)]


def _doubt(problem: Robust, estimate: Estimate, element: int) -> Fraction:
    """How much the relaxation gains by building an element in part, which blunts a hit on it."""
    share, given = float(estimate.shares[element]), problem.uncertainty
    stake = entry(given.deviation, element) if isinstance(given, Intervals) else 0
    return round(1e6 * share * (1 - share)) * (Fraction(1, problem.scale.denominator) + stake)

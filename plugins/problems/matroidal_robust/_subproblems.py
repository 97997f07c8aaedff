"""One scenario at a time: `incremental`, `recoverable` and `base-pair`, on positions."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import attrs
import numpy as np

import matroidal as mt
from matroidal_recoverable import BasePair, Incremental, Recoverable
from matroidal_robust._two_stage import TwoStage


class NoRecourse(Exception):
    """No bases overlap as asked. `subset` is the certificate of `base-pair`."""

    def __init__(self, subset: object = None) -> None:
        self.subset = subset


@attrs.frozen(eq=False)
class BestPair:
    """Optimal bases X and Y with their certificate, in the units of the costs given."""

    first: mt.Positions
    second: mt.Positions
    multiplier: mt.Exact
    alpha: Sequence[mt.Exact] = ()


def best_pair(problem: TwoStage[Any], now: mt.Units, later: mt.Units, run: mt.Run) -> BestPair:
    """The cheapest X and Y."""
    if problem.k == 0 and problem.size:
        run.check()
        base = np.sort(problem.pair[0].minimize_at(mt.as_units(now + later)))
        alpha = (later.max() - later).tolist()  # It makes all later costs equal.
        return BestPair(base, base, max(alpha), alpha)
    return _solved(problem, pair_problem(problem, mt.Costs(now), mt.Costs(later)), run)


def best_recourse(
    problem: TwoStage[Any], first: mt.Positions, later: mt.Units, run: mt.Run
) -> BestPair:
    """The cheapest Y for a given X."""
    indexing = problem.indexing
    cost = mt.Costs(later)
    if problem.matroid is None:
        only_first = _OneBase(indexing, first), problem.pair[1]
        subproblem = pair_problem(problem, mt.Costs(0 * later), cost).replace(matroids=only_first)
        return _solved(problem, subproblem, run)
    run.check()
    if problem.k == 0:
        return BestPair(first, first, 2 * mt.toolkit.magnitude(later))
    base = indexing.labels_at(first)
    best = run.solve(Incremental(matroid=problem.matroid, base=base, cost=cost, k=problem.swaps))
    assert best.certificate is not None
    return BestPair(first, indexing.positions(best.base), Fraction(best.certificate["multiplier"]))


def pair_problem(problem: TwoStage[Any], now: mt.Costs, later: mt.Costs) -> mt.Problem[Any]:
    """The problem if the later costs were known: `recoverable`, or for two matroids `base-pair`."""
    if problem.matroid is not None:
        return Recoverable(matroid=problem.matroid, first_cost=now, second_cost=later, k=problem.k)
    bounds = {name: getattr(problem, name) for name in ("at_least", "at_most", "exactly")}
    return BasePair(matroids=problem.pair, costs=(now, later), **bounds)


def _solved(problem: TwoStage[Any], subproblem: mt.Problem[Any], run: mt.Run) -> BestPair:
    run.check()
    solution = run.solve(subproblem)
    if solution.status == "infeasible":
        raise NoRecourse(solution.certificate["subset"])
    if solution.status != "optimal":
        raise mt.Stopped
    first, second = map(problem.indexing.positions, (solution.first, solution.second))
    proof = solution.certificate
    return BestPair(np.sort(first), second, Fraction(proof["multiplier"]), proof["alpha"])


class _OneBase(mt.Matroid):
    """The matroid whose only base is X, with which `base-pair` finds the recourse."""

    def __init__(self, indexing: mt.Indexing, base: mt.Positions) -> None:
        self.indexing = indexing
        self._inside = indexing.mask(base)

    def greedy_at(self, order: mt.Positions) -> mt.Positions:
        return order[self._inside[order]]

    def working_base(self, base: mt.Positions) -> mt.WorkingBase:
        return _NoExchange()


class _NoExchange(mt.WorkingBase):
    def circuit(self, entering: int) -> Sequence[int]:
        return ()

    def cocircuit(self, leaving: int) -> Sequence[int]:
        return ()

    def swap(self, leaving: int, entering: int) -> None:
        raise AssertionError("the only base has no exchange")

"""From the compiled search on words to solutions that hold for the true costs."""

import numpy as np

import matroidal as mt
from matroidal_graphic import GraphicMatroid
from matroidal_recoverable import Recoverable, RecoverableSolution
from matroidal_trees._arrays import Mask, Weights
from matroidal_trees._graph import Graph, graph_of, greedy_forest
from matroidal_trees._history import History, history_of
from matroidal_trees._instance import Instance
from matroidal_trees._optimum import optimal_pair
from matroidal_trees._words import Words

Forests = tuple[Mask, Mask]
Bases = tuple[mt.Positions, mt.Positions]


def best_plan(
    problem: Recoverable, words: Words, run: mt.Run, forests: Forests | None = None
) -> RecoverableSolution | None:
    """The optimal solution, or None if squeezing the huge costs has changed it.

    Where optimal `forests` are known, they get the certificate, which fits every optimal pair.

    The true costs are a sum of the words and the tiers. A pair that is optimal for both is optimal
    for their sum, and the sum of the two certificates proves it.
    """
    assert problem.k is not None
    graph = _graph(problem)
    found, multiplier, potentials = _solve(graph, words.costs, problem.k, run)
    first, second = forests or found
    feels_the_squeeze = words.gap is not None and multiplier > words.gap
    multiplier, alpha = multiplier * words.step, _times(potentials, words.step)
    if feels_the_squeeze and words.tiers is not None:
        _, tier_multiplier, tier_potentials = _solve(graph, words.tiers, problem.k, run)
        multiplier += words.excess * tier_multiplier
        alpha = alpha.astype(object) + _times(tier_potentials, words.excess)

    bases = np.flatnonzero(first), np.flatnonzero(second)
    shortfall = 0
    if words.is_rounded or words.gap is not None:
        run.check()
        shortfall = _shortfall(problem, graph, bases, multiplier, alpha)
        # Rounding explains half a step for each edge of the plan's forests and of the bound's.
        if shortfall > (2 * len(bases[0]) * words.step if words.is_rounded else 0):
            return None
    indexing, costs = problem.matroid.indexing, problem.costs
    solution = RecoverableSolution.proved(indexing, costs, bases, multiplier, alpha)
    return solution.replace(tolerance=costs[0].scale.number(shortfall)) if shortfall else solution


def plan_without_swaps(problem: Recoverable) -> RecoverableSolution:
    """For a stopped search: the best forest to keep, and the bound of the two cheapest ones."""
    matroid, (first, second) = problem.matroid, problem.costs
    kept, alpha = matroid.minimize_at(first.units + second.units), np.zeros(len(first), np.int64)
    plan = RecoverableSolution.proved(matroid.indexing, problem.costs, (kept, kept), 0, alpha)
    bound = sum(cost.total(matroid.minimize_at(cost.units)) for cost in problem.costs)
    if bound == first.total(kept) + second.total(kept):
        return plan
    return plan.replace(status="feasible", bound=first.scale.objective(bound))


def best_frontier(problem: Recoverable, words: Words, run: mt.Run) -> mt.Frontier | None:
    """The optimum for every k, or None if squeezing the huge costs may have changed one."""
    graph = _graph(problem)
    instance = Instance(graph, words.costs)
    history = history_of(instance, run)
    if words.gap is not None and history.dearest >= words.gap * instance.unit:
        if words.tiers is None:
            return None
        fewest = history_of(Instance(graph, words.tiers), run).totals(words.tiers)
        if history.totals(words.tiers) != fewest:
            return None
    return _Frontier(problem, words, history)


class _Frontier(mt.Frontier):
    """A plan is found again by replaying swaps, and its certificate by solving for its k."""

    def __init__(self, problem: Recoverable, words: Words, history: History) -> None:
        self._words, self._history = words, history
        totals = history.totals(np.stack([cost.units for cost in problem.costs]))
        scale = problem.costs[0].scale
        self.objectives = totals if scale.denominator == 1 else list(map(scale.objective, totals))

    def solution_of(self, problem: Recoverable) -> RecoverableSolution:
        assert problem.k is not None
        forests = self._history.forests(problem.k)
        solution = best_plan(problem, self._words, mt.Run(), forests)
        assert solution is not None
        return solution


def _graph(problem: Recoverable) -> Graph:
    assert isinstance(problem.matroid, GraphicMatroid)
    return graph_of(problem.matroid.network.ends)


def _solve(graph: Graph, costs: Weights, k: int, run: mt.Run) -> tuple[Forests, int, Weights]:
    instance = Instance(graph, costs)
    pair = optimal_pair(instance, k, run)
    return pair.forests, *instance.in_words(pair.multiplier, pair.alpha)


def _times(words: Weights, factor: int) -> mt.Units:
    fits = (int(words.max(initial=0)) + 1) * factor < 2**62
    return (words if fits else words.astype(object)) * factor


def _shortfall(
    problem: Recoverable, graph: Graph, bases: Bases, multiplier: int, alpha: mt.Units
) -> int:
    """The objective less the bound that the certificate proves, both on the true costs."""
    (first, second), rank, alpha = problem.costs, len(bases[0]), alpha.astype(object)
    bound = multiplier * (problem.least_overlap(rank) - rank)
    for weight in first.units - alpha, second.units + alpha:
        bound += int(weight[greedy_forest(graph, mt.ascending(weight).astype(np.int32))].sum())
    return first.total(bases[0]) + second.total(bases[1]) - bound

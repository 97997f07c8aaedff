"""What a stopped `base-pair` returns."""

from collections.abc import Iterator

import numpy as np

import matroidal as mt
from matroidal_recoverable._problem.base_pair import BasePair, BasePairSolution
from matroidal_recoverable._solvers.normal_form import Bases


def greedy_pair(problem: BasePair, cheapest: Bases) -> BasePairSolution:
    """The best plan that a few greedy runs find, with the bound of the two cheapest bases.

    Args:
        problem: Two matroids and their overlap.
        cheapest: The positions of a minimum base of each.

    Returns:
        A solution with a certificate for its bound. It is `unknown` if no run keeps the overlap.

    Examples:
        >>> two = mt.matroid("uniform", size=3, rank=2)
        >>> problem = BasePair(matroids=[two, two], costs=[[1, 2, 9], [1, 2, 3]], at_most=1)
        >>> plan = greedy_pair(problem, (np.array([0, 1]), np.array([0, 1])))
        >>> plan.status, plan.objective, plan.bound
        ('feasible', 7, 6)
    """
    indexing = problem.matroids[0].indexing
    first, second = problem.costs

    def value(bases: Bases) -> int:
        return first.total(bases[0]) + second.total(bases[1])

    plans = [
        bases
        for bases in _candidates(problem, cheapest)
        if problem.overlap.allows(len(np.intersect1d(*bases)))
    ]
    best = min(plans, key=value, default=cheapest)
    zero = np.zeros(len(indexing), np.int64)
    solution = BasePairSolution.proved(indexing, problem.costs, best, 0, zero)
    bound = first.scale.objective(value(cheapest))
    if not plans:
        return BasePairSolution(status="unknown", bound=bound, certificate=solution.certificate)
    if value(best) == value(cheapest):
        return solution
    return solution.replace(status="feasible", bound=bound)


def _candidates(problem: BasePair, cheapest: Bases) -> Iterator[Bases]:
    """One base as it is best, and the other as near to it or as far from it as can be."""
    wants_more = len(np.intersect1d(*cheapest)) < (problem.overlap.least or 0)
    costs = [cost.units for cost in problem.costs]

    def partner(side: int, base: mt.Positions) -> mt.Positions:
        matroid = problem.matroids[side]
        order = mt.ascending(costs[side])
        is_early = matroid.indexing.mask(base)[order] == wants_more
        return matroid.greedy_at(np.concatenate([order[is_early], order[~is_early]]))

    yield cheapest
    yield cheapest[0], partner(1, cheapest[0])
    yield partner(0, cheapest[1]), cheapest[1]
    compromise = problem.matroids[0].minimize_at(costs[0] + costs[1])
    yield compromise, partner(1, compromise)

"""The check of `worst-case`, and the upper bound that its certificate proves."""

from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

import matroidal as mt
from matroidal import checks
from matroidal_robust._two_stage import TwoStage
from matroidal_robust._vectors import dot, total, usage
from matroidal_robust._verify import scenarios
from matroidal_robust._verify.deviation_tree import bound_of_splits, bound_of_tree

if TYPE_CHECKING:
    from matroidal_robust._problem.worst_case import WorstCase, WorstCaseSolution

_GREEDY_ROUNDS = 3


def verify_worst_case(problem: "WorstCase", solution: "WorstCaseSolution") -> bool:
    """Check a solution, and say whether its bound is proved."""
    first = problem.standing
    if solution.status == "infeasible":
        is_empty = solution.scenario is None and solution.second is None
        checks.require(is_empty, "infeasible, yet with a scenario or a recourse")
        checks.require(not _has_recourse(problem, first), "the base has a recourse")
        return True
    unit = problem.scale.denominator
    value = scenarios.recourse_cost(problem, first, solution, solution.certificate)
    checks.objective(solution, value * unit, problem.scale)
    if solution.bound is None:
        return True
    proved = upper_bound(problem, first, solution.certificate or {})
    if proved is None:
        return False
    proved = problem.rounded_down(proved)
    checks.bound(solution, proved * unit, value * unit, problem.scale, maximizes=True)
    return True


def upper_bound(
    problem: TwoStage[Any], first: mt.Positions, certificate: Mapping[str, Any]
) -> mt.Exact | None:
    """The most that the recourse can cost in any scenario; None if the proof is a tree left out."""
    uncertainty = problem.uncertainty
    budgeted = uncertainty.as_budgeted()
    if budgeted is not None and not budgeted.convex:
        if "tree" in certificate:
            return bound_of_tree(problem, budgeted, first, certificate["tree"])
        if "replies" not in certificate:
            return None
        if "splits" in certificate:
            return bound_of_splits(problem, budgeted, first, certificate)
    listed = scenarios.listed_part(certificate, "replies")
    checks.require(listed, "the certificate's replies are empty")
    field = "a base among the certificate's replies"
    recourses = [scenarios.read_recourse(problem, first, each, field) for each in listed]
    if uncertainty.is_listable and "weights" not in certificate:
        return max(min(total(costs, y) for y in recourses) for costs in uncertainty.scenarios())
    # The best recourse costs no more than any weighted mean of recourses.
    weights = scenarios.read_weights(certificate, len(recourses))
    held = usage(problem.size, recourses, weights)
    return dot(uncertainty.maximize(held), held) / sum(weights)


def greedy_worst_case(problem: TwoStage[Any], first: mt.Positions) -> mt.Exact | None:
    """A lower bound on the worst case of X, from a few scenarios that raise what Y would use."""
    if not _has_recourse(problem, first):
        return None
    weights = problem.indexing.mask(first).astype(np.int64)
    values = []
    for _ in range(_GREEDY_ROUNDS):
        value, second = _recourse_bound(problem, first, problem.uncertainty.maximize(weights))
        values.append(value)
        weights = weights + problem.indexing.mask(second)
    return max(values)


def _recourse_bound(
    problem: TwoStage[Any], first: mt.Positions, costs: mt.Costs
) -> tuple[Fraction, mt.Positions]:
    """The cost of the best recourse, as the maximum of its Lagrangian; and a base that is near."""
    in_first = problem.indexing.mask(first).astype(np.int64)
    least = problem.overlap.least or 0
    most = problem.overlap.most

    def tangent(multiplier: int) -> tuple[int, int, mt.Positions]:
        discounted = costs.units - mt.toolkit.multiply(in_first, multiplier)
        base = problem.pair[1].minimize_at(mt.as_units(discounted))
        limit = most if multiplier < 0 and most is not None else least
        slope = limit - int(in_first[base].sum())
        return costs.total(base) + multiplier * slope, slope, base

    # The function is concave, and all its breakpoints are differences of two costs.
    high = 2 * mt.toolkit.magnitude(costs.units) + 1
    low = 0 if most is None else -high
    while high - low > 1:
        middle = (low + high) // 2
        if tangent(middle)[1] > 0:
            low = middle
        else:
            high = middle
    value, _, base = max(tangent(low), tangent(high), key=lambda each: each[0])
    return Fraction(value, costs.scale.denominator), base


def _has_recourse(problem: TwoStage[Any], first: mt.Positions) -> bool:
    """Bases share with X every number of elements from the fewest to the most."""
    matroid = problem.pair[1]
    fewest = matroid.full_rank - matroid.rank_at(problem.indexing.complement(first))
    shared = max(fewest, problem.overlap.least or 0)
    return shared <= matroid.rank_at(first) and problem.overlap.allows(shared)

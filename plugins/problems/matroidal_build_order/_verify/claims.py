"""Each claim of a solution against the replay of its order."""

from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_build_order._read import claimed_schedule
from matroidal_build_order._schedule import Schedule
from matroidal_build_order._verify.replay import first_fault, replay

if TYPE_CHECKING:
    from matroidal_build_order._problem import BuildOrder, BuildOrderSolution


def verify(problem: "BuildOrder", solution: "BuildOrderSolution") -> bool:
    """Replay the order, then show that each period is as cheap as any order could make it."""
    checks.require(solution.status != "infeasible", "every order is feasible")
    cost = problem.cost
    claimed = claimed_schedule(problem, solution)
    schedule = replay(problem.matroid, cost.units, claimed)
    _check_period_costs(problem, solution, schedule)
    if solution.retired is not None:
        _check_exchanges(claimed, schedule)
    value = schedule.total(cost.units)
    checks.objective(solution, value, cost.scale)
    if solution.bound is None:
        return True
    fault = first_fault(problem.matroid, cost.units, schedule)
    # A bound as high as the objective claims an optimum, whatever the status says.
    claims_optimum = mt.exact(solution.bound) >= mt.exact(solution.objective)
    checks.require(not (claims_optimum and fault), f"it is not optimal: {fault}")
    return not fault


def greedy_objective(problem: "BuildOrder") -> mt.Exact:
    """The cost of building the new elements of a cheapest base first, cheapest first."""
    matroid, cost = problem.matroid, problem.cost
    by_cost = mt.ascending(2 * cost.units - problem.exists)
    is_useful = matroid.indexing.mask(matroid.greedy_at(by_cost))
    new = by_cost[~problem.exists[by_cost]]
    order = np.concatenate([new[is_useful[new]], new[~is_useful[new]]])
    schedule = replay(matroid, cost.units, Schedule.of_order(len(cost), order))
    return Fraction(schedule.total(cost.units), cost.scale.denominator)


def enumerated_optimum(problem: "BuildOrder") -> mt.Exact:
    """The optimum over all orders, by dynamic programming on the unbuilt elements."""
    bases = [
        (set(base.tolist()), problem.cost.total(base)) for base in problem.matroid.members_at()
    ]

    @cache
    def least(unbuilt: frozenset[int]) -> int:
        now = min(cost for base, cost in bases if unbuilt.isdisjoint(base))
        return now + min((least(unbuilt - {each}) for each in unbuilt), default=0)

    everything = frozenset(np.flatnonzero(~problem.exists).tolist())
    return Fraction(least(everything), problem.cost.scale.denominator)


def _check_exchanges(claimed: Schedule, true: Schedule) -> None:
    if len(wrong := np.flatnonzero(claimed.leaves != true.leaves)):
        period = np.minimum(claimed.leaves, true.leaves)[wrong].min()
        field = "retired" if period else "initial"
        raise mt.VerificationError(f"{field}: period {period} is left without a cheapest base")


def _check_period_costs(
    problem: "BuildOrder", solution: "BuildOrderSolution", schedule: Schedule
) -> None:
    true = schedule.shown_costs(problem.cost)
    units = schedule.costs(problem.cost.units)
    with fields.located("period_costs"):
        claimed = fields.listed(solution.period_costs, "numbers")
        if len(claimed) != len(true):
            raise mt.InputError(f"there are {len(claimed):,} for {len(true):,} periods")
        for period, (given, shown) in enumerate(zip(claimed, true, strict=True)):
            if type(given) is not type(shown) or given != shown:
                unrounded = problem.cost.scale.number(units[min(period, len(units) - 1)])
                if mt.exact(given) not in (mt.exact(shown), mt.exact(unrounded)):
                    raise mt.InputError(f"period {period} costs {shown}, not {given}")

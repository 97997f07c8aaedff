"""What a planner is told: what the adversary hits, the reply, and the price of robustness."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

import matroidal as mt
from matroidal_robust._problem.two_stage import TwoStage, TwoStageSolution
from matroidal_robust._sets.intervals import Budgeted
from matroidal_robust._sets.scenarios import ScenarioSet
from matroidal_robust._subproblems import best_pair, best_reply
from matroidal_robust._vectors import are_equal, difference, entry, total

if TYPE_CHECKING:
    from matroidal_robust._problem.robust import Robust, RobustSolution

_SECONDS = 2.0
"""How long each comparison may take. One that takes longer is left out, or given as a range."""

_SECONDS_AFTER_A_STOP = 0.3


def amount(problem: TwoStage[Any], value: mt.Exact) -> str:
    """A cost as text."""
    return mt.pretty(problem.shown(value))


def of_attack(
    problem: TwoStage[Any], first: mt.Positions, solution: TwoStageSolution
) -> Iterator[str | mt.Listing]:
    """The scenario, by the elements that it raises most, and the reply."""
    matroid, uncertainty = problem.pair[0], problem.uncertainty
    scenario, second = mt.Costs.of(solution.scenario), problem.indexing.positions(solution.second)
    if isinstance(uncertainty, ScenarioSet):
        is_it = [are_equal(scenario, each) for each in uncertainty.costs]
        name = uncertainty.names[is_it.index(True)]
        yield f"Worst scenario: {name}. Below, nominal means the mean of the scenarios."
    lines = [
        f"{matroid.element_name(e)}: {amount(problem, entry(problem.nominal, e))} "
        f"→ {amount(problem, entry(scenario, e))}"
        for e in _hits(problem, scenario, first, second).tolist()
    ]
    yield mt.Listing("The adversary hits", lines)
    yield mt.Listing.of("Then drop", matroid, np.setdiff1d(first, second))
    yield mt.Listing.of("Then add", matroid, np.setdiff1d(second, first))


def of_calm(problem: TwoStage[Any], first: mt.Positions, worst: mt.Exact) -> Iterator[str]:
    """What the standing base costs if nothing rises."""
    try:
        calm = _nominal_reply(problem, first)
    except mt.Stopped:
        return
    yield (
        f"At nominal costs the best reply costs {amount(problem, calm)}; "
        f"the adversary adds {_change(problem, calm, worst)}."
    )


def against_nominal(
    problem: "Robust", first: mt.Positions, solution: "RobustSolution"
) -> Iterator[str]:
    """The plan beside the one that is best at nominal costs: if nothing rises, and at worst."""
    now, later = mt.align(problem.first_cost, problem.nominal)
    try:
        rival = best_pair(problem, now.units, later.units, mt.Run(_SECONDS))
        ours = total(now, first) + _nominal_reply(problem, first)
    except mt.Stopped:
        yield "The nominal plan takes too long to find for this summary."
        return
    outlay = total(now, rival.first)
    theirs = outlay + total(later, rival.second)
    if ours == theirs:
        yield f"Robustness is free: at nominal costs it is also best, at {amount(problem, ours)}."
        return
    yield (
        f"Robustness costs {_change(problem, theirs, ours)}: at nominal costs this plan costs "
        f"{amount(problem, ours)}, and the nominal plan {amount(problem, theirs)}."
    )
    seconds = _SECONDS if solution.status == "optimal" else _SECONDS_AFTER_A_STOP
    attack = mt.solve(problem.worst_case_of(rival.first), time_limit=seconds)
    if attack.objective is None or attack.bound is None:
        return
    low, high = (outlay + mt.exact(each) for each in (attack.objective, attack.bound))
    cost = amount(problem, low)
    cost = cost if low == high else f"between {cost} and {amount(problem, high)}"
    yield f"In its own worst case the nominal plan costs {cost}."
    if low > (value := mt.exact(solution.objective)):
        at_least = "at least " if low < high or solution.objective_is_bound else ""
        yield f"Against that, this plan saves {at_least}{amount(problem, low - value)}."


def roles(
    problem: TwoStage[Any], first: mt.Positions, solution: TwoStageSolution
) -> dict[str, Sequence[Any]]:
    """The columns `role`, which marks the hits on a map, `plan` and `worst_cost`."""
    indexing = problem.indexing
    second = indexing.positions(solution.second)
    change = indexing.mask(first) + 2 * indexing.mask(second)
    plan = np.array(["unused", "dropped", "added", "kept"])[change]
    is_hit = indexing.mask(_hits(problem, mt.Costs.of(solution.scenario), first, second))
    role = np.where(is_hit, "hit", plan)
    return {"role": role.tolist(), "plan": plan.tolist(), "worst_cost": solution.scenario or []}


def _hits(
    problem: TwoStage[Any], scenario: mt.Costs, first: mt.Positions, second: mt.Positions
) -> mt.Positions:
    """The elements that rise, from the largest rise. With no budget, only those of the plan."""
    rises = difference(scenario, problem.nominal).units
    hit = np.flatnonzero(rises > 0)
    if not isinstance(problem.uncertainty, Budgeted):
        hit = np.intersect1d(hit, np.union1d(first, second))
    return hit[mt.ascending(-rises[hit])]


def _nominal_reply(problem: TwoStage[Any], first: mt.Positions) -> mt.Exact:
    reply = best_reply(problem, first, problem.nominal.units, mt.Run(_SECONDS))
    return total(problem.nominal, reply.second)


def _change(problem: TwoStage[Any], before: mt.Exact, after: mt.Exact) -> str:
    is_share = before > 0 and after < 10**6 * before
    share = f" ({float((after - before) / before):.2%})" if is_share else ""
    return amount(problem, after - before) + share

"""The check of `robust`."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_recoverable import pair_bound
from matroidal_robust._subproblems import pair_problem
from matroidal_robust._vectors import combination, total
from matroidal_robust._verify import scenarios
from matroidal_robust._verify.plan_tree import bound_of_tree
from matroidal_robust._verify.worst_case import greedy_worst_case, upper_bound

if TYPE_CHECKING:
    from matroidal_robust._problem.robust import Robust, RobustSolution


def verify_robust(problem: "Robust", solution: "RobustSolution") -> bool:
    """Check a solution, and say whether its objective and its bound are proved."""
    is_bound = solution.objective_is_bound
    checks.require(isinstance(is_bound, bool), "objective_is_bound is neither true nor false")
    checks.require(solution.status == "feasible" or not is_bound, "the objective is a bound")
    if solution.status == "infeasible":
        checks.require(problem.matroid is None, "any base, kept as it is, is feasible")
        claims = solution.first, solution.second, solution.scenario, solution.ratio
        checks.require(all(each is None for each in claims), "infeasible, yet with a plan")
        _verify_as_pair(problem, solution, problem.nominal)
        return True
    value, is_proved = _verify_objective(problem, solution)
    return _verify_bound(problem, solution, value) and is_proved


def greedy_plan_value(problem: "Robust") -> mt.Exact | None:
    """An upper bound on the optimum: the worst case of a few minimum bases that make no swap."""
    if problem.matroid is None:
        return None
    later = problem.nominal
    values = []
    for _ in range(2):
        base = problem.matroid.minimize_at(combination([problem.first_cost, later], [1, 1]).units)
        later = problem.uncertainty.maximize(problem.indexing.mask(base).astype(np.int64))
        values.append(total(problem.first_cost, base) + total(later, base))
    return min(values)


def _verify_objective(problem: "Robust", solution: "RobustSolution") -> tuple[mt.Exact, bool]:
    """The plan's value, and whether the certificate proves it."""
    first = checks.base(problem.pair[0], solution.first, "first")
    now = total(problem.first_cost, first)
    certificate = checks.certificate(solution, "worst_case")
    later = scenarios.recourse_cost(problem, first, solution, certificate)
    proved = upper_bound(problem, first, certificate)
    claimed = mt.exact(solution.objective)
    value: mt.Exact
    if not solution.objective_is_bound:
        complaint = "the certificate does not prove that the scenario is the worst"
        checks.require(proved is None or problem.rounded_down(proved) == later, complaint)
        value = now + later
        checks.objective(solution, value * problem.scale.denominator, problem.scale)
    elif proved is None:
        value = claimed
    else:
        value = problem.rounded_down(now + proved)
        shown = problem.shown(value)
        holds = claimed >= min(value, mt.exact(shown))
        checks.require(holds, f"the objective is proved to be at most {shown}, not {claimed}")
    if proved is None:
        found = now + max(later, greedy_worst_case(problem, first) or later)
        shown = problem.shown(found)
        holds = value >= found or claimed >= mt.exact(shown)
        checks.require(holds, f"the objective is too low: in one scenario the plan costs {shown}")
    return value, proved is not None


def _verify_bound(problem: "Robust", solution: "RobustSolution", value: mt.Exact) -> bool:
    """Check the bound and the ratio. False if only a tree, which was left out, could prove them."""
    certificate = solution.certificate or {}
    if solution.bound is None and solution.ratio is None:
        return True
    dominant = problem.uncertainty.dominant_scenario()
    if solution.tolerance and solution.ratio is None and dominant is not None:
        _verify_as_pair(problem, solution, dominant)
        return True
    if "tree" in certificate:
        proved = min(value, bound_of_tree(problem, certificate["tree"]))
        assert not isinstance(proved, float)
    elif "scenario" in certificate or solution.ratio is not None or dominant is not None:
        proved = _bound_of_scenario(problem, certificate)
    else:
        return False
    if problem.step is not None:
        proved = math.ceil(proved / problem.step) * problem.step
    unit = problem.scale.denominator
    checks.bound(solution, proved * unit, value * unit, problem.scale)
    if solution.ratio is not None:
        with fields.located("ratio"):
            ratio = mt.exact(solution.ratio)
        holds = ratio >= 1 and value <= ratio * proved
        checks.require(holds, f"the certificate does not prove the ratio {solution.ratio}")
    return True


def _bound_of_scenario(problem: "Robust", certificate: Mapping[str, Any]) -> mt.Exact:
    """The bound that the certificate of `base-pair` proves under one scenario of the set."""
    given = scenarios.part(certificate, "scenario")
    costs = scenarios.read_scenario(problem, given, "the certificate's scenario")
    multiplier, _ = scenarios.read_multiplier(problem, certificate)
    given = scenarios.part(certificate, "alpha")
    alpha = scenarios.read_vector(problem, given, "the certificate's alpha")
    return pair_bound(problem.pair, (problem.first_cost, costs), problem.overlap, multiplier, alpha)


def _verify_as_pair(problem: "Robust", solution: "RobustSolution", later: mt.Costs) -> None:
    """Check the solution as one of `recoverable` or `base-pair` at some later costs."""
    pairs = pair_problem(problem, problem.first_cost, later)
    shared = "status", "objective", "bound", "tolerance", "certificate", "first", "second"
    pairs.verify(pairs.solution_type(**{name: getattr(solution, name) for name in shared}))

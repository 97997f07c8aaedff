"""The check of a solution.

Give each scenario a weight w, and each element the weights of the scenarios in which it fails.
Every base then has Σ w · exchanges ≥ W, the cost of a minimum base. So its worst scenario takes at
least W / Σw exchanges. And if w ≥ p and no scenario takes more than k, then
Σ p · exchanges ≥ W − k · Σ(w − p). The problem is NP-hard, so weights do not always close the gap.
"""

import math
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal.fields import quoted

if TYPE_CHECKING:
    from matroidal_failures._problem import FailureRecovery, FailureRecoverySolution


def verify(problem: "FailureRecovery", solution: "FailureRecoverySolution") -> bool:
    """Check every claim, and return whether the status and the bound are proved."""
    if solution.status == "infeasible":
        return _verify_infeasible(problem, solution)
    checks.require(not solution.unrecoverable, "there is a plan, yet an unrecoverable scenario")
    value = problem.value(_checked_exchanges(problem, solution))
    checks.objective(solution, value, problem.scale)
    if solution.bound is None and solution.certificate is None:
        return True
    weights = _weights(problem, solution)
    if problem.probabilities is None:
        proved: mt.Exact = _least_worst(problem, weights)
    else:
        proved = _least_expected(problem, problem.probabilities, weights)
    if solution.certificate is None:
        # The plain weights are the best ones for probabilities without k, and for an optimum of 0.
        are_best = not proved if problem.probabilities is None else problem.k is None
        if not are_best and mt.exact(solution.bound) > mt.exact(problem.scale.objective(proved)):
            return False
    checks.bound(solution, proved, value, problem.scale)
    return True


def _checked_exchanges(
    problem: "FailureRecovery", solution: "FailureRecoverySolution"
) -> list[int]:
    matroid, names = problem.matroid, problem.scenarios
    base = checks.base(matroid, solution.base, "base")
    is_built, exchanges = matroid.indexing.mask(base), problem.exchanges(base)
    with fields.located("recoveries"):
        recoveries = fields.listed(solution.recoveries, "bases")
    checks.require(
        len(recoveries) == len(names),
        f"there are {len(recoveries):,} recoveries for {len(names):,} scenarios",
    )
    for name, failed, least, labels in zip(
        names, problem.failed, exchanges, recoveries, strict=True
    ):
        which = f"the recovery of scenario {quoted(name)}"
        recovery = checks.base(matroid, labels, which)
        for element in failed[matroid.indexing.mask(recovery)[failed]].tolist():
            raise mt.VerificationError(
                f"{which} holds {matroid.element_name(element)}, which fails"
            )
        made = int((~is_built[recovery]).sum())
        checks.require(made == least, f"{which} makes {made} exchanges, where {least} suffice")
        is_allowed = problem.k is None or made <= problem.k
        checks.require(is_allowed, f"{which} makes {made} exchanges, more than {problem.k}")
    return exchanges


def _verify_infeasible(problem: "FailureRecovery", solution: "FailureRecoverySolution") -> bool:
    has_plan = solution.base is not None or solution.recoveries is not None
    checks.require(not has_plan, "infeasible, yet with a plan")
    if solution.unrecoverable:
        _check_unrecoverable(problem, solution)
        return True
    if problem.k is None:
        raise mt.VerificationError("infeasible, yet there is no k and no unrecoverable scenario")
    if solution.certificate is None:
        least = _least_worst(problem, mt.Costs([1] * len(problem.failed)))
        checks.require(least, "the elements that never fail hold a base")
        most = min(problem.matroid.full_rank, max(map(len, problem.failed), default=0))
        checks.require(most > problem.k, f"no scenario can take more than {most} exchanges")
        return least > problem.k
    least = _least_worst(problem, _weights(problem, solution))
    checks.require(least > problem.k, f"the certificate proves a need of only {least} exchanges")
    return True


def _check_unrecoverable(problem: "FailureRecovery", solution: "FailureRecoverySolution") -> None:
    matroid, names = problem.matroid, mt.Indexing(problem.scenarios, "scenario")
    with fields.located("unrecoverable"):
        scenarios = names.positions(solution.unrecoverable).tolist()
    with fields.located("the certificate's unspanned"):
        witnesses = fields.listed(checks.certificate(solution, "unspanned"), "elements")
        elements = list(map(matroid.indexing.position, witnesses))
    checks.require(len(elements) == len(scenarios), "each unrecoverable scenario needs one element")
    for scenario, element in zip(scenarios, elements, strict=True):
        failed = problem.failed[scenario]
        order = np.append(matroid.indexing.complement(failed), element)
        checks.require(
            element in failed and element in matroid.greedy_at(order),
            f"what survives scenario {quoted(names.labels[scenario])} "
            f"does span element {matroid.element_name(element)}",
        )


def _weights(problem: "FailureRecovery", solution: "FailureRecoverySolution") -> mt.Costs:
    if solution.certificate is None:
        return problem.probabilities or mt.Costs([1] * len(problem.failed))
    with fields.located("the certificate's weights"):
        weights = mt.Costs.of(checks.certificate(solution, "weights"))
    checks.require(len(weights) == len(problem.failed), "each scenario needs one weight")
    checks.require((weights.units >= 0).all(), "a weight of the certificate is negative")
    return weights


def _minimum_base(problem: "FailureRecovery", weights: mt.Costs) -> int:
    total = np.zeros(len(problem.matroid.indexing), dtype=weights.units.dtype)
    for failed, weight in zip(problem.failed, weights.units.tolist(), strict=True):
        total[failed] += weight
    cost = mt.Costs(total)
    return cost.total(problem.matroid.minimize_at(cost.units))


def _least_worst(problem: "FailureRecovery", weights: mt.Costs) -> int:
    return math.ceil(Fraction(_minimum_base(problem, weights), int(weights.units.sum()) or 1))


def _least_expected(
    problem: "FailureRecovery", probabilities: mt.Costs, weights: mt.Costs
) -> mt.Exact:
    p, w = mt.align(probabilities, weights)
    surplus = w.units - p.units
    checks.require((surplus >= 0).all(), "a weight of the certificate is below its probability")
    most = problem.matroid.full_rank if problem.k is None else problem.k
    # Every objective is a multiple of what the probabilities share.
    step = math.gcd(*p.units.tolist()) or 1
    least = step * math.ceil(Fraction(_minimum_base(problem, w) - most * int(surplus.sum()), step))
    return Fraction(max(0, least) * probabilities.scale.denominator, p.scale.denominator)

"""The check of a solution.

Give each scenario a weight w, and each element the weights of the scenarios in which it fails.
Every base then has Σ w · exchanges ≥ W, the cost of a minimum base. So its worst scenario takes at
least W / Σw exchanges. And if w ≥ p and no scenario takes more than k, then
Σ p · exchanges ≥ W − k · Σ(w − p). The problem is NP-hard, so weights do not always close the gap.
A certificate may then hold the tree of the same question as a `budgeted-base`, which checks it.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal.fields import quoted
from matroidal_budgeted import BudgetedBase, BudgetedBaseSolution
from matroidal_failures._budgeted import charged, within

if TYPE_CHECKING:
    from matroidal_failures._problem import FailureRecovery, FailureRecoverySolution

_GREEDY_RUNS = 8


def verify(problem: "FailureRecovery", solution: "FailureRecoverySolution") -> bool:
    """Check every claim, and return whether the status and the bound are proved."""
    if solution.status == "infeasible":
        return _verify_infeasible(problem, solution)
    checks.require(not solution.unrecoverable, "there is a plan, yet an unrecoverable scenario")
    exchanges = _checked_exchanges(problem, solution)
    worst = max(exchanges, default=0)
    if problem.cost is not None or solution.exchanges is not None:
        complaint = f"the worst scenario takes {worst} exchanges, not {solution.exchanges}"
        checks.require(solution.exchanges == worst, complaint)
    if problem.cost is not None:
        return _verify_cost(problem, solution, worst)
    value = problem.value(exchanges)
    checks.objective(solution, value, problem.scale)
    return solution.bound is None or verify_bound(problem, solution, value)


def verify_bound(
    problem: "FailureRecovery", solution: "FailureRecoverySolution", value: int | None
) -> bool:
    """Whether the bound is proved. `value` is that of the plan, if there is one."""
    certificate = solution.certificate
    probabilities = problem.probabilities
    if problem.cost is not None:
        return _is_proved(within(problem, problem.k, problem.cost), solution)
    if _has_tree(certificate) and probabilities is not None:
        return _is_proved(within(problem, problem.k, charged(problem, probabilities)), solution)
    if _has_tree(certificate):
        return _proves_need(problem, certificate, math.ceil(mt.exact(solution.bound)))
    weights = _weights(problem, certificate)
    if probabilities is None:
        proved: mt.Exact = _least_worst(problem, weights)
    else:
        proved = _least_expected(problem, probabilities, weights)
    if certificate is None:
        # The plain weights are the best ones for probabilities without k, and for an optimum of 0.
        are_best = not proved if probabilities is None else problem.k is None
        if not are_best and mt.exact(solution.bound) > mt.exact(problem.scale.objective(proved)):
            return False
    checks.bound(solution, proved, proved if value is None else value, problem.scale)
    return True


def greedy_objective(problem: "FailureRecovery") -> mt.Exact | None:
    """The best plan of a few greedy runs; None where they cannot tell which bases are plans."""
    if problem.cost is not None and problem.k is None:
        return None
    return _best_objective(problem, _greedy_bases(problem))


def enumerated_optimum(problem: "FailureRecovery") -> mt.Exact | None:
    """The optimum over all bases."""
    return _best_objective(problem, problem.matroid.members_at())


def _best_objective(problem: "FailureRecovery", bases: Iterable[mt.Positions]) -> mt.Exact | None:
    matroid = problem.recovery_matroid
    for failed in problem.failed:
        if matroid.rank_at(matroid.indexing.complement(failed)) < matroid.full_rank:
            return None
    plans = []
    for base in bases:
        exchanges = problem.exchanges(base)
        value = problem.value(exchanges) if problem.cost is None else problem.cost.total(base)
        plans.append((max(exchanges, default=0), value))
    k = problem.k
    if k is None and problem.cost is not None:
        k = min(plans)[0]
    values = [value for worst, value in plans if k is None or worst <= k]
    return Fraction(min(values), problem.scale.denominator) if values else None


def _greedy_bases(problem: "FailureRecovery") -> Iterator[mt.Positions]:
    """Minimum bases, under weights that grow on the scenarios which have fared worst."""
    if problem.probabilities is not None:
        yield problem.matroid.minimize_at(charged(problem, problem.probabilities).units)
    weights = np.ones(len(problem.failed), dtype=np.int64)
    for _ in range(_GREEDY_RUNS):
        base = problem.matroid.minimize_at(charged(problem, mt.Costs(weights)).units)
        yield base
        exchanges = np.array(problem.exchanges(base))
        weights += exchanges == exchanges.max(initial=0)


def _verify_cost(
    problem: "FailureRecovery", solution: "FailureRecoverySolution", worst: int
) -> bool:
    if problem.k is not None:
        return _is_proved(within(problem, problem.k, problem.cost), solution)
    is_cheapest = _is_proved(within(problem, worst, problem.cost), solution)
    certificate = solution.certificate if isinstance(solution.certificate, Mapping) else {}
    if _proves_need(problem, certificate.get("exchanges"), worst):
        return is_cheapest
    if solution.status == "optimal":
        fewest = min(max(problem.exchanges(base), default=0) for base in _greedy_bases(problem))
        checks.require(fewest >= worst, f"a base needs only {fewest} exchanges, not {worst}")
    return False


def _has_tree(certificate: object) -> bool:
    return isinstance(certificate, Mapping) and "tree" in certificate


def _is_proved(budgeted: BudgetedBase, solution: "FailureRecoverySolution") -> bool:
    """Verify a solution's claims on the same question as a `budgeted-base`."""
    names = "status", "objective", "bound", "base", "certificate"
    restated = BudgetedBaseSolution(**{name: getattr(solution, name) for name in names})
    return mt.verify(budgeted, restated) == mt.Verdict.PROVED


def _proves_need(problem: "FailureRecovery", certificate: Any, exchanges: int) -> bool:
    """Whether every base is proved to need so many exchanges. A certificate must prove it."""
    if _has_tree(certificate):
        refusal = BudgetedBaseSolution(status="infeasible", certificate=certificate)
        return mt.verify(within(problem, exchanges - 1), refusal) == mt.Verdict.PROVED
    least = _least_worst(problem, _weights(problem, certificate))
    if certificate is not None:
        complaint = f"the certificate proves a need of only {least} exchanges"
        checks.require(least >= exchanges, complaint)
    return least >= exchanges


def _checked_exchanges(
    problem: "FailureRecovery", solution: "FailureRecoverySolution"
) -> list[int]:
    matroid = problem.recovery_matroid
    names = problem.scenarios
    base = checks.base(problem.matroid, solution.base, "base")
    is_built = matroid.indexing.mask(base)
    exchanges = problem.exchanges(base)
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
    return _proves_need(problem, solution.certificate, problem.k + 1)


def _check_unrecoverable(problem: "FailureRecovery", solution: "FailureRecoverySolution") -> None:
    matroid = problem.recovery_matroid
    names = mt.Indexing(problem.scenarios, "scenario")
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


def _weights(problem: "FailureRecovery", certificate: object) -> mt.Costs:
    if certificate is None:
        return problem.probabilities or mt.Costs([1] * len(problem.failed))
    if not isinstance(certificate, Mapping) or certificate.get("weights") is None:
        raise mt.VerificationError("the certificate lacks 'weights'")
    with fields.located("the certificate's weights"):
        weights = mt.Costs.of(certificate["weights"])
    checks.require(len(weights) == len(problem.failed), "each scenario needs one weight")
    checks.require((weights.units >= 0).all(), "a weight of the certificate is negative")
    return weights


def _minimum_base(problem: "FailureRecovery", weights: mt.Costs) -> int:
    cost = charged(problem, weights)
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

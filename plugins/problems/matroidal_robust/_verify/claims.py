"""The checks on a scenario, on a reply to it, and on the claim that no scenario is worse."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_robust._problem.two_stage import TwoStage, TwoStageSolution
from matroidal_robust._sets.intervals import CardinalitySet
from matroidal_robust._vectors import difference, dot, entry, raised, total, usage, vector


def part(certificate: object, key: str) -> Any:
    """One entry of a certificate, which must be there."""
    if not isinstance(certificate, Mapping) or certificate.get(key) is None:
        raise mt.VerificationError(f"the certificate lacks '{key}'")
    return certificate[key]


def scenario(problem: TwoStage[Any], given: object, field: str) -> mt.Costs:
    """A vector, which must lie in the uncertainty set."""
    with fields.located(field):
        costs = fields.as_costs(fields.listed(given, "numbers"), problem.pair[0])
    checks.require(problem.uncertainty.contains(costs), f"{field} is not in the uncertainty set")
    return costs


def multiplier(problem: TwoStage[Any], certificate: object) -> tuple[mt.Exact, mt.Exact]:
    """A certificate's λ, and the least that λ·|X ∩ Y| can be."""
    with fields.located("the certificate's multiplier"):
        price = mt.exact(part(certificate, "multiplier"))
    limit = problem.overlap.most if price < 0 else problem.overlap.least or 0
    checks.require(limit is not None, "the certificate's multiplier is negative")
    return price, price * (limit or 0)


def least(matroid: mt.Matroid, costs: mt.Costs) -> Fraction:
    """The cost of a minimum base."""
    return total(costs, matroid.minimize_at(costs.units))


def best_reply(
    problem: TwoStage[Any], first: mt.Positions, solution: TwoStageSolution, certificate: object
) -> Fraction:
    """The cost of `second`, shown to be least: no reply is below minbase(c − λ on X) + λ·L."""
    costs = scenario(problem, solution.scenario, "scenario")
    value = total(costs, _reply(problem, first, solution.second, "second"))
    price, owed = multiplier(problem, certificate)
    lowered = raised(costs, first, vector([-price] * len(first)))
    is_best = least(problem.pair[1], lowered) + owed == value
    checks.require(is_best, "the certificate does not prove that second is a best reply")
    return value


def ceiling(problem: TwoStage[Any], first: mt.Positions, certificate: object) -> Fraction | None:
    """What the certificate's replies hold every scenario to; None if it may have none, and has."""
    uncertainty = problem.uncertainty
    keys = certificate.keys() if isinstance(certificate, Mapping) else ()
    if isinstance(uncertainty, CardinalitySet) and "replies" not in keys:
        return None
    with fields.located("the certificate's replies"):
        listed = fields.listed(part(certificate, "replies"), "bases")
    checks.require(listed, "the certificate has no reply")
    replies = [_reply(problem, first, each, "a reply of the certificate") for each in listed]
    if uncertainty.convex or "weights" in keys:
        return _of_mix(problem, replies, part(certificate, "weights"))
    if isinstance(uncertainty, CardinalitySet) and (
        "splits" in keys or not uncertainty.is_listable
    ):
        return _of_splits(uncertainty, replies, part(certificate, "splits"))
    return max(min(total(costs, y) for y in replies) for costs in uncertainty.scenarios())


def _reply(problem: TwoStage[Any], first: mt.Positions, given: object, field: str) -> mt.Positions:
    second = checks.base(problem.pair[1], given, field)
    shared = int(problem.indexing.mask(first)[second].sum())
    complaint = f"{field} makes {len(second) - shared} exchanges and keeps {shared}: not allowed"
    checks.require(problem.overlap.allows(shared), complaint)
    return second


def _of_mix(problem: TwoStage[Any], replies: list[mt.Positions], given: object) -> Fraction:
    """The best reply to a scenario costs no more than any weighted mean of replies."""
    with fields.located("the certificate's weights"):
        weights = [fields.as_count(each) for each in fields.listed(given, "numbers")]
    is_mix = len(weights) == len(replies) and any(weights)
    checks.require(is_mix, "the certificate's weights are no mix of its replies")
    held = usage(problem.size, replies, weights)
    return dot(problem.uncertainty.maximize(held), held) / sum(weights)


def _of_splits(uncertainty: CardinalitySet, replies: list[mt.Positions], given: object) -> Fraction:
    """Walk a tree in preorder: e ≥ 0 splits on "e rises" and "e does not"; −1 − i is reply i."""
    with fields.located("the certificate's splits"):
        steps: Sequence[Any] = fields.listed(given, "numbers")
    deviation, worst, budget = uncertainty.deviation, list[int](), uncertainty.count
    rises = deviation.units.tolist()
    nominal = [uncertainty.nominal.total(reply) for reply in replies]
    ranked = [reply[mt.ascending(-deviation.units[reply])].tolist() for reply in replies]
    pending: list[tuple[frozenset[int], frozenset[int]]] = [(frozenset(), frozenset())]
    for step in steps:
        is_step = type(step) is int and -len(replies) <= step < len(rises)
        checks.require(pending and is_step, "the certificate's splits are no tree")
        hit, decided = pending.pop()
        if step >= 0:
            checks.require(step not in decided and len(hit) < budget, "a split decides nothing")
            pending += (hit, decided | {step}), (hit | {step}, decided | {step})
            continue
        reply = ranked[-1 - step]
        open_ = [e for e in reply if e not in decided][: budget - len(hit)]
        worst.append(nominal[-1 - step] + sum(rises[e] for e in [*hit.intersection(reply), *open_]))
    checks.require(not pending, "the certificate's splits leave some scenarios out")
    return Fraction(max(worst), deviation.scale.denominator)


def floor(problem: TwoStage[Any], first_cost: mt.Costs, certificate: object) -> Fraction:
    """The bound that the certificate of `base-pair` proves under one scenario of the set."""
    costs = scenario(problem, part(certificate, "scenario"), "the certificate's scenario")
    price, owed = multiplier(problem, certificate)
    with fields.located("the certificate's alpha"):
        alpha = fields.as_costs(
            fields.listed(part(certificate, "alpha"), "numbers"), problem.pair[0]
        )
    extremes = [entry(alpha, pick(alpha.units)) for pick in (np.argmin, np.argmax) if len(alpha)]  # type: ignore[arg-type]
    is_within = all(min(0, price) <= each <= max(0, price) for each in extremes)
    checks.require(is_within, "the certificate's alpha is not between 0 and the multiplier")
    everything, (first, second) = np.arange(problem.size), problem.pair
    bound = least(first, difference(first_cost, alpha)) + owed
    if price < 0:
        return bound + least(second, difference(costs, alpha)) + total(alpha, everything)
    return bound + least(second, raised(costs, everything, alpha)) - price * second.full_rank

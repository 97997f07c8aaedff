"""The checks that concern one scenario: that it is in the set, and what its recourse costs."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import matroidal as mt
from matroidal import checks, fields
from matroidal_robust._two_stage import TwoStage, TwoStageSolution
from matroidal_robust._vectors import constant, raised, total


def part(certificate: object, key: str) -> Any:
    """One entry of a certificate, which must be there."""
    if not isinstance(certificate, Mapping) or certificate.get(key) is None:
        raise mt.VerificationError(f"the certificate lacks '{key}'")
    return certificate[key]


def listed_part(certificate: object, key: str) -> list[Any]:
    """One entry of a certificate, which must be a list."""
    with fields.located(f"the certificate's {key}"):
        return fields.listed(part(certificate, key), "entries")


def read_vector(problem: TwoStage[Any], given: object, field: str) -> mt.Costs:
    """A number for each element."""
    with fields.located(field):
        return fields.as_costs(fields.listed(given, "numbers"), problem.pair[0])


def read_scenario(problem: TwoStage[Any], given: object, field: str) -> mt.Costs:
    """A vector, which must lie in the uncertainty set."""
    costs = read_vector(problem, given, field)
    checks.require(problem.uncertainty.contains(costs), f"{field} is not in the uncertainty set")
    return costs


def read_weights(certificate: object, count: int) -> list[int]:
    """The `weights` of a convex combination of so many things."""
    listed = listed_part(certificate, "weights")
    with fields.located("the certificate's weights"):
        weights = [fields.as_count(each) for each in listed]
    is_combination = len(weights) == count and any(weights)
    checks.require(is_combination, f"the certificate needs {count} weights, not all 0")
    return weights


def read_multiplier(problem: TwoStage[Any], certificate: object) -> tuple[mt.Exact, mt.Exact]:
    """A certificate's λ, and the least that λ·|X ∩ Y| can be."""
    with fields.located("the certificate's multiplier"):
        multiplier = mt.exact(part(certificate, "multiplier"))
    limit = problem.overlap.most if multiplier < 0 else problem.overlap.least or 0
    checks.require(limit is not None, "the certificate's multiplier is negative")
    return multiplier, multiplier * (limit or 0)


def read_recourse(
    problem: TwoStage[Any], first: mt.Positions, given: object, field: str
) -> mt.Positions:
    """A base Y, which must overlap X as asked."""
    second = checks.base(problem.pair[1], given, field)
    shared = int(problem.indexing.mask(first)[second].sum())
    complaint = f"{field} makes {len(second) - shared} exchanges and keeps {shared}: not allowed"
    checks.require(problem.overlap.allows(shared), complaint)
    return second


def minimum_cost(matroid: mt.Matroid, costs: mt.Costs) -> Fraction:
    """The cost of a minimum base."""
    return total(costs, matroid.minimize_at(costs.units))


def recourse_cost(
    problem: TwoStage[Any], first: mt.Positions, solution: TwoStageSolution, certificate: object
) -> Fraction:
    """The cost of `second`, shown to be least: no Y is below minbase(c − λ on X) + λ·L."""
    costs = read_scenario(problem, solution.scenario, "scenario")
    value = total(costs, read_recourse(problem, first, solution.second, "second"))
    multiplier, least_overlap_term = read_multiplier(problem, certificate)
    lowered = raised(costs, first, constant(len(first), -multiplier))
    is_best = minimum_cost(problem.pair[1], lowered) + least_overlap_term == value
    checks.require(is_best, "the certificate does not prove that second is the best recourse")
    return value

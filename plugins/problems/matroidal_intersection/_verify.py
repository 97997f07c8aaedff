"""The check of `intersection`, and the bounds that its certificates prove."""

from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

import matroidal as mt
from matroidal import checks, fields

if TYPE_CHECKING:
    from matroidal_intersection._problem import Intersection, IntersectionSolution


def verify(problem: "Intersection", solution: "IntersectionSolution") -> None:
    """Check a set and its value, and prove its status and bound from the certificate."""
    if solution.status == "infeasible":
        _verify_infeasible(problem, solution)
        return
    with fields.located("elements"):
        chosen = problem.matroids[0].indexing.positions(solution.elements)
    if circuit := _dependence(problem, chosen):
        raise mt.VerificationError(circuit)
    if len(lacking := np.setdiff1d(problem.required, chosen)):
        name = problem.structure().element_name(lacking[0])
        raise mt.VerificationError(f"the required element {name} is missing")

    size = problem.size
    if size is None and problem.cost is not None:
        size = largest_size(problem, solution)
    checks.require(size in (None, len(chosen)), f"there are {len(chosen)} elements, not {size}")
    vector = problem.coefficients
    value = vector.total(chosen)
    checks.objective(solution, value, vector.scale)
    if solution.bound is not None:
        proved = _splitting_bound(problem, solution, size)
        checks.bound(solution, proved, value, vector.scale, maximizes=problem.maximizes)


def required_conflict(problem: "Intersection") -> str | None:
    """Why the required elements alone rule out every set; None if they do not."""
    if problem.size is not None and len(problem.required) > problem.size:
        return f"there are {len(problem.required):,}, and the size is {problem.size:,}"
    return _dependence(problem, problem.required)


def largest_size(problem: "Intersection", solution: "IntersectionSolution") -> int:
    """Edmonds's bound r₁(R) + r₂(E ∖ R) on the size, with the required elements contracted."""
    first, second = problem.matroids
    with fields.located("the certificate's subset"):
        inside = first.indexing.positions(checks.certificate(solution, "subset"))
    outside = first.indexing.complement(inside)
    return (
        first.rank_at(np.union1d(inside, problem.required))
        + second.rank_at(np.union1d(outside, problem.required))
        - len(problem.required)
    )


def _verify_infeasible(problem: "Intersection", solution: "IntersectionSolution") -> None:
    checks.require(solution.elements is None, "infeasible, yet with elements")
    if required_conflict(problem) is None:
        most = largest_size(problem, solution)
        complaint = f"the certificate allows a common independent set of {most} elements"
        checks.require(problem.size is not None and most < problem.size, complaint)


def _dependence(problem: "Intersection", chosen: mt.Positions) -> str | None:
    for which, matroid in zip(("first", "second"), problem.matroids, strict=True):
        if len(spare := np.setdiff1d(chosen, matroid.greedy_at(chosen))):
            name = problem.structure().element_name(spare[0])
            return f"element {name} closes a circuit of the {which} matroid"
    return None


def _splitting_bound(
    problem: "Intersection", solution: "IntersectionSolution", size: int | None
) -> mt.Exact:
    """However w is split into w₁ + w₂, no set beats each matroid's best for its own share."""
    with fields.located("the certificate's splitting"):
        given = fields.as_costs(checks.certificate(solution, "splitting"), problem.matroids[0])
    whole, share = mt.align(problem.coefficients, given)
    sign = 1 if problem.maximizes else -1
    required = problem.required
    is_optional = ~problem.matroids[0].indexing.mask(required)
    bound = 0
    shares = sign * share.units, sign * (whole.units - share.units)
    for matroid, weight in zip(problem.matroids, shares, strict=True):
        order = mt.ascending(-weight)
        greedy = matroid.greedy_at(np.concatenate([required, order[is_optional[order]]]))
        if size is None:
            best = greedy[(weight[greedy] > 0) | ~is_optional[greedy]]
        else:
            best = greedy[:size]
        bound += sign * int(weight[best].sum())
    return Fraction(bound * problem.coefficients.scale.denominator, whole.scale.denominator)

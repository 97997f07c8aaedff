"""The checks of the three problems, and the bounds that their certificates prove."""

from fractions import Fraction
from typing import TYPE_CHECKING, Protocol

import numpy as np

import matroidal as mt
from matroidal import checks, fields

if TYPE_CHECKING:
    from matroidal_recoverable._problem.incremental import Incremental, IncrementalSolution
    from matroidal_recoverable._problem.pair import Overlap, PairSolution

# An earlier release rounded long decimals by up to 10⁻¹² of the median of all costs. This leaves
# room for a plan whose own costs are a hundredth of those.
_LARGEST_TOLERANCE = Fraction(1, 10**10)


class _Minimizer(Protocol):
    def minimize_at(self, cost: mt.Units, /) -> mt.Positions | None: ...


def coupled_bound(
    families: tuple[_Minimizer, _Minimizer],
    costs: tuple[mt.Costs, mt.Costs],
    coupling: mt.Costs,
    shifts: tuple[mt.Costs, mt.Costs],
) -> mt.Exact:
    """A lower bound on c₁(X) + c₂(Y) + a(X ∩ Y), from any two vectors u and v.

    That sum is (c₁ + u)(X) + (c₂ + v)(Y), plus for each element 0, −u, −v or a − u − v, by the
    sets that hold it. Each part is bounded by its own minimum.

    Args:
        families: What X and Y are chosen from: matroids, or anything else with `minimize_at`.
        costs: c₁ and c₂.
        coupling: a, the cost of each element that both sets hold.
        shifts: u and v.

    Returns:
        The bound, exactly.

    Raises:
        VerificationError: A family has no member.

    Examples:
        >>> one = mt.matroid("uniform", size=2, rank=1)
        >>> cost, both, shift = mt.Costs([0, 3]), mt.Costs([5, 5]), mt.Costs([3, 0])
        >>> coupled_bound((one, one), (cost, cost), both, (shift, shift))
        3
    """
    aligned = mt.align(*costs, coupling, *shifts)
    first, second, a, u, v = (vector.units for vector in aligned)
    bound = int(np.minimum(np.minimum(a - u - v, 0), -np.maximum(u, v)).sum())
    for family, shifted in zip(families, (first + u, second + v), strict=True):
        weight = mt.as_units(shifted)
        member = family.minimize_at(weight)
        if member is None:
            raise mt.VerificationError("a family has no member")
        bound += int(weight[member].sum())
    return mt.exact(Fraction(bound, aligned[0].scale.denominator))


def pair_bound(
    matroids: tuple[_Minimizer, _Minimizer],
    costs: tuple[mt.Costs, mt.Costs],
    overlap: "Overlap",
    multiplier: mt.Number | str,
    alpha: mt.Costs,
) -> mt.Exact:
    """The lower bound that a certificate proves on the cost of two bases with a given overlap.

    With 0 ≤ α ≤ λ, no pair that shares at least L elements costs less than
    minbase(c₁ − α) + minbase(c₂ − λ + α) + λ·L. With λ ≤ α ≤ 0, none that shares at most L costs
    less than minbase(c₁ − α) + minbase(c₂ − α) + Σα + λ·L.

    Args:
        matroids: Two matroids, or anything else with `minimize_at`, such as some of the bases.
        costs: c₁ and c₂.
        overlap: The bounds on |X ∩ Y|.
        multiplier: λ.
        alpha: α.

    Returns:
        The bound, exactly.

    Raises:
        VerificationError: α or λ is outside its range.

    Examples:
        >>> from matroidal_recoverable import Overlap
        >>> one = mt.matroid("uniform", size=2, rank=1)
        >>> costs = mt.Costs([0, 3]), mt.Costs([5, 0])
        >>> pair_bound((one, one), costs, Overlap(least=1), 3, mt.Costs([0, 3]))
        3
    """
    with fields.located("the certificate's multiplier"):
        alpha, price = mt.align(alpha, mt.Costs.of([multiplier]))
    level = int(price.units[0])
    low, high = sorted((0, level))
    is_within = low <= alpha.units.min(initial=0) and alpha.units.max(initial=0) <= high
    checks.require(is_within, "the certificate's alpha is not between 0 and the multiplier")
    checks.require(
        level >= 0 or overlap.most is not None, "the certificate's multiplier is negative"
    )

    # Adding λ·(L − |X ∩ Y|) raises no feasible pair's cost, and couples the bases by −λ.
    shared = (overlap.least if level >= 0 else overlap.most) or 0
    coupling = mt.Costs(np.repeat(-price.units, len(alpha)), alpha.scale)
    u = mt.Costs(-alpha.units, alpha.scale)
    v = mt.Costs(alpha.units + coupling.units, alpha.scale) if level >= 0 else u
    bound = coupled_bound(matroids, costs, coupling, (u, v))
    return mt.exact(bound + Fraction(level * shared, alpha.scale.denominator))


def verify_pair(
    matroids: tuple[mt.Matroid, mt.Matroid],
    costs: tuple[mt.Costs, mt.Costs],
    overlap: "Overlap",
    solution: "PairSolution",
) -> None:
    """Check two bases and their value, and prove the bound from the certificate."""
    if solution.status == "infeasible":
        _verify_infeasible(matroids, overlap, solution)
        return
    # The minimum bases come first because they settle the ranks, which the other checks need.
    needs_proof = solution.bound is not None or solution.certificate is not None
    proved = _certified_units(matroids, costs, overlap, solution) if needs_proof else 0
    first = checks.base(matroids[0], solution.first, "first")
    second = checks.base(matroids[1], solution.second, "second")
    shared = int(matroids[0].indexing.mask(first)[second].sum())
    relation = f"fewer than {overlap.least}" if shared < (overlap.least or 0) else "too many"
    checks.require(
        overlap.allows(shared),
        f"{len(second) - shared} exchanges leave the bases {shared} shared elements: {relation}",
    )
    value = costs[0].total(first) + costs[1].total(second)
    checks.objective(solution, value, costs[0].scale)
    tolerance = _tolerance(solution, costs, (first, second))
    checks.bound(solution, proved + tolerance, value, costs[0].scale)


def verify_bound_alone(
    matroids: tuple[mt.Matroid, mt.Matroid],
    costs: tuple[mt.Costs, mt.Costs],
    overlap: "Overlap",
    solution: "PairSolution",
) -> bool:
    """Prove the bound of a run that was stopped with no plan, if it has a certificate."""
    if solution.certificate is None:
        return False
    proved = _certified_units(matroids, costs, overlap, solution)
    checks.bound(solution, proved, proved, costs[0].scale)
    return True


def verify_incremental(problem: "Incremental", solution: "IncrementalSolution") -> None:
    """With λ ≥ 0 off each existing element, minimum base + λ·(rank − k) is a lower bound."""
    checks.require(solution.status != "infeasible", "the given base is feasible")
    matroid, scale = problem.matroid, problem.cost.scale
    base = checks.base(matroid, solution.base, "base")
    exists = matroid.indexing.mask(problem.standing)
    exchanges = int((~exists[base]).sum())
    complaint = f"there are {exchanges} exchanges, more than {problem.k}"
    checks.require(exchanges <= problem.k, complaint)
    value = problem.cost.total(base)
    checks.objective(solution, value, scale)
    if solution.bound is None:
        return
    with fields.located("the certificate's multiplier"):
        price = mt.Costs.of([checks.certificate(solution, "multiplier")])
    cost, price = mt.align(problem.cost, price)
    multiplier = int(price.units[0])
    checks.require(multiplier >= 0, "the certificate's multiplier is negative")
    discounted = cost.units - mt.as_units(exists * price.units)
    bound = int(discounted[matroid.minimize_at(discounted)].sum())
    bound += multiplier * max(0, len(base) - problem.k)
    proved = Fraction(bound * scale.denominator, cost.scale.denominator)
    checks.bound(solution, proved, value, scale)


def _certified_units(
    matroids: tuple[mt.Matroid, mt.Matroid],
    costs: tuple[mt.Costs, mt.Costs],
    overlap: "Overlap",
    solution: "PairSolution",
) -> mt.Exact:
    with fields.located("the certificate's alpha"):
        alpha = fields.as_costs(checks.certificate(solution, "alpha"), matroids[0])
    bound = pair_bound(matroids, costs, overlap, checks.certificate(solution, "multiplier"), alpha)
    return bound * costs[0].scale.denominator


def _tolerance(
    solution: "PairSolution",
    costs: tuple[mt.Costs, mt.Costs],
    bases: tuple[mt.Positions, mt.Positions],
) -> mt.Exact:
    """The tolerance of a saved solution in units, if it is tiny against the plan's own costs.

    The measure is their median, so that a few huge costs cannot excuse an error in the others.
    """
    if not solution.tolerance:
        return 0
    checks.require(costs[0].scale.decimal, "there is a tolerance, yet the costs are no decimals")
    sizes = np.abs(np.concatenate([costs[0].units[bases[0]], costs[1].units[bases[1]]]))
    sizes = sizes[sizes != 0]
    median = int(sizes[mt.ascending(sizes)[(len(sizes) - 1) // 2]]) if len(sizes) else 0
    units = costs[0].scale.units(solution.tolerance)
    checks.require(
        units <= len(sizes) * median * _LARGEST_TOLERANCE,
        "the tolerance is more than rounding of the plan's own costs; solve the problem again",
    )
    return units


def _verify_infeasible(
    matroids: tuple[mt.Matroid, mt.Matroid], overlap: "Overlap", solution: "PairSolution"
) -> None:
    """For any R, bases share at most r₁(R) + r₂(E ∖ R), and at least r₁ − r₁(R) − r₂*(E ∖ R)."""
    first, second = matroids
    checks.require(solution.first is None and solution.second is None, "infeasible, yet with bases")
    with fields.located("the certificate's subset"):
        inside = first.indexing.positions(checks.certificate(solution, "subset"))
    outside = first.indexing.complement(inside)
    most = first.rank_at(inside) + second.rank_at(outside)
    least = first.full_rank - first.rank_at(inside) - second.dual().rank_at(outside)
    checks.require(
        most < (overlap.least or 0) or (overlap.most is not None and least > overlap.most),
        f"the certificate only shows that the overlap lies between {max(0, least)} and {most}",
    )

"""What the problems on two bases share: the overlap, the solution and its proof."""

from collections.abc import Hashable, Iterator
from fractions import Fraction
from typing import Self

import attrs
import numpy as np

import matroidal as mt
from matroidal import checks, fields

_ROUNDING = Fraction(1, 10**12)


@attrs.frozen
class Overlap:
    """Bounds on the number of elements that two bases share. None is no bound."""

    least: int | None = None
    most: int | None = None

    @classmethod
    def of(cls, at_least: int | None, at_most: int | None, exactly: int | None) -> Self:
        """The overlap that exactly one of a problem's three fields states."""
        if (at_least, at_most, exactly).count(None) != 2:
            raise mt.InputError("give exactly one of 'at_least', 'at_most' and 'exactly'")
        return cls(at_least, at_most) if exactly is None else cls(exactly, exactly)

    def allows(self, shared: int) -> bool:
        """Whether so many shared elements keep the bounds."""
        return (self.least or 0) <= shared and (self.most is None or shared <= self.most)


@mt.record
class PairSolution(mt.Solution):
    """Two bases. The certificate is `{"multiplier": λ, "alpha": […]}`."""

    first: list[Hashable] | None = fields.result_elements()
    second: list[Hashable] | None = fields.result_elements()

    @classmethod
    def proved(
        cls,
        indexing: mt.Indexing,
        costs: tuple[mt.Costs, mt.Costs],
        bases: tuple[mt.Positions, mt.Positions],
        multiplier: int,
        alpha: mt.Units,
    ) -> Self:
        """An optimal solution from what a solver holds: positions, and the units of `costs`."""
        scale = costs[0].scale
        return cls(
            status="optimal",
            objective=scale.objective(costs[0].total(bases[0]) + costs[1].total(bases[1])),
            first=indexing.subset(bases[0]),
            second=indexing.subset(bases[1]),
            certificate={
                "multiplier": scale.number(multiplier),
                "alpha": mt.Costs(alpha, scale).numbers(),
            },
        )


def verify_pair(
    matroids: tuple[mt.Matroid, mt.Matroid],
    costs: tuple[mt.Costs, mt.Costs],
    overlap: Overlap,
    solution: PairSolution,
) -> None:
    """Check two bases and their value, and prove the bound from the certificate.

    With 0 ≤ α ≤ λ, no pair that shares at least L elements costs less than
    minbase(c₁ − α) + minbase(c₂ − λ + α) + λ·L. With λ ≤ α ≤ 0, none that shares at most L costs
    less than minbase(c₁ − α) + minbase(c₂ − α) + Σα + λ·L.
    """
    if solution.status == "infeasible":
        _verify_infeasible(matroids, overlap, solution)
        return
    # The minimum bases come first because they settle the ranks, which the other checks need.
    needs_proof = solution.bound is not None or solution.certificate is not None
    proved = _lower_bound(matroids, costs, overlap, solution) if needs_proof else 0
    first = checks.base(matroids[0], solution.first, "first")
    second = checks.base(matroids[1], solution.second, "second")
    shared = int(matroids[0].indexing.mask(first)[second].sum())
    relation = f"fewer than {overlap.least}" if shared < (overlap.least or 0) else "too many"
    checks.require(
        overlap.allows(shared),
        f"{len(second) - shared} exchanges leave the bases {shared} shared elements: {relation}",
    )
    value, scale = costs[0].total(first) + costs[1].total(second), costs[0].scale
    checks.objective(solution, value, scale)
    slack = _tolerance(solution, costs, len(first) + len(second))
    checks.bound(solution, proved + slack, value, scale)


def _lower_bound(
    matroids: tuple[mt.Matroid, mt.Matroid],
    costs: tuple[mt.Costs, mt.Costs],
    overlap: Overlap,
    solution: PairSolution,
) -> mt.Exact:
    with fields.located("the certificate's alpha"):
        given = fields.as_costs(checks.certificate(solution, "alpha"), matroids[0])
    with fields.located("the certificate's multiplier"):
        price = mt.Costs.of([checks.certificate(solution, "multiplier")])
    aligned = mt.align(*costs, given, price)
    first, second, alpha = (each.units for each in aligned[:3])
    multiplier = int(aligned[3].units[0])
    low, high = sorted((0, multiplier))
    is_within = low <= alpha.min(initial=0) and alpha.max(initial=0) <= high
    checks.require(is_within, "the certificate's alpha is not between 0 and the multiplier")

    def least(matroid: mt.Matroid, cost: mt.Units) -> int:
        return int(cost[matroid.minimize_at(cost)].sum())

    bound = least(matroids[0], first - alpha)
    if multiplier >= 0:
        bound += least(matroids[1], second + alpha) - multiplier * matroids[1].full_rank
        bound += multiplier * (overlap.least or 0)
    else:
        checks.require(overlap.most is not None, "the certificate's multiplier is negative")
        bound += least(matroids[1], second - alpha) + int(alpha.sum())
        bound += multiplier * (overlap.most or 0)
    return Fraction(bound * costs[0].scale.denominator, aligned[0].scale.denominator)


def _tolerance(solution: PairSolution, costs: tuple[mt.Costs, mt.Costs], chosen: int) -> mt.Exact:
    """The stated tolerance in units, if rounding by the allowed amount can explain it."""
    if not solution.tolerance:
        return 0
    checks.require(costs[0].scale.decimal, "there is a tolerance, yet the costs are no decimals")
    sizes = np.abs(np.concatenate([cost.units for cost in costs]))
    sizes = sizes[sizes != 0]
    median = int(sizes[mt.ascending(sizes)[len(sizes) // 2]]) if len(sizes) else 0
    units = costs[0].scale.units(solution.tolerance)
    checks.require(units <= 2 * chosen * median * _ROUNDING, "the tolerance is more than rounding")
    return units


def _verify_infeasible(
    matroids: tuple[mt.Matroid, mt.Matroid], overlap: Overlap, solution: PairSolution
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


def enumerate_pairs(
    matroids: tuple[mt.Matroid, mt.Matroid], costs: tuple[mt.Costs, mt.Costs], overlap: Overlap
) -> mt.Exact | None:
    """The least cost over all pairs of bases."""
    firsts, seconds = (
        [(set(base.tolist()), cost.total(base)) for base in matroid.members_at()]
        for matroid, cost in zip(matroids, costs, strict=True)
    )
    values = [a + b for x, a in firsts for y, b in seconds if overlap.allows(len(x & y))]
    return Fraction(min(values), costs[0].scale.denominator) if values else None


def describe_change(
    matroid: mt.Matroid, before: mt.Positions, after: mt.Positions
) -> Iterator[mt.Listing]:
    """The elements that leave, and those that come."""
    yield mt.Listing.of("Drop", matroid, np.setdiff1d(before, after))
    yield mt.Listing.of("Add", matroid, np.setdiff1d(after, before))


def change_roles(indexing: mt.Indexing, before: object, after: object) -> dict[str, list[str]]:
    """The column `plan`: what becomes of each element between two bases."""
    was, will_be = (indexing.mask(indexing.positions(base)) for base in (before, after))
    return {"plan": np.array(["unused", "dropped", "added", "kept"])[was + 2 * will_be].tolist()}

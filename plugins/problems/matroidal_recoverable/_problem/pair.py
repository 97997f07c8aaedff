"""What the problems on two bases share: the overlap and the solution."""

from fractions import Fraction
from typing import Any, Self

import attrs

import matroidal as mt
from matroidal import fields


@attrs.frozen
class Overlap:
    """Bounds on the number of elements that two bases share.

    Attributes:
        least: The lower bound, or None.
        most: The upper bound, or None.

    Examples:
        >>> Overlap(least=2).allows(3)
        True
    """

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

    first: list[Any] | None = fields.result_elements()
    second: list[Any] | None = fields.result_elements()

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

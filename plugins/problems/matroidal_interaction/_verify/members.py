"""The checks that both problems share. They ask the families, and no solver."""

import functools
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_families import Hull

if TYPE_CHECKING:
    from matroidal_interaction._problem.interaction import InteractionSolution


def member(family: mt.FeasibleFamily, elements: object, field: str) -> mt.Positions:
    """The positions of a solution's field, which must be a member."""
    with fields.located(field):
        positions = family.indexing.positions(elements)
    checks.require(family.contains_at(positions), f"{field}: not a member of its family")
    return positions


def plan(
    families: Sequence[mt.FeasibleFamily], solution: "InteractionSolution"
) -> tuple[mt.Positions, mt.Positions]:
    """The positions of a solution's two members."""
    x = member(families[0], solution.first, "first")
    return x, member(families[1], solution.second, "second")


def vector_pair(
    families: Sequence[mt.FeasibleFamily], given: object, field: str
) -> tuple[mt.Costs, mt.Costs]:
    """A solution's two vectors, one on each family."""
    with fields.located(field):
        return fields.as_pair(
            given, lambda each, n: fields.as_costs(fields.listed(each, "numbers"), families[n])
        )


def require_linearization(
    families: Sequence[mt.FeasibleFamily],
    row_sum: Callable[[mt.PositionsLike], mt.Costs],
    vectors: tuple[mt.Costs, mt.Costs],
) -> None:
    """Require xᵀQy = a·x + b·y. Both sides are affine in x and in y, so the hulls decide it."""
    first, second = (Hull.of(family, mt.Run()) for family in families)
    if first is None or second is None:
        return
    _, a, b = mt.align(row_sum([]), *vectors)

    def require(slope: mt.Units, level: int, x: Callable[[], mt.Positions]) -> None:
        """As a function of y, the error is slope·y − level."""
        is_right = int(slope[second.origin].sum()) == level
        if not is_right or second.changes(slope).any():
            y = second.member(second.changes(slope).nonzero()[0][0]) if is_right else second.origin
            pair = families[0].indexing.subset(x()), families[1].indexing.subset(y)
            shown = " and ".join(map(fields.quoted, pair))
            raise mt.VerificationError(f"the vectors do not give the interaction of {shown}")

    def units(rows: mt.PositionsLike) -> mt.Units:
        return row_sum(rows).rescaled(a.scale).units

    require(units(first.origin) - b.units, a.total(first.origin), lambda: first.origin)
    for number, move in enumerate(first.moves):
        positions, signs = np.array(list(move.items())).T
        come = positions[signs > 0]
        go = positions[signs < 0]
        reached = functools.partial(first.member, number)
        require(units(come) - units(go), a.total(come) - a.total(go), reached)

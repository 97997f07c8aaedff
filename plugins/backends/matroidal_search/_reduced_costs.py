"""Reduced-cost fixing: the elements on which every base near the minimum agrees."""

from typing import Self

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_search._variables import FREE, Fixed, all_free


def minimum_base(matroid: mt.Matroid, cost: mt.Units, fixed: Fixed) -> mt.Positions | None:
    """A minimum base among those that keep to a node.

    Args:
        matroid: Its elements are the variables.
        cost: An integer for each element.
        fixed: The node.

    Returns:
        The positions of the base, or None if the node has none.

    Examples:
        >>> two_of_three = mt.matroid("uniform", size=3, rank=2)
        >>> minimum_base(two_of_three, np.array([4, 1, 2]), np.array([1, FREE, FREE])).tolist()
        [0, 1]
    """
    base = matroid.minimize_at(_pinned(cost, fixed))
    return base if _keeps_to(base, fixed) else None


@attrs.frozen(eq=False)
class ReducedCosts:
    """A minimum base of a node, and what it costs to differ from it in each element.

    Attributes:
        base: The positions of the minimum base.
        inside: Whether each element is in it.
        rises: How much more the cheapest base of the node costs that differs in each element.
            It means something only where `is_movable`.
        is_movable: Whether any base of the node differs in each element.
        fixed: The node.

    Examples:
        >>> two_of_four = mt.matroid("uniform", size=4, rank=2)
        >>> reduced = ReducedCosts.of(two_of_four, np.array([1, 5, 6, 20]))
        >>> reduced.rises.tolist()
        [5, 1, 1, 15]
        >>> zero, one = reduced.fixings(slack=4)
        >>> zero.tolist(), one.tolist()
        ([3], [0])
    """

    base: mt.Positions
    inside: NDArray[np.bool_]
    rises: mt.Units
    is_movable: NDArray[np.bool_]
    fixed: Fixed

    @classmethod
    def of(cls, matroid: mt.Matroid, cost: mt.Units, fixed: Fixed | None = None) -> Self | None:
        """The reduced costs under integer costs, in a node or the root. None if it has no base."""
        fixed = all_free(len(cost)) if fixed is None else fixed
        pinned = _pinned(cost, fixed)
        base, rivals = matroid.thresholds_at(pinned)
        if not _keeps_to(base, fixed):
            return None
        # A fixed element is another's rival only where no free one can be.
        is_free = fixed == FREE
        is_movable = is_free & (rivals >= 0) & is_free[rivals]
        rises = np.where(is_movable, np.abs(pinned - pinned[rivals]), 0)
        return cls(base, matroid.indexing.mask(base), rises, is_movable, fixed)

    def undecided(self, slack: int | None) -> mt.Positions:
        """The elements in which a base within `slack` of the minimum can differ. None: any base."""
        return np.flatnonzero(self._is_undecided(slack))

    def fixings(self, slack: int | None) -> tuple[mt.Positions, mt.Positions]:
        """The other free elements: those out of every such base, and those in every one."""
        is_decided = (self.fixed == FREE) & ~self._is_undecided(slack)
        return np.flatnonzero(is_decided & ~self.inside), np.flatnonzero(is_decided & self.inside)

    def _is_undecided(self, slack: int | None) -> NDArray[np.bool_]:
        return self.is_movable if slack is None else self.is_movable & (self.rises <= slack)


def _pinned(cost: mt.Units, fixed: Fixed) -> mt.Units:
    """The costs, with the elements fixed at 1 before all others and those at 0 after them."""
    if (fixed == FREE).all():
        return cost
    pinned = cost.copy()
    pinned[fixed == 1] = cost.min() - 1
    pinned[fixed == 0] = cost.max() + 1
    return pinned


def _keeps_to(base: mt.Positions, fixed: Fixed) -> bool:
    held = fixed[base]
    return bool((held == 1).sum() == (fixed == 1).sum() and not (held == 0).any())

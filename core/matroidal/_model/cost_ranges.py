"""What a problem tells `sensitivity` of one of its cost vectors."""

import math

import attrs
import numpy as np
from numpy.typing import NDArray

from matroidal._base.arithmetic import Units
from matroidal._base.costs import Costs
from matroidal._base.indexing import Positions
from matroidal._base.numbers import Number


@attrs.frozen(eq=False)
class CostRanges:
    """How far each entry of a cost vector can move, by itself, while a plan stays optimal.

    A cost that the plan pays may fall without end, and rise by its `room`. Any other may rise
    without end, and fall by its `room`.

    Attributes:
        name: What a person calls the vector.
        cost: The vector.
        is_paid: Whether the plan pays each cost.
        room: In the units of `cost`. It means nothing where `is_endless`.
        is_endless: Whether no plan decides otherwise, so that the cost does not matter.
        replacements: For each element the one that it is exchanged with past its room, or −1.
            Only ranges that are the widest possible have these.

    Examples:
        >>> yes_no, never = np.array([True, False]), np.array([False, False])
        >>> CostRanges("cost", Costs([3, 5]), yes_no, np.array([2, 2]), never).ends()
        ([-inf, 3], [5, inf])
    """

    name: str
    cost: Costs
    is_paid: NDArray[np.bool_]
    room: Units
    is_endless: NDArray[np.bool_]
    replacements: Positions | None = None

    def ends(
        self, no_end: tuple[object, object] = (-math.inf, math.inf)
    ) -> tuple[list[Number], list[Number]]:
        """The low and the high end of each range, with `no_end` where there is none."""
        room = np.where(self.is_endless, 0, self.room)
        limits = Costs(self.cost.units + np.where(self.is_paid, room, -room), self.cost.scale)
        numbers = np.fromiter(limits.numbers(), object, len(limits))
        low = np.where(self.is_paid | self.is_endless, np.array(no_end[0], object), numbers)
        high = np.where(~self.is_paid | self.is_endless, np.array(no_end[1], object), numbers)
        return low.tolist(), high.tolist()

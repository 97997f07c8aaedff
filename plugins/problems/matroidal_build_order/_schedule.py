"""The life of each element in a plan, from which its costs and roles follow."""

from functools import cached_property
from typing import Self

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt


@attrs.frozen(eq=False)
class Schedule:
    """Each element is in the base of the periods t with `enters` ≤ t < `leaves`.

    Attributes:
        order: The elements built in the periods 1 … T.
        enters: The period in which an element is built; 0 for an existing one.
        leaves: The period in which it is retired; T + 1 if never, and `enters` if it is never used.
    """

    order: mt.Positions
    enters: mt.Positions
    leaves: mt.Positions

    @classmethod
    def of(
        cls,
        size: int,
        order: mt.Positions,
        initial: mt.Positions,
        steps: mt.Positions,
        retired: mt.Positions,
    ) -> Self:
        """The schedule in which `order[steps[i]]` replaces `retired[i]`, and no other is used."""
        enters = np.zeros(size, dtype=np.int64)
        enters[order] = np.arange(1, len(order) + 1)
        leaves = enters.copy()
        leaves[initial] = leaves[order[steps]] = len(order) + 1
        leaves[retired] = steps + 1
        return cls(order, enters, leaves)

    @classmethod
    def of_order(cls, size: int, order: mt.Positions) -> Self:
        """An order alone, which does not say what is in use."""
        nothing = order[:0]
        return cls.of(size, order, nothing, nothing, nothing)

    def in_use(self, period: int) -> NDArray[np.bool_]:
        """For each element, whether it is in the base of a period."""
        return (self.enters <= period) & (period < self.leaves)

    @cached_property
    def retired(self) -> mt.Positions:
        """The elements that are used and then replaced, in the order of their going."""
        gone = np.flatnonzero((self.enters < self.leaves) & (self.leaves <= len(self.order)))
        return gone[mt.ascending(self.leaves[gone])]

    @cached_property
    def steps(self) -> mt.Positions:
        """The places in `order` of the elements that replace them."""
        return self.leaves[self.retired] - 1

    def gains(self, cost: mt.Units) -> mt.Units:
        """What each period from 1 saves, up to the last that retires an element."""
        gains = np.zeros(self.steps.max(initial=-1) + 1, dtype=cost.dtype)
        gains[self.steps] = cost[self.retired] - cost[self.order[self.steps]]
        return gains

    def costs(self, cost: mt.Units) -> list[int]:
        """The cost of each period from 0, up to the last that retires an element."""
        first = int(cost[self.in_use(0)].sum())
        return [first, *(first - np.cumsum(self.gains(cost))).tolist()]

    def total(self, cost: mt.Units) -> int:
        """The sum of the costs of all periods."""
        costs = self.costs(cost)
        return sum(costs) + costs[-1] * (len(self.order) + 1 - len(costs))

    def shown_costs(self, cost: mt.Costs) -> list[mt.Number]:
        """The cost of every period, as a solution states it."""
        units = self.costs(cost.units)
        shown = [*(units if cost.scale.denominator == 1 else map(cost.scale.objective, units))]
        return shown + shown[-1:] * (len(self.order) + 1 - len(shown))

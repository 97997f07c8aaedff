"""The sets in which each cost lies between its nominal value and that plus its deviation."""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property
from itertools import combinations
from typing import Any, Self

import numpy as np

import matroidal as mt
from matroidal.fields import as_costs, located
from matroidal_robust._sets.base import UncertaintySet
from matroidal_robust._vectors import difference, entry, product, raised, vector


class Intervals(UncertaintySet, ABC):
    """Give `nominal`, and either `deviation` or `upper`, the upper ends."""

    nominal: mt.Costs
    deviation: mt.Costs

    def __init__(self, nominal: Any, deviation: Any = None, *, upper: Any = None) -> None:
        if (deviation is None) == (upper is None):
            raise mt.InputError("give either 'deviation' or 'upper'")
        self.nominal, self.deviation, self.upper = nominal, deviation, upper

    def on(self, ground: mt.SetSystem) -> Self:
        with located("nominal"):
            nominal = as_costs(self.nominal, ground)
        with located("deviation" if self.upper is None else "upper"):
            if self.upper is None:
                deviation = as_costs(self.deviation, ground)
            else:
                deviation = difference(as_costs(self.upper, ground), nominal)
            for position in np.flatnonzero(deviation.units < 0)[:1].tolist():
                amount = mt.pretty(deviation.scale.objective(int(deviation.units[position])))
                name = ground.element_name(position)
                raise mt.InputError(f"element {name} has the negative deviation {amount}")
        read = copy.copy(self)
        vars(read).pop("scale", None)
        (read.nominal, read.deviation), read.upper = mt.align(nominal, deviation), None
        return read

    def contains(self, scenario: mt.Costs) -> bool:
        rises, deviation = mt.align(difference(scenario, self.nominal), self.deviation)
        is_within = ((rises.units >= 0) & (rises.units <= deviation.units)).all()
        return bool(is_within) and self.affords(rises)

    @abstractmethod
    def affords(self, rises: mt.Costs) -> bool:
        """Whether these rises, each within its deviation, may come together."""

    def reference(self, size: int) -> mt.Costs:
        return self.nominal

    @cached_property
    def scale(self) -> mt.Scale:
        return self.nominal.scale

    def at_upper_end(self, positions: mt.PositionsLike | None = None) -> mt.Costs:
        """The costs when some rise in full; by default all."""
        hit = np.arange(len(self.nominal)) if positions is None else np.asarray(positions, np.int64)
        return raised(self.nominal, hit, mt.Costs(self.deviation.units[hit], self.deviation.scale))


class IntervalSet(Intervals):
    """Each cost lies anywhere between its nominal value and that plus its deviation."""

    name = "interval"
    convex = True

    def affords(self, rises: mt.Costs) -> bool:
        return True

    def maximize(self, weights: mt.Units) -> mt.Costs:
        return self.at_upper_end()


class Budgeted(Intervals, ABC):
    """Intervals whose rises share a budget."""

    def __init__(
        self, nominal: Any, deviation: Any = None, budget: Any = None, *, upper: Any = None
    ) -> None:
        super().__init__(nominal, deviation, upper=upper)
        if budget is None:
            raise mt.InputError(f"{self.name} needs the field 'budget'")
        with located("budget"):
            self._budget = mt.Costs.of([budget], lambda _: "its value")
            if self._budget.units[0] < 0:
                raise mt.InputError(f"{budget} is negative")
        self.budget = entry(self._budget, 0)

    def fields(self) -> dict[str, Any]:
        return super().fields() | {"budget": self._budget.written()[0]}

    def beyond(self, level: int) -> mt.Costs:
        """The nominal costs plus the part of each deviation beyond a level, given in its units."""
        excess = np.maximum(0, self.deviation.units - level)
        return mt.Costs(self.nominal.units + excess, self.nominal.scale)

    def by_harm(self, weights: mt.Units) -> mt.Positions:
        """The elements whose rise adds to a weighted sum, from the one that adds most."""
        harm = product(weights, self.deviation.units)
        harmful = np.flatnonzero(harm > 0)
        return harmful[mt.ascending(-harm[harmful])]


class CardinalitySet(Budgeted):
    """Intervals in which at most `budget` costs rise. The budget is rounded down."""

    name = "cardinality"

    @property
    def count(self) -> int:
        """How many costs can rise."""
        return min(math.floor(self.budget), int(np.count_nonzero(self.deviation.units)))

    @property
    def is_listable(self) -> bool:
        """Whether there are at most a million scenarios."""
        uncertain = int(np.count_nonzero(self.deviation.units))
        return math.comb(uncertain, min(self.count, uncertain - self.count, 20)) <= 10**6

    def affords(self, rises: mt.Costs) -> bool:
        return int(np.count_nonzero(rises.units)) <= self.budget

    def maximize(self, weights: mt.Units) -> mt.Costs:
        return self.at_upper_end(self.by_harm(weights)[: self.count])

    def scenarios(self) -> Iterator[mt.Costs]:
        uncertain = np.flatnonzero(self.deviation.units).tolist()
        return map(self.at_upper_end, combinations(uncertain, self.count))


class VolumeSet(Budgeted):
    """Intervals in which the rises add up to at most `budget`."""

    name = "volume"
    convex = True

    def affords(self, rises: mt.Costs) -> bool:
        return int(rises.units.sum()) <= self.budget * rises.scale.denominator

    def maximize(self, weights: mt.Units) -> mt.Costs:
        deviation, budget = mt.align(self.deviation, self._budget)
        weighty = np.flatnonzero(weights)
        # Among equal weights small rises come first: they are the least worth a swap.
        weighty = weighty[mt.ascending(deviation.units[weighty])]
        order = weighty[mt.ascending(-weights[weighty])]
        spent = np.cumsum(deviation.units[order])
        spent = np.minimum(
            spent, min(int(budget.units[0]), int(spent.max(initial=0))), dtype=spent.dtype
        )
        return raised(self.nominal, order, mt.Costs(np.diff(spent, prepend=0), budget.scale))

    @cached_property
    def scale(self) -> mt.Scale:
        return mt.Scale.common(self.nominal.scale, self._budget.scale)


class FractionalSet(Budgeted):
    """Intervals in which the rises, each over its deviation, add up to at most `budget`."""

    name = "fractional"
    convex = True

    def affords(self, rises: mt.Costs) -> bool:
        hit = np.flatnonzero(rises.units).tolist()
        return sum(entry(rises, e) / entry(self.deviation, e) for e in hit) <= self.budget

    def maximize(self, weights: mt.Units) -> mt.Costs:
        order = self.by_harm(weights)
        count = min(math.floor(self.budget), len(order))
        last = order[count : count + 1].tolist()
        rises = vector((self.budget - count) * entry(self.deviation, e) for e in last)
        return raised(self.at_upper_end(order[:count]), last, rises)

"""The sets in which each cost lies between its nominal value and that plus its deviation."""

import copy
import numbers
from abc import ABC, abstractmethod
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import numpy as np

import matroidal as mt
from matroidal.fields import as_costs, located
from matroidal_robust._sets.base import UncertaintySet
from matroidal_robust._vectors import difference, raised


class Intervals(UncertaintySet, ABC):
    """Give `nominal`, and either `deviation` or `upper`, the upper ends."""

    nominal: mt.Costs
    deviation: mt.Costs

    def __init__(self, nominal: Any, deviation: Any = None, *, upper: Any = None) -> None:
        if (deviation is None) == (upper is None):
            raise mt.InputError("give either 'deviation' or 'upper'")
        self.nominal = nominal
        self.deviation = deviation
        self.upper = upper

    def on(self, ground: mt.SetSystem) -> Self:
        with located("nominal"):
            nominal = as_costs(self.nominal, ground)
        with located("deviation" if self.upper is None else "upper"):
            deviation = self._read_deviation(nominal, ground)
        read = copy.copy(self)
        vars(read).pop("scale", None)
        read.nominal, read.deviation = mt.align(nominal, deviation)
        read.upper = None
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

    def as_intervals(self) -> "Intervals":
        return self

    def at_upper_end(self, positions: mt.PositionsLike | None = None) -> mt.Costs:
        """The costs when some rise in full; by default all."""
        everything = np.arange(len(self.nominal))
        deviating = everything if positions is None else np.asarray(positions, dtype=np.int64)
        rises = mt.Costs(self.deviation.units[deviating], self.deviation.scale)
        return raised(self.nominal, deviating, rises)

    def highest_costs(self) -> mt.Costs:
        """For each element, a cost that no scenario exceeds."""
        return self.at_upper_end()

    def even_share(self) -> Fraction | None:
        """For a budget that can be divided: how far towards `highest_costs` it raises them all."""
        return None

    def _read_deviation(self, nominal: mt.Costs, ground: mt.SetSystem) -> mt.Costs:
        if self.upper is not None:
            deviation = difference(as_costs(self.upper, ground), nominal)
        elif isinstance(self.deviation, numbers.Real | Decimal):
            deviation = as_costs([self.deviation] * len(nominal), ground)
        else:
            deviation = as_costs(self.deviation, ground)
        for position in np.flatnonzero(deviation.units < 0)[:1].tolist():
            amount = mt.pretty(deviation.scale.objective(int(deviation.units[position])))
            name = ground.element_name(position)
            raise mt.InputError(f"element {name} has the negative deviation {amount}")
        return deviation


class IntervalSet(Intervals):
    """Each cost lies anywhere between its nominal value and that plus its deviation.

    Args:
        nominal: The lowest costs.
        deviation: The most by which each can rise, or one number for all.
        upper: The highest costs, in place of `deviation`.

    Examples:
        >>> either = mt.matroid("uniform", size=2, rank=1)
        >>> costs = IntervalSet(nominal=[1, 2], upper=[9, 3])
        >>> mt.solve(mt.problem("worst-case", matroid=either, uncertainty=costs)).objective
        3
    """

    name = "interval"
    convex = True

    def affords(self, rises: mt.Costs) -> bool:
        return True

    def maximize(self, weights: mt.Units) -> mt.Costs:
        return self.at_upper_end()

    def dominant_scenario(self) -> mt.Costs:
        return self.at_upper_end()

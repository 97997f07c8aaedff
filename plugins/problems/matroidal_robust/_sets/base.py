"""What `worst-case` and `robust` need to know of an uncertainty set."""

from collections.abc import Iterable
from functools import cached_property
from typing import ClassVar, Self

import matroidal as mt
from matroidal_robust._vectors import are_equal, dot


class UncertaintySet(mt.Structure):
    """The cost vectors that the future may bring. Each is a `Costs`, in ground-set order.

    A finite set gives `scenarios`. A polytope sets `convex`, and gives `contains` and either
    `maximize` or, as its `scenarios`, its corners. Both problems are then solved exactly on it.

    Attributes:
        convex: Whether every weighted mean of its scenarios is a scenario too.
    """

    kind: ClassVar[str] = "uncertainty"
    convex: ClassVar[bool] = False

    def on(self, ground: mt.SetSystem) -> Self:
        """The set on a problem's elements, which the other methods are asked of.

        Override it to return a copy whose vectors are read by `matroidal.fields.as_costs`, and
        they may be mappings or the names of columns.
        """
        return self

    def scenarios(self) -> Iterable[mt.Costs]:
        """Every scenario, or every corner. One that another is nowhere below may be left out."""
        raise mt.InputError(f"{type(self).__name__} must define scenarios")

    def maximize(self, weights: mt.Units) -> mt.Costs:
        """A scenario, or a corner, of greatest weighted sum. The weights are whole and ≥ 0."""

        def weighted(scenario: mt.Costs) -> mt.Exact:
            if len(scenario) != len(weights):
                raise mt.InputError(f"there are {len(scenario)} costs for {len(weights)} elements")
            return dot(scenario, weights)

        return max(self.scenarios(), key=weighted)

    def contains(self, scenario: mt.Costs) -> bool:
        """Whether a vector is in the set."""
        if self.convex:
            raise mt.InputError(f"{type(self).__name__} must define contains")
        return any(are_equal(scenario, each) for each in self.scenarios())

    def reference(self, size: int) -> mt.Costs:
        """The nominal costs of the `size` elements, which a summary compares with."""
        return self.maximize(mt.as_units([0] * size))

    @cached_property
    def scale(self) -> mt.Scale:
        """A unit in which results are shown. The scenarios of a finite set are whole in it."""
        scenarios = () if self.convex else self.scenarios()
        return mt.Scale.common(*(scenario.scale for scenario in scenarios))

"""The set `scenarios`."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, Self

import matroidal as mt
from matroidal.fields import as_costs, listed, located, quoted
from matroidal_robust._sets.base import UncertaintySet
from matroidal_robust._vectors import are_equal, combination


class ScenarioSet(UncertaintySet):
    """One of a list of cost vectors.

    Attributes:
        costs: The vectors.
        names: What a summary calls them: by default their columns, or their numbers from 0.

    Examples:
        >>> weather = ScenarioSet([[9, 2], [1, 4]], names=["storm", "flood"])
        >>> either = mt.matroid("uniform", size=2, rank=1)
        >>> mt.solve(mt.problem("worst-case", matroid=either, uncertainty=weather)).objective
        2
    """

    name = "scenarios"

    def __init__(self, costs: Iterable[Any], names: Iterable[str] | None = None) -> None:
        with located("costs"):
            self.costs = listed(costs, "cost vectors")
            if not self.costs:
                raise mt.InputError("there is no scenario")
        if names is None:
            names = [each if isinstance(each, str) else str(n) for n, each in enumerate(self.costs)]
        with located("names"):
            self.names = [str(name) for name in listed(names, "names")]
            if len(self.names) != len(self.costs):
                raise mt.InputError(f"there are {len(self.names)} for {len(self.costs)} scenarios")

    def on(self, ground: mt.SetSystem) -> Self:
        vectors = []
        for number, (name, given) in enumerate(zip(self.names, self.costs, strict=True)):
            with located(f"costs: scenario {number if name == str(number) else quoted(name)}"):
                vectors.append(as_costs(given, ground))
        return type(self)(mt.align(*vectors), self.names)

    def scenarios(self) -> Iterable[mt.Costs]:
        return self.costs

    def reference(self, size: int) -> mt.Costs:
        """The mean of the scenarios."""
        return combination(self.costs, [Fraction(1, len(self.costs))] * len(self.costs))

    def scenario_name(self, scenario: mt.Costs) -> str | None:
        named = zip(self.names, self.costs, strict=True)
        return next((name for name, costs in named if are_equal(scenario, costs)), None)

"""The problem `failure-recovery`."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import numpy as np

import matroidal as mt
from matroidal import fields
from matroidal_failures import _proof, _summary, _tables

Failures = list[list[Hashable]] | dict[str, list[Hashable]]


@mt.record
class FailureRecoverySolution(mt.Solution):
    """A base and its mend in each scenario.

    The certificate is `{"weights": […]}`, one for each scenario, where such weights prove the
    bound. With `unrecoverable` it is `{"unspanned": […]}`: for each of those scenarios, an element
    that the survivors do not span.

    Attributes:
        base: What to build. It may hold elements that fail.
        recoveries: For each scenario a base that avoids its failures and keeps the rest of `base`.
        unrecoverable: The scenarios that leave no base, by name or else by number from 0.
    """

    name = "failure-recovery"

    base: list[Hashable] | None = fields.result_elements()
    recoveries: list[list[Hashable]] | None = fields.result_elements(depth=2)
    unrecoverable: list[Hashable] | None = fields.result_elements()


def _as_failures(value: object, problem: "FailureRecovery") -> Failures:
    indexing = problem.matroid.indexing

    def read(name: Hashable, elements: object) -> list[Hashable]:
        with fields.located(f"scenario {fields.quoted(name)}"):
            return indexing.subset(indexing.positions(elements))

    if not isinstance(value, Mapping):
        return [read(*numbered) for numbered in enumerate(fields.listed(value, "scenarios"))]
    names = mt.Indexing([str(name) for name in value], "scenario").labels
    return {str(name): read(name, each) for name, each in zip(names, value.values(), strict=True)}


def _as_probabilities(value: object, problem: "FailureRecovery") -> mt.Costs:
    names = problem.scenarios
    if isinstance(value, Mapping):
        by_text = mt.Indexing([str(name) for name in names], "scenario")
        given = dict(zip(by_text.positions(map(str, value)).tolist(), value.values(), strict=True))
        for scenario, name in enumerate(names):
            if scenario not in given:
                raise mt.InputError(f"scenario {fields.quoted(name)} has none")
        value = [given[scenario] for scenario in range(len(names))]

    def place(scenario: int) -> str:
        is_known = scenario < len(names)
        return f"scenario {fields.quoted(names[scenario])}" if is_known else "past the end"

    probabilities = mt.Costs.of(value, place)
    if len(probabilities) != len(names):
        raise mt.InputError(f"there are {len(probabilities):,} for {len(names):,} scenarios")
    for scenario in np.flatnonzero(probabilities.units < 0).tolist():
        raise mt.InputError(f"{place(scenario)}: {probabilities.numbers()[scenario]} is negative")
    return probabilities


@mt.record
class FailureRecovery(mt.Problem[FailureRecoverySolution]):
    """Which base to build, so that the worst failure takes the fewest exchanges to mend.

    `failures` lists the failed elements of each scenario, or maps the scenarios' names to them.
    With `probabilities`, the objective is the probability-weighted number of exchanges instead.
    With `k`, no scenario may take more than k.
    """

    name = "failure-recovery"
    solution_type = FailureRecoverySolution
    flags = _tables.FLAGS

    matroid: fields.Field[mt.Matroid, fields.StructureLike] = fields.structure(mt.Matroid)
    failures: fields.Field[Failures, object] = fields.field(_as_failures)
    k: int | None = fields.count(default=None)
    probabilities: fields.Field[mt.Costs | None, fields.CostsLike | None] = fields.field(
        _as_probabilities, default=None
    )

    @cached_property
    def scenarios(self) -> Sequence[Hashable]:
        """The names of the scenarios, or their numbers from 0."""
        return list(self.failures) if isinstance(self.failures, dict) else range(len(self.failures))

    @cached_property
    def failed(self) -> list[mt.Positions]:
        """For each scenario, the positions that fail."""
        lists = self.failures.values() if isinstance(self.failures, dict) else self.failures
        return list(map(self.matroid.indexing.positions, lists))

    @property
    def scale(self) -> mt.Scale:
        """The unit in which the objective is whole."""
        return mt.Scale() if self.probabilities is None else self.probabilities.scale

    def exchanges(self, base: mt.Positions) -> list[int]:
        """How many elements of a base fail in each scenario."""
        is_built = self.matroid.indexing.mask(base)
        return [int(is_built[failed].sum()) for failed in self.failed]

    def value(self, exchanges: Sequence[int]) -> int:
        """The objective of so many exchanges in each scenario, in units."""
        if self.probabilities is None:
            return max(exchanges, default=0)
        units = self.probabilities.units.tolist()
        return sum(int(each) * count for each, count in zip(units, exchanges, strict=True))

    @classmethod
    def from_table(cls, table: mt.Table, **flags: Any) -> Self:
        return cls(**_tables.read_fields(table, **flags))

    def verify(self, solution: FailureRecoverySolution) -> bool:
        return _proof.verify(self, solution)

    def enumerated_optimum(self) -> mt.Exact | None:
        loads = [self.exchanges(base) for base in self.matroid.members_at()]
        if any(map(min, zip(*loads, strict=True))):
            return None
        allowed = [each for each in loads if self.k is None or max(each, default=0) <= self.k]
        return Fraction(min(map(self.value, allowed)), self.scale.denominator) if allowed else None

    def describe(self, solution: FailureRecoverySolution) -> Iterator[str | mt.Listing]:
        return _summary.describe(self, solution)

    def roles(self, solution: FailureRecoverySolution) -> Mapping[str, Sequence[str]]:
        return _summary.roles(self, solution)

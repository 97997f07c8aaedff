"""The problem `incremental`."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_recoverable._problems.pair import change_roles, describe_change


@mt.record
class IncrementalSolution(mt.Solution):
    """The mended base. The certificate is `{"multiplier": λ}`."""

    name = "incremental"

    base: list[Hashable] | None = fields.result_elements()

    @classmethod
    def proved(cls, problem: "Incremental", base: mt.Positions, multiplier: int) -> Self:
        """An optimal solution from what a solver holds: positions, and the units of the cost."""
        scale = problem.cost.scale
        return cls(
            status="optimal",
            objective=scale.objective(problem.cost.total(base)),
            base=problem.matroid.indexing.subset(base),
            certificate={"multiplier": scale.number(multiplier)},
        )


@mt.record
class Incremental(mt.Problem[IncrementalSolution]):
    """The cheapest base within k swaps of the one that stands."""

    name = "incremental"
    solution_type = IncrementalSolution
    flags = (
        mt.Flag("base", "The yes/no column of the links that stand.", required=True),
        mt.Flag("cost", "The column of costs.", required=True),
        mt.Flag("k", "How many links may be swapped.", "integer", required=True),
    )

    matroid: fields.Field[mt.Matroid, fields.StructureLike] = fields.structure(mt.Matroid)
    base: fields.Field[list[Hashable], Iterable[Hashable]] = fields.base()
    cost: fields.Field[mt.Costs, fields.CostsLike] = fields.costs()
    k: int = fields.count()

    @cached_property
    def standing(self) -> mt.Positions:
        """The positions of the given base."""
        return self.matroid.indexing.positions(self.base)

    @classmethod
    def from_table(cls, table: mt.Table, **flags: Any) -> Self:
        matroid = mt.matroid("graphic", edges=table)
        base = matroid.indexing.subset(np.flatnonzero(table.switches(flags.pop("base"))))
        return cls(matroid=matroid, base=base, **flags)

    def verify(self, solution: IncrementalSolution) -> bool:
        """With λ ≥ 0 off each given element, minimum base + λ·(rank − k) is a lower bound."""
        checks.require(solution.status != "infeasible", "the given base is feasible")
        base = checks.base(self.matroid, solution.base, "base")
        stands = self.matroid.indexing.mask(self.standing)
        exchanges = int((~stands[base]).sum())
        checks.require(exchanges <= self.k, f"there are {exchanges} exchanges, more than {self.k}")
        value = self.cost.total(base)
        checks.objective(solution, value, self.cost.scale)
        if solution.bound is not None:
            with fields.located("the certificate's multiplier"):
                price = mt.Costs.of([checks.certificate(solution, "multiplier")])
            cost, price = mt.align(self.cost, price)
            multiplier = int(price.units[0])
            checks.require(multiplier >= 0, "the certificate's multiplier is negative")
            lowered = cost.units - mt.as_units(stands * price.units)
            least = int(lowered[self.matroid.minimize_at(lowered)].sum())
            least += multiplier * max(0, len(base) - self.k)
            proved = Fraction(least * self.cost.scale.denominator, cost.scale.denominator)
            checks.bound(solution, proved, value, self.cost.scale)
        return True

    def enumerated_optimum(self) -> mt.Exact:
        bases = self.matroid.members_at()
        near = (base for base in bases if len(np.setdiff1d(base, self.standing)) <= self.k)
        return Fraction(min(map(self.cost.total, near)), self.cost.scale.denominator)

    def describe(self, solution: IncrementalSolution) -> Iterator[str | mt.Listing]:
        base = self.matroid.indexing.positions(solution.base)
        before, scale = self.cost.total(self.standing), self.cost.scale
        yield f"Cost as it stands: {mt.pretty(scale.objective(before))}"
        yield f"Saving: {mt.pretty(scale.objective(before - self.cost.total(base)))}"
        yield from describe_change(self.matroid, self.standing, base)

    def roles(self, solution: IncrementalSolution) -> Mapping[str, Sequence[str]]:
        return change_roles(self.matroid.indexing, self.base, solution.base)

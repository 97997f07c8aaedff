"""The problem `min-base` and its check."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction

import numpy as np

import matroidal as mt
from matroidal import checks, fields


@mt.record
class MinBaseSolution(mt.Solution):
    """A cheapest base. It is its own certificate."""

    name = "min-base"

    base: list[Hashable] | None = fields.result_elements()


@mt.record
class MinBase(mt.Problem[MinBaseSolution]):
    """The cheapest base: on a network, a minimum spanning forest."""

    name = "min-base"
    solution_type = MinBaseSolution
    flags = (mt.Flag("cost", "The column of costs.", required=True),)

    matroid: fields.Field[mt.Matroid, fields.StructureLike] = fields.structure(mt.Matroid)
    cost: fields.Field[mt.Costs, fields.CostsLike] = fields.costs()

    def verify(self, solution: MinBaseSolution) -> bool:
        checks.require(solution.status != "infeasible", "every matroid has a base")
        value = self.cost.total(checks.base(self.matroid, solution.base, "base"))
        checks.objective(solution, value, self.cost.scale)
        least = self.cost.total(self.matroid.minimize_at(self.cost.units))
        checks.bound(solution, least, value, self.cost.scale)
        return True

    def enumerated_optimum(self) -> mt.Exact:
        least = min(map(self.cost.total, self.matroid.members_at()))
        return Fraction(least, self.cost.scale.denominator)

    def describe(self, solution: MinBaseSolution) -> Iterator[str | mt.Listing]:
        yield mt.Listing.of("Build", self.matroid, self.matroid.indexing.positions(solution.base))

    def roles(self, solution: MinBaseSolution) -> Mapping[str, Sequence[str]]:
        indexing = self.matroid.indexing
        built = indexing.mask(indexing.positions(solution.base))
        return {"plan": np.where(built, "built", "unused").tolist()}

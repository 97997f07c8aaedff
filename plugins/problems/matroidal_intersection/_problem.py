"""The problem `intersection` and its check."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any, Self

import attrs
import numpy as np

import matroidal as mt
from matroidal import checks, fields


@mt.record
class IntersectionSolution(mt.Solution):
    """A common independent set.

    The certificate is `{"splitting": […]}`, the first matroid's share of each weight. Where no set
    has the size asked for, it is `{"subset": […]}`.
    """

    name = "intersection"

    elements: list[Hashable] | None = fields.result_elements()


def _read_weight(value: object, problem: "Intersection") -> mt.Costs:
    if value is None:
        return mt.Costs(np.ones(len(problem.matroids[0].indexing), dtype=np.int64))
    return fields.as_costs(value, problem.structure())


@mt.record
class Intersection(mt.Problem[IntersectionSolution]):
    """The heaviest set that is independent in two matroids, of any size or a given one.

    From a table, it is the heaviest forest with few links of each colour.
    """

    name = "intersection"
    solution_type = IntersectionSolution
    maximizes = True
    flags = (
        mt.Flag("colour", "The column that sorts the links into kinds.", required=True),
        mt.Flag("capacity", "How many links of each kind may be chosen; by default 1.", "integer"),
        mt.Flag("weight", "The column of weights; by default each is 1."),
        mt.Flag("size", "How many links must be chosen; by default any number.", "integer"),
    )

    matroids: fields.Field[tuple[mt.Matroid, mt.Matroid], Sequence[fields.StructureLike]] = (
        fields.structures(mt.Matroid)
    )
    weight: fields.Field[mt.Costs, fields.CostsLike] = fields.field(
        _read_weight, default=attrs.Factory(lambda: None)
    )
    size: int | None = fields.count(default=None)

    @classmethod
    def from_table(cls, table: mt.Table, **flags: Any) -> Self:
        network = mt.matroid("graphic", edges=table)
        blocks = defaultdict[Hashable, list[Hashable]](list)
        colours = table.texts(flags.pop("colour"))
        for label, colour in zip(network.indexing.labels, colours, strict=True):
            blocks[colour].append(label)
        with fields.located("capacity"):
            capacities = [fields.as_count(flags.pop("capacity", 1))] * len(blocks)
        kinds = mt.matroid("partition", blocks=list(blocks.values()), capacities=capacities)
        return cls(matroids=(network, kinds), **flags)

    def verify(self, solution: IntersectionSolution) -> bool:
        if solution.status == "infeasible":
            checks.require(solution.elements is None, "infeasible, yet with elements")
            most = self._largest_size(solution)
            complaint = f"the certificate allows a common independent set of {most} elements"
            checks.require(self.size is not None and most < self.size, complaint)
            return True
        with fields.located("elements"):
            chosen = self.matroids[0].indexing.positions(solution.elements)
        for which, matroid in zip(("first", "second"), self.matroids, strict=True):
            if len(spare := np.setdiff1d(chosen, matroid.greedy_at(chosen))):
                name = f"element {matroid.element_name(spare[0])}"
                raise mt.VerificationError(f"{name} closes a circuit of the {which} matroid")
        complaint = f"there are {len(chosen)} elements, not {self.size}"
        checks.require(self.size in (None, len(chosen)), complaint)
        value = self.weight.total(chosen)
        checks.objective(solution, value, self.weight.scale)
        if solution.bound is not None:
            proved = self._upper_bound(solution)
            checks.bound(solution, proved, value, self.weight.scale, maximizes=True)
        return True

    def enumerated_optimum(self) -> mt.Exact | None:
        ground = range(len(self.weight))
        sizes = range(len(ground) + 1) if self.size is None else [min(self.size, len(ground) + 1)]
        values = [
            self.weight.total(chosen)
            for size in sizes
            for chosen in combinations(ground, size)
            if all(matroid.is_independent_at(chosen) for matroid in self.matroids)
        ]
        return Fraction(max(values), self.weight.scale.denominator) if values else None

    def describe(self, solution: IntersectionSolution) -> Iterator[str | mt.Listing]:
        if solution.status == "infeasible":
            most = self._largest_size(solution)
            yield f"No common independent set has more than {most:,} elements."
            return
        matroid = self.structure()
        yield mt.Listing.of("Choose", matroid, matroid.indexing.positions(solution.elements))

    def roles(self, solution: IntersectionSolution) -> Mapping[str, Sequence[str]]:
        indexing = self.matroids[0].indexing
        chosen = indexing.mask(indexing.positions(solution.elements))
        return {"plan": np.where(chosen, "chosen", "unused").tolist()}

    def structure(self) -> mt.Matroid:
        """The matroid that is a network, if one is, so that a plan can be named and drawn."""
        return min(self.matroids, key=lambda matroid: matroid.as_network() is None)

    def _largest_size(self, solution: IntersectionSolution) -> int:
        """For any R, no common independent set has more than r₁(R) + r₂(E ∖ R) elements."""
        first, second = self.matroids
        with fields.located("the certificate's subset"):
            inside = first.indexing.positions(checks.certificate(solution, "subset"))
        return first.rank_at(inside) + second.rank_at(first.indexing.complement(inside))

    def _upper_bound(self, solution: IntersectionSolution) -> mt.Exact:
        """However w is split into w₁ + w₂, no set beats each matroid's best for its own share."""
        with fields.located("the certificate's splitting"):
            given = fields.as_costs(checks.certificate(solution, "splitting"), self.matroids[0])
        weight, share = mt.align(self.weight, given)
        bound = 0
        for matroid, units in zip(
            self.matroids, (share.units, weight.units - share.units), strict=True
        ):
            best = units[matroid.greedy_at(mt.ascending(-units))]
            bound += int((best[best > 0] if self.size is None else best[: self.size]).sum())
        return Fraction(bound * self.weight.scale.denominator, weight.scale.denominator)

"""The problem `base-pair`."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

import matroidal as mt
from matroidal import fields
from matroidal_recoverable._problems.pair import (
    Overlap,
    PairSolution,
    change_roles,
    enumerate_pairs,
    verify_pair,
)


@mt.record
class BasePairSolution(PairSolution):
    """A base of each matroid. Where there is none, the certificate is `{"subset": […]}`."""

    name = "base-pair"


def _read_costs(value: object, problem: "BasePair") -> tuple[mt.Costs, ...]:
    return mt.align(
        *fields.as_pair(value, lambda cost, n: fields.as_costs(cost, problem.matroids[n]))
    )


@mt.record
class BasePair(mt.Problem[BasePairSolution]):
    """The cheapest bases of two matroids that share at least, at most or exactly so many elements.

    Minimises c₁(X) + c₂(Y). From a table, both matroids are its network.
    """

    name = "base-pair"
    solution_type = BasePairSolution
    flags = (
        mt.Flag("first_cost", "The column of costs of the first base.", required=True),
        mt.Flag("second_cost", "The column of costs of the second base.", required=True),
        mt.Flag("at_least", "The fewest links that the two may share.", "integer"),
        mt.Flag("at_most", "The most links that the two may share.", "integer"),
        mt.Flag("exactly", "How many links the two must share.", "integer"),
    )

    matroids: fields.Field[tuple[mt.Matroid, mt.Matroid], Sequence[fields.StructureLike]] = (
        fields.structures(mt.Matroid)
    )
    costs: fields.Field[tuple[mt.Costs, mt.Costs], Sequence[fields.CostsLike]] = fields.field(
        _read_costs
    )
    at_least: int | None = fields.count(default=None)
    at_most: int | None = fields.count(default=None)
    exactly: int | None = fields.count(default=None)

    def __attrs_post_init__(self) -> None:
        Overlap.of(self.at_least, self.at_most, self.exactly)

    @property
    def overlap(self) -> Overlap:
        """The bounds on |X ∩ Y|."""
        return Overlap.of(self.at_least, self.at_most, self.exactly)

    @classmethod
    def from_table(cls, table: mt.Table, **flags: object) -> "BasePair":
        network = mt.matroid("graphic", edges=table)
        costs = flags.pop("first_cost"), flags.pop("second_cost")
        return cls(matroids=(network, network), costs=costs, **flags)  # type: ignore[arg-type]

    def verify(self, solution: BasePairSolution) -> bool:
        verify_pair(self.matroids, self.costs, self.overlap, solution)
        return True

    def enumerated_optimum(self) -> mt.Exact | None:
        return enumerate_pairs(self.matroids, self.costs, self.overlap)

    def describe(self, solution: BasePairSolution) -> Iterator[str | mt.Listing]:
        if solution.status == "infeasible":
            yield "No two bases overlap as asked."
            return
        matroid = self.matroids[0]
        first, second = map(matroid.indexing.positions, (solution.first, solution.second))
        for which, cost, base in zip(("first", "second"), self.costs, (first, second), strict=True):
            yield f"Cost of the {which}: {mt.pretty(cost.scale.objective(cost.total(base)))}"
        yield mt.Listing.of("In both", matroid, np.intersect1d(first, second))
        yield mt.Listing.of("In the first only", matroid, np.setdiff1d(first, second))
        yield mt.Listing.of("In the second only", matroid, np.setdiff1d(second, first))

    def roles(self, solution: BasePairSolution) -> Mapping[str, Sequence[str]]:
        names = {"unused": "unused", "dropped": "first", "added": "second", "kept": "both"}
        roles = change_roles(self.matroids[0].indexing, solution.first, solution.second)
        return {"plan": [names[role] for role in roles["plan"]]}

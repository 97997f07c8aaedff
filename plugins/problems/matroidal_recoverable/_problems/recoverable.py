"""The problem `recoverable`."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_recoverable._problems.incremental import Incremental
from matroidal_recoverable._problems.pair import (
    Overlap,
    PairSolution,
    change_roles,
    describe_change,
    enumerate_pairs,
    verify_pair,
)


@mt.record
class RecoverableSolution(PairSolution):
    """The base to build now, `first`, and the one to have later, `second`."""

    name = "recoverable"


@mt.record
class Recoverable(mt.Problem[RecoverableSolution]):
    """Which base to build now, and which k elements to swap later.

    Minimises first_cost(X) + second_cost(Y) over the bases X and Y with |Y ∖ X| ≤ k.
    """

    name = "recoverable"
    solution_type = RecoverableSolution
    flags = (
        mt.Flag("first_cost", "The column of costs now.", required=True),
        mt.Flag("second_cost", "The column of costs later.", required=True),
        mt.Flag("k", "How many links may be swapped later.", "integer", required=True),
    )

    matroid: fields.Field[mt.Matroid, fields.StructureLike] = fields.structure(mt.Matroid)
    first_cost: fields.Field[mt.Costs, fields.CostsLike] = fields.costs()
    second_cost: fields.Field[mt.Costs, fields.CostsLike] = fields.costs()
    k: int | None = fields.count(default=None)

    @cached_property
    def costs(self) -> tuple[mt.Costs, mt.Costs]:
        """The two cost vectors in one unit."""
        first, second = mt.align(self.first_cost, self.second_cost)
        return first, second

    def least_overlap(self, rank: int) -> int:
        """How many elements two bases of this rank must share."""
        if self.k is None:
            raise mt.InputError("recoverable needs the field 'k'; only a frontier does without")
        return max(0, rank - self.k)

    def verify(self, solution: RecoverableSolution) -> bool:
        checks.require(solution.status != "infeasible", "any base, kept as it is, is feasible")
        # If `first` is no base its size is no rank, but then the check fails in any case.
        with fields.located("first"):
            rank = len(fields.listed(solution.first, "elements"))
        overlap = Overlap(least=self.least_overlap(rank))
        verify_pair((self.matroid, self.matroid), self.costs, overlap, solution)
        return True

    def enumerated_optimum(self) -> mt.Exact | None:
        overlap = Overlap(least=self.least_overlap(self.matroid.full_rank))
        return enumerate_pairs((self.matroid, self.matroid), self.costs, overlap)

    def describe(self, solution: RecoverableSolution) -> Iterator[str | mt.Listing]:
        first, second = map(self.matroid.indexing.positions, (solution.first, solution.second))
        now, later = self.costs[0].total(first), self.costs[1].total(second)
        yield f"Cost now: {self._shown(now)}"
        yield f"Cost later: {self._shown(later)}"
        yield f"Swaps: {len(np.setdiff1d(second, first)):,} of the {self.k:,} allowed"
        yield from describe_change(self.matroid, first, second)

    def comparisons(self, solution: RecoverableSolution, run: mt.Run) -> Iterator[str]:
        first, second = map(self.matroid.indexing.positions, (solution.first, solution.second))
        now, later = self.costs[0].total(first), self.costs[1].total(second)
        myopic = self._myopic_cost(run)
        saving = myopic - now - later
        share = f" ({saving / myopic:.2%})" if myopic > 0 and now + later >= 0 else ""
        what = "tree" if self.network() else "base"
        yield (
            f"Saves {self._shown(saving)}{share} against building today's cheapest {what} "
            f"and mending it later, which costs {self._shown(myopic)}."
        )

    def roles(self, solution: RecoverableSolution) -> Mapping[str, Sequence[str]]:
        return change_roles(self.matroid.indexing, solution.first, solution.second)

    def _shown(self, units: int) -> str:
        return mt.pretty(self.costs[0].scale.objective(units))

    def _myopic_cost(self, run: mt.Run) -> int:
        now, later = self.costs
        # Ties go to what is cheap later, so that the saving is not overstated.
        by_later = mt.ascending(later.units)
        base = self.matroid.greedy_at(by_later[mt.ascending(now.units[by_later])])
        labels = self.matroid.indexing.subset(base)
        mend = run.solve(Incremental(matroid=self.matroid, base=labels, cost=later, k=self.k or 0))
        return now.total(base) + later.total(self.matroid.indexing.positions(mend.base))

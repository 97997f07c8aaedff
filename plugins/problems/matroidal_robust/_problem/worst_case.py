"""The problem `worst-case`."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_robust import _show as summary
from matroidal_robust._problem.enumeration import worst_value
from matroidal_robust._problem.two_stage import FLAGS, TwoStage, TwoStageSolution, fields_of_flags
from matroidal_robust._verify import claims as proofs


@mt.record
class WorstCaseSolution(TwoStageSolution):
    """The worst `scenario`, and `second`, a best reply to it.

    In the certificate, `multiplier` proves that the reply is best, and `replies` that no scenario
    costs more than the bound: mixed by `weights`, chosen by the tree `splits`, or the best of them.
    """

    name = "worst-case"


def _read_base(value: object, problem: "WorstCase") -> list[Hashable]:
    return problem.indexing.subset(fields.as_base(value, problem.pair[0]))


@mt.record
class WorstCase(TwoStage[WorstCaseSolution]):
    """The costs that hurt a standing base most, when k swaps may answer them.

    Maximises, over the scenarios c, the least c(Y) of a base Y with |Y ∖ base| ≤ k.
    """

    name = "worst-case"
    solution_type = WorstCaseSolution
    maximizes = True
    flags = (mt.Flag("base", "The yes/no column of the links that stand.", required=True), *FLAGS)

    base: fields.Field[list[Hashable], Iterable[Hashable]] = fields.field(_read_base)

    @cached_property
    def standing(self) -> mt.Positions:
        """The positions of the given base."""
        return self.indexing.positions(self.base)

    @classmethod
    def from_table(cls, table: mt.Table, **flags: Any) -> Self:
        given = fields_of_flags(table, flags)
        given["base"] = given["matroid"].indexing.subset(
            np.flatnonzero(table.switches(flags["base"]))
        )
        return cls(**given)

    def verify(self, solution: WorstCaseSolution) -> bool:
        if solution.status == "infeasible":
            is_empty = solution.scenario is None and solution.second is None
            checks.require(is_empty, "infeasible, yet with a scenario or a reply")
            checks.require(not self._has_reply(), "the base has a reply")
            return True
        unit = self.scale.denominator
        value = proofs.best_reply(self, self.standing, solution, solution.certificate)
        checks.objective(solution, value * unit, self.scale)
        if solution.bound is None:
            return True
        ceiling = proofs.ceiling(self, self.standing, solution.certificate)
        if ceiling is not None:
            checks.bound(solution, ceiling * unit, value * unit, self.scale, maximizes=True)
        return ceiling is not None

    def enumerated_optimum(self) -> mt.Exact | None:
        return worst_value(self, self.standing, list(self.pair[1].members_at()))

    def describe(self, solution: WorstCaseSolution) -> Iterator[str | mt.Listing]:
        if solution.status == "infeasible":
            yield "No base overlaps the given one as asked."
            return
        yield from summary.of_attack(self, self.standing, solution)
        yield from summary.of_calm(self, self.standing, mt.exact(solution.objective))

    def roles(self, solution: WorstCaseSolution) -> Mapping[str, Sequence[Any]]:
        return summary.roles(self, self.standing, solution)

    def _has_reply(self) -> bool:
        """Bases share with X every number of elements from the fewest to the most."""
        second, overlap = self.pair[1], self.overlap
        fewest = second.full_rank - second.rank_at(self.indexing.complement(self.standing))
        shared = max(fewest, overlap.least or 0)
        return shared <= second.rank_at(self.standing) and overlap.allows(shared)

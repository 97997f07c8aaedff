"""The problem `linearization` and its check."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product
from typing import Any, Self

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_interaction._model.couplings import Dense
from matroidal_interaction._model.instance import Families, Instance
from matroidal_interaction._model.linearity import Refutation, Vectors
from matroidal_interaction._read.fields import read_matrix, stacked
from matroidal_interaction._show import both_families
from matroidal_interaction._verify import members


@mt.record
class LinearizationSolution(mt.Solution):
    """Vectors a and b with xᵀQy = a·x + b·y for all members.

    Where there are none, the certificate is `{"first": [x, x′], "second": [y, y′]}`: members with
    (x − x′)ᵀQ(y − y′) ≠ 0, which no linear costs could give.
    """

    name = "linearization"

    vectors: list[list[mt.Number]] | None = fields.result_numbers(depth=2)

    @classmethod
    def of(cls, instance: Instance, answer: Vectors | Refutation) -> Self:
        """The solution from what a solver holds."""
        order = -1 if instance.is_swapped else 1
        if isinstance(answer, Vectors):
            vectors = answer.numbers(instance.scale)[::order]
            return cls(status="optimal", objective=0, vectors=vectors)
        sides = zip(instance.families, (answer.firsts, answer.seconds), strict=True)
        first, second = [list(map(family.indexing.subset, two)) for family, two in sides][::order]
        return cls(status="infeasible", certificate={"first": first, "second": second})


@mt.record
class Linearization(mt.Problem[LinearizationSolution]):
    """Linear costs that equal an interaction matrix on every pair of members, if there are any."""

    name = "linearization"
    solution_type = LinearizationSolution

    families: fields.Field[Families, Sequence[fields.StructureLike]] = fields.structures(
        mt.FeasibleFamily, shared=False
    )
    matrix: fields.Field[tuple[mt.Costs, ...], object] = fields.field(read_matrix)

    @cached_property
    def instance(self) -> Instance:
        """The problem as its solvers see it."""
        c, d = (np.zeros(len(family.indexing), dtype=np.int64) for family in self.families)
        return Instance(self.families, (c, d), Dense(self._units), self._scale)

    def verify(self, solution: LinearizationSolution) -> bool:
        if solution.status == "infeasible":
            checks.require(solution.vectors is None, "infeasible, yet with vectors")
            xs, ys = self._witnesses(solution)
            checks.require(self._excess(xs, ys), "the certificate's four pairs add up linearly")
        else:
            checks.objective(solution, 0, self._scale)
            vectors = members.vector_pair(self.families, solution.vectors, "vectors")
            members.require_linearization(self.families, self._row_sum, vectors)
        return True

    def enumerated_optimum(self) -> mt.Exact | None:
        xs, ys = (list(family.members_at()) for family in self.families)
        return None if any(self._excess((xs[0], x), (ys[0], y)) for x, y in product(xs, ys)) else 0

    def describe(self, solution: LinearizationSolution) -> Iterator[str | mt.Listing]:
        if solution.vectors is None:
            xs, ys = self._witnesses(solution)
            excess = mt.pretty(self._scale.objective(self._excess(xs, ys)))
            yield f"q(x, y) + q(x′, y′) − q(x, y′) − q(x′, y) is {excess}; linear costs give 0."
            for name, family, pair in zip("xy", self.families, (xs, ys), strict=True):
                yield mt.Listing.of(name, family, pair[0])
                yield mt.Listing.of(f"{name}′", family, pair[1])
            return
        sides = zip(("first", "second"), self.families, solution.vectors, strict=True)
        for which, family, vector in sides:
            items = [f"{family.element_name(e)}: {mt.pretty(v)}" for e, v in enumerate(vector)]
            yield mt.Listing(f"Linear costs of the {which}", items)

    def tabulate(self, solution: LinearizationSolution) -> mt.Table:
        return both_families(self.families, "cost", solution.vectors or [[], []])

    @cached_property
    def _scale(self) -> mt.Scale:
        return mt.Scale.common(*(row.scale for row in self.matrix))

    @cached_property
    def _units(self) -> mt.Units:
        return stacked(self.matrix, len(self.families[1].indexing), self._scale)

    def _row_sum(self, rows: mt.PositionsLike) -> mt.Costs:
        return mt.Costs(self._units[rows].sum(axis=0), self._scale)

    def _excess(self, xs: Sequence[mt.Positions], ys: Sequence[mt.Positions]) -> int:
        (p, q), (r, s) = ([self._row_sum(x).total(y) for y in ys] for x in xs)
        return p + s - q - r

    def _witnesses(self, solution: LinearizationSolution) -> list[Any]:
        def read(family: mt.FeasibleFamily, key: str) -> Any:
            with fields.located(f"the certificate's {key}"):
                pair = fields.as_pair(checks.certificate(solution, key), lambda each, _: each)
            return [members.member(family, each, f"the certificate's {key}") for each in pair]

        return list(map(read, self.families, ("first", "second")))

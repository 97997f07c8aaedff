"""The problem `linearization` and its solution."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Self

import numpy as np

import matroidal as mt
from matroidal import fields
from matroidal_interaction._model.couplings import Dense
from matroidal_interaction._model.instance import Families, Instance
from matroidal_interaction._model.linearity import Refutation, Vectors
from matroidal_interaction._read.fields import read_matrix, stacked
from matroidal_interaction._show import linearization as shown
from matroidal_interaction._show.tables import both_families
from matroidal_interaction._verify import linearization as claims


@mt.record
class LinearizationSolution(mt.Solution):
    """Vectors a and b with xᵀQy = a·x + b·y for all members.

    Where there are none, the certificate is `{"first": [x, x′], "second": [y, y′]}`: members with
    (x − x′)ᵀQ(y − y′) ≠ 0, which no linear costs could give.

    Attributes:
        vectors: a and b, each in the order of its own family.

    Examples:
        >>> one_of_two = mt.matroid("uniform", size=2, rank=1)
        >>> mt.solve(Linearization(families=[one_of_two] * 2, matrix=[[1, 0], [0, 1]])).certificate
        {'first': [[0], [1]], 'second': [[0], [1]]}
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
    """Linear costs that equal an interaction matrix on every pair of members, if there are any.

    Attributes:
        families: The two families.
        matrix: A row for each element of the first, with an entry for each of the second.

    Raises:
        InputError: The shape of the matrix does not fit the families.

    Examples:
        >>> one_of_two = mt.matroid("uniform", size=2, rank=1)
        >>> mt.solve(Linearization(families=[one_of_two] * 2, matrix=[[0, 1], [5, 6]])).vectors
        [[0, 5], [0, 1]]
    """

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
        scale = mt.Scale.common(*(row.scale for row in self.matrix))
        return Instance(self.families, (c, d), Dense(stacked(self.matrix, len(d), scale)), scale)

    def verify(self, solution: LinearizationSolution) -> bool:
        return claims.verify(self, solution)

    def enumerated_optimum(self) -> mt.Exact | None:
        return claims.enumerated_optimum(self)

    def describe(self, solution: LinearizationSolution) -> Iterator[str | mt.Listing]:
        return shown.describe(self, solution)

    def tabulate(self, solution: LinearizationSolution) -> mt.Table:
        return both_families(self.families, "cost", solution.vectors or [[], []])

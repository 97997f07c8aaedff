"""The problem `matrix-completion`."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, Self

import matroidal as mt
from matroidal import checks, fields
from matroidal_completion import _read, _show
from matroidal_completion._matrix import Matrix


@mt.record
class MatrixCompletionSolution(mt.Solution):
    """The completed `matrix`, with its structure at `matrix[row_order[i]][column_order[j]]`.

    Where there is none, the certificate's `entries` are the known cells at fault.

    Examples:
        >>> plan = mt.solve(MatrixCompletion(matrix=[[1, 0], [0, 1]], kind="monge"))
        >>> plan.status, len(plan.certificate["entries"])
        ('infeasible', 4)
    """

    name = "matrix-completion"

    matrix: list[list[mt.Number]] | None = fields.result_numbers(2)
    row_order: list[int] | None = fields.result_elements()
    column_order: list[int] | None = fields.result_elements()


@mt.record
class MatrixCompletion(mt.Problem[MatrixCompletionSolution]):
    """Fill the gaps of a matrix so that it is large, monotone, Monge or bottleneck Monge.

    Attributes:
        matrix: Its rows, with None for a gap; or an array, a data frame or a file.
        kind: `large`, `monotone`, `monge` or `bottleneck-monge`.
        permuted: Whether rows and columns may be put in any order.
        binary: Whether gaps take only 0 and 1.

    Raises:
        InputError: The rows differ in length, or an entry is no number.

    Examples:
        >>> mt.solve(MatrixCompletion(matrix=[[1, None], [None, 1]], kind="monge")).status
        'optimal'
    """

    name = "matrix-completion"
    solution_type = MatrixCompletionSolution
    flags = _read.FLAGS
    reading = {"header": False}  # noqa: RUF012

    matrix: fields.Field[Matrix, object] = fields.field(lambda value, _: Matrix.of(value))
    kind: str = fields.field(_read.read_kind)
    permuted: bool = fields.field(_read.read_switch, default=False)
    binary: bool = fields.field(_read.read_switch, default=False)

    @classmethod
    def from_table(cls, table: mt.Table, **flags: Any) -> Self:
        return cls(matrix=Matrix.of(table), **flags)

    def verify(self, solution: MatrixCompletionSolution) -> bool:
        from matroidal_completion._verify import refutation, structure

        if solution.status == "infeasible":
            plan = solution.matrix, solution.row_order, solution.column_order
            is_bare = all(part is None for part in plan)
            checks.require(is_bare, "the status is infeasible, yet there is a completion")
            with fields.located("certificate"):
                return refutation.check(self, solution)
        structure.check(self, solution)
        checks.objective(solution, 0, mt.Scale())
        return True

    def greedy_objective(self) -> int | None:
        from matroidal_completion._verify import guesses

        return 0 if guesses.one_is_a_completion(self) else None

    def enumerated_optimum(self) -> int | None:
        from matroidal_completion._verify import enumeration

        return 0 if enumeration.is_completable(self) else None

    def describe(self, solution: MatrixCompletionSolution) -> Iterator[str | mt.Listing]:
        return _show.describe(self, solution)

    def tabulate(self, solution: MatrixCompletionSolution) -> mt.Table:
        return _show.tabulate(solution)

    def to_dict(self) -> dict[str, Any]:
        rows = self.matrix.rows()
        written = [[str(cell) if type(cell) is Fraction else cell for cell in row] for row in rows]
        return super().to_dict() | {"matrix": written}

    def __repr__(self) -> str:
        return "<{} completion of a {:,} × {:,} matrix>".format(self.kind, *self.matrix.ranks.shape)

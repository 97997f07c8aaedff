"""The problem `matrix-completion`."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, Self

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_completion._matrix import GAP, Matrix, cell_name

KINDS = ("large", "monotone", "monge", "bottleneck-monge")

_SHOWN_UP_TO = 12


@mt.record
class MatrixCompletionSolution(mt.Solution):
    """The completed `matrix`, with its structure at `matrix[row_order[i]][column_order[j]]`.

    Where there is none, the certificate's `entries` are the known cells at fault.
    """

    name = "matrix-completion"

    matrix: list[list[mt.Number]] | None = fields.result_numbers(2)
    row_order: list[int] | None = fields.result_elements()
    column_order: list[int] | None = fields.result_elements()


def _read_kind(value: object, _: object) -> object:
    if not isinstance(value, str) or value not in KINDS:
        raise fields.unknown("kind", value, KINDS)
    return value


def _read_switch(value: object, _: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise mt.InputError(f"expected true or false, not {fields.quoted(value)}")
    return bool(value)


@mt.record
class MatrixCompletion(mt.Problem[MatrixCompletionSolution]):
    """Fill the gaps of a matrix so that it is large, monotone, Monge or bottleneck Monge.

    If `permuted`, rows and columns may be put in any order. If `binary`, gaps take only 0 and 1.
    """

    name = "matrix-completion"
    solution_type = MatrixCompletionSolution
    flags = (
        mt.Flag("kind", "The structure to reach.", KINDS, required=True),
        mt.Flag("permuted", "Let the rows and the columns be reordered.", "nothing"),
        mt.Flag("binary", "Fill the gaps with 0 and 1 only.", "nothing"),
    )
    reading = {"header": False}  # noqa: RUF012

    matrix: fields.Field[Matrix, object] = fields.field(lambda value, _: Matrix.of(value))
    kind: str = fields.field(_read_kind)
    permuted: bool = fields.field(_read_switch, default=False)
    binary: bool = fields.field(_read_switch, default=False)

    @classmethod
    def from_table(cls, table: mt.Table, **flags: Any) -> Self:
        return cls(matrix=Matrix.of(table), **flags)

    def verify(self, solution: MatrixCompletionSolution) -> bool:
        from matroidal_completion._checks import refutation, structure

        if solution.status == "infeasible":
            plan = solution.matrix, solution.row_order, solution.column_order
            is_bare = all(part is None for part in plan)
            checks.require(is_bare, "the status is infeasible, yet there is a completion")
            with fields.located("certificate"):
                return refutation.check(self, solution)
        structure.check(self, solution)
        checks.objective(solution, 0, mt.Scale())
        return True

    def enumerated_optimum(self) -> int | None:
        from matroidal_completion._checks import enumeration

        return 0 if enumeration.is_completable(self) else None

    def describe(self, solution: MatrixCompletionSolution) -> Iterator[str | mt.Listing]:
        if solution.matrix is None:
            entries = checks.certificate(solution, "entries")
            named = [f"{cell_name(*cell)} = {self.matrix.at(*cell)}" for cell in entries]
            yield mt.Listing("Entries that cannot stand together, as [row, column] from 0", named)
            return
        yield f"Gaps filled: {int((self.matrix.ranks == GAP).sum()):,}"
        rows, columns = solution.row_order or [], solution.column_order or []
        if self.permuted:
            yield f"Row order, from 0: {' '.join(map(str, rows))}"
            yield f"Column order, from 0: {' '.join(map(str, columns))}"
        if max(len(rows), len(columns)) <= _SHOWN_UP_TO:
            texts = [[str(solution.matrix[row][column]) for column in columns] for row in rows]
            width = max(len(text) for line in texts for text in line)
            lines = ["  ".join(text.rjust(width) for text in line) for line in texts]
            yield mt.Listing("Rows, in that order" if self.permuted else "Rows", lines)

    def tabulate(self, solution: MatrixCompletionSolution) -> mt.Table:
        """The completed matrix, in the given order."""
        rows = solution.matrix or []
        columns = list(zip(*rows, strict=True))
        header = [str(number + 1) for number in range(len(columns))]
        return mt.Table("the completion", header, columns, range(len(rows)))

    def to_dict(self) -> dict[str, Any]:
        rows = self.matrix.rows()
        written = [[str(cell) if type(cell) is Fraction else cell for cell in row] for row in rows]
        return super().to_dict() | {"matrix": written}

    def __repr__(self) -> str:
        return "<{} completion of a {:,} × {:,} matrix>".format(self.kind, *self.matrix.ranks.shape)

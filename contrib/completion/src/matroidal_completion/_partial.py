"""What the algorithms take, and what they give back."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_completion._matrix import GAP, Matrix

Cell: TypeAlias = tuple[int, int]
Block: TypeAlias = tuple[int, int, int, int]
"""The inequality on two rows and two columns, as (top, left, bottom, right)."""


@attrs.frozen
class Case:
    """Inequalities that cannot all hold, given some known entries and some assumed 0/1 fillings."""

    blocks: Sequence[Block]
    entries: frozenset[Cell]
    weights: Sequence[mt.Exact] = ()
    assumed: Sequence[tuple[int, int, int]] = ()

    def mirrored(self) -> "Case":
        """The same case with rows and columns both reversed, which either Monge kind allows."""
        return attrs.evolve(self, blocks=[(*block[2:], *block[:2]) for block in self.blocks])

    def to_dict(self) -> dict[str, Any]:
        """The case as a certificate holds it."""
        blocks, assumed = list(map(list, self.blocks)), list(map(list, self.assumed))
        parts = {"blocks": blocks, "weights": list(self.weights), "assumed": assumed}
        return {name: part for name, part in parts.items() if part}


@attrs.frozen
class Refutation:
    """Known entries that allow no completion, and cases that cover every order and filling."""

    entries: frozenset[Cell]
    cases: Sequence[Case]


@attrs.frozen(eq=False)
class Completion:
    """The entries in the order of `rows` and `columns`: as ranks, or else as numbers."""

    rows: mt.Positions
    columns: mt.Positions
    entries: NDArray[Any]
    are_ranks: bool = True


@attrs.frozen(eq=False)
class Partial:
    """Some rows and columns of a matrix, in some order. Its cases name the matrix's own cells."""

    matrix: Matrix
    kind: str
    binary: bool
    ranks: NDArray[np.int32]
    rows: mt.Positions
    columns: mt.Positions

    @classmethod
    def whole(cls, matrix: Matrix, kind: str, binary: bool) -> "Partial":
        """The matrix as it was given."""
        height, width = matrix.ranks.shape
        return cls(matrix, kind, binary, matrix.ranks, np.arange(height), np.arange(width))

    def arranged(self, rows: mt.Positions, columns: mt.Positions) -> "Partial":
        """Some of its rows and columns, in a new order."""
        ranks = self.ranks[np.ix_(rows, columns)]
        return attrs.evolve(self, ranks=ranks, rows=self.rows[rows], columns=self.columns[columns])

    def only(self, cells: Iterable[Cell]) -> "Partial":
        """The least submatrix that holds some cells, with gaps for all its others."""
        rows, columns = np.array(list(cells)).T
        ranks = np.full_like(self.ranks, GAP)
        ranks[rows, columns] = self.ranks[rows, columns]
        return attrs.evolve(self, ranks=ranks).arranged(np.unique(rows), np.unique(columns))

    def original(self, row: int, column: int) -> Cell:
        """Where one of its cells is in the matrix."""
        return int(self.rows[row]), int(self.columns[column])

    def case(
        self, blocks: Iterable[Block], cells: Iterable[Cell], weights: Sequence[mt.Exact] = ()
    ) -> Case:
        """The case of some blocks, which rests on the known ones among some cells."""
        return Case(
            [(*self.original(*block[:2]), *self.original(*block[2:])) for block in blocks],
            frozenset(self.original(*cell) for cell in cells if self.ranks[cell] != GAP),
            weights,
        )

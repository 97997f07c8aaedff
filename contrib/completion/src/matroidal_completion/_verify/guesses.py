"""A few quick completions, which refute a claim of infeasibility that comes without a proof."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_completion._matrix import GAP
from matroidal_completion._problem import MatrixCompletion, MatrixCompletionSolution
from matroidal_completion._verify import structure

_ROWS_TRIED = 4
_SORTINGS = 3


def one_is_a_completion(problem: MatrixCompletion) -> bool:
    """Whether the gaps all 0 or all 1 give the structure, in the given order or a sorted one."""
    matrix = problem.matrix
    levels = matrix.exact_levels
    for filling in matrix.zero_and_one:
        ranks = np.where(matrix.ranks == GAP, filling, matrix.ranks)
        filled = np.array(levels.numbers(), dtype=object)[ranks].tolist()
        for rows, columns in _orders(levels.units[ranks], problem.permuted):
            guess = MatrixCompletionSolution(
                status="optimal",
                objective=0,
                matrix=filled,
                row_order=rows.tolist(),
                column_order=columns.tolist(),
            )
            try:
                structure.check(problem, guess)
            except mt.VerificationError:
                continue
            return True
    return False


def _orders(a: NDArray[Any], permuted: bool) -> Iterator[tuple[mt.Positions, mt.Positions]]:
    rows, columns = map(np.arange, a.shape)
    yield rows, columns
    if not permuted:
        return
    yield mt.ascending(a.sum(axis=1)), mt.ascending(a.sum(axis=0))
    # In a Monge matrix, the difference of any two rows is monotone, and so is that of two columns.
    for row in range(min(len(a), _ROWS_TRIED)):
        differences = a[row] - a
        columns = mt.ascending(differences[np.ptp(differences, axis=1).argmax()])
        for _ in range(_SORTINGS):
            rows = mt.ascending(a[:, columns[0]] - a[:, columns[-1]])
            columns = columns[mt.ascending((a[rows[0]] - a[rows[-1]])[columns])]
        yield rows, columns

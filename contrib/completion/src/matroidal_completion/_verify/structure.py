"""Whether a completed matrix keeps the known entries and has its structure, in linear time."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal import checks, fields
from matroidal_completion._matrix import GAP, Matrix, cell_name
from matroidal_completion._problem import MatrixCompletion, MatrixCompletionSolution


def check(problem: MatrixCompletion, solution: MatrixCompletionSolution) -> None:
    """Raise `VerificationError`, naming an entry at fault, unless the solution is a completion."""
    given = problem.matrix
    with fields.located("matrix"):
        filled = Matrix.of(fields.listed(solution.matrix, "rows"))
    checks.require(filled.ranks.shape == given.ranks.shape, "the matrix has another shape")
    _none(filled.ranks == GAP, "is not filled")
    before, after = given.levels, filled.levels
    if given.scale != filled.scale:
        before, after = (each.units for each in mt.align(given.exact_levels, filled.exact_levels))
    _none((given.ranks != GAP) & (before[given.ranks] != after[filled.ranks]), "was changed")
    if problem.binary:
        _none((given.ranks == GAP) & ~np.isin(filled.ranks, filled.zero_and_one), "is not 0 or 1")

    rows = _order(solution.row_order, "row", given.ranks.shape[0], problem.permuted)
    columns = _order(solution.column_order, "column", given.ranks.shape[1], problem.permuted)
    a = filled.ranks[np.ix_(rows, columns)]
    faults = np.zeros(a.shape, dtype=bool)
    match problem.kind:
        case "large":
            faults = a != np.maximum.outer(a.min(axis=1), a.min(axis=0))
        case "monotone":
            faults[1:] |= a[1:] < a[:-1]
            faults[:, 1:] |= a[:, 1:] < a[:, :-1]
        case "monge":
            faults[1:, 1:] = np.diff(np.diff(filled.exact_levels.units[a], axis=0), axis=1) > 0
        case _:
            faults = _exceeds_both_ways(a) | _exceeds_both_ways(a[::-1, ::-1])[::-1, ::-1]
    as_given = faults[np.ix_(np.argsort(rows), np.argsort(columns))]
    _none(as_given, f"breaks the {problem.kind} condition")


def _exceeds_both_ways(a: NDArray[Any]) -> NDArray[np.bool_]:
    """The entries with a smaller one above them, and a smaller one to their left."""
    return np.asarray((a > np.minimum.accumulate(a, 0)) & (a > np.minimum.accumulate(a, 1)))


def _none(faults: NDArray[np.bool_], complaint: str) -> None:
    if faults.any():
        raise mt.VerificationError(f"{cell_name(*np.argwhere(faults)[0])} {complaint}")


def _order(given: object, line: str, count: int, permuted: bool) -> mt.Positions:
    with fields.located(f"{line}_order"):
        order = mt.Indexing(range(count), line).positions(fields.listed(given, f"{line}s"))
    checks.require(len(order) == count, f"{line}_order lacks a {line}")
    is_kept = (order == np.arange(count)).all()
    checks.require(permuted or is_kept, f"the {line}s are reordered, yet that is not allowed")
    return order

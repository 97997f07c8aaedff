"""The two polynomial cases in which rows and columns may be reordered, both for 0/1 matrices."""

from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_completion._matrix import GAP
from matroidal_completion._partial import Case, Cell, Completion, Partial, Refutation
from matroidal_completion._solvers import lowering, search

Mask: TypeAlias = NDArray[np.bool_]

_PRUNED_UP_TO = 200
_SEARCHED_UP_TO = 14
"""The most rows and columns, together, of entries at fault for which cases are worked out."""


def monotone(partial: Partial, run: mt.Run) -> Completion | Case | Refutation:
    """Take off rows without a 1 from the top, and columns without a 0 from the right."""
    ones = (partial.ranks == partial.ranks.max()) & (partial.ranks != GAP)
    zeros = (partial.ranks != GAP) & ~ones
    ones_in_row, zeros_in_column = ones.sum(axis=1), zeros.sum(axis=0)
    rows, columns = list[int](), list[int]()
    while True:
        run.check()
        new_rows = np.flatnonzero(ones_in_row == 0)
        new_columns = np.flatnonzero(zeros_in_column == 0)
        if not len(new_rows) + len(new_columns):
            break
        rows += new_rows.tolist()
        columns += new_columns.tolist()
        ones_in_row[new_rows] = zeros_in_column[new_columns] = -1
        ones_in_row -= ones[:, new_columns].sum(axis=1)
        zeros_in_column -= zeros[new_rows].sum(axis=0)
    if len(rows) == len(ones):
        return lowering.complete(partial.arranged(np.array(rows), np.array(columns[::-1])), run)

    # Each row that is left has a 1 in a column with a 0, whose row must come earlier: a cycle.
    ones[:, columns] = zeros[rows] = False
    row, steps = int(ones_in_row.argmax()), dict[int, tuple[int, int]]()
    while row not in steps:
        column = int(ones[row].argmax())
        steps[row] = row_above, _ = int(zeros[:, column].argmax()), column
        row = row_above
    cases = []
    for lower in list(steps)[list(steps).index(row) :]:
        upper, column = steps[lower]
        cases.append(
            partial.case([(lower, column, upper, column)], [(lower, column), steps[lower]])
        )
    return Refutation(frozenset().union(*(case.entries for case in cases)), cases)


def monge(partial: Partial, run: mt.Run) -> Completion | Refutation:
    """Theorem 5.13. Where it fails, the entries that it used are pruned to those that matter."""
    found = _try_four_ways(partial, run)
    if isinstance(found, Completion):
        return found
    core = partial.only(found)
    if len(found) <= _PRUNED_UP_TO:
        for cell in map(tuple, np.argwhere(core.ranks != GAP).tolist()):
            rank, core.ranks[cell] = core.ranks[cell], GAP
            if isinstance(_try_four_ways(core, run), Completion):
                core.ranks[cell] = rank
    cells = [(row, column) for row, column in np.argwhere(core.ranks != GAP).tolist()]
    if sum(core.only(cells).ranks.shape) <= _SEARCHED_UP_TO:
        return search.complete(core.only(cells), True, run)
    return Refutation(frozenset(core.original(*cell) for cell in cells), [])


def _try_four_ways(partial: Partial, run: mt.Run) -> Completion | set[Cell]:
    """Form (5.1) for the matrix or its transpose, with or without 0 and 1 exchanged."""
    at_fault: set[Cell] = set()
    for is_swapped in False, True:
        low, high = partial.matrix.zero_and_one[:: -1 if is_swapped else 1]
        for is_turned in False, True:
            run.check()
            ranks = partial.ranks.T if is_turned else partial.ranks
            found = _block_form(ranks == low, ranks == high)
            if isinstance(found, set):
                at_fault |= {(j, i) for i, j in found} if is_turned else found
                continue
            row_block, column_block = found
            rows = np.argsort(row_block, kind="stable")
            columns = np.argsort(-column_block if is_swapped else column_block, kind="stable")
            entries = np.where(_FORM[np.ix_(row_block[rows], column_block[columns])], high, low)
            if is_turned:
                rows, columns, entries = columns, rows, entries.T
            return Completion(partial.rows[rows], partial.columns[columns], entries)
    return at_fault


_FORM = np.array([[0, 0, 1, 1], [0, 0, 1, 0], [1, 0, 1, 0]], dtype=bool)
"""Form (5.1), with its block columns in an order that is Monge."""


def _block_form(zeros: Mask, ones: Mask) -> tuple[mt.Positions, mt.Positions] | set[Cell]:
    """The block of `_FORM` for each row and column, or the cells that rule that form out."""
    height, is_mixed = len(ones), np.asarray(zeros.any(axis=0) & ones.any(axis=0))
    has_one = np.asarray((ones & is_mixed).any(axis=1))
    is_edge = (zeros | ones) & has_one[:, None] & is_mixed

    # Label rows and columns, numbered on after the rows, so that a 1 lies between equal labels.
    label = np.full(height + len(is_mixed), -1)
    parent = label.copy()
    for root in range(height):
        queue = [root] if label[root] < 0 else []
        label[queue] = 0
        for line in queue:
            cells = np.s_[line, :] if line < height else np.s_[:, line - height]
            across = np.flatnonzero(is_edge[cells])
            wanted = label[line] ^ zeros[cells][across]
            across += height * (line < height)
            if len(clashes := across[label[across] == 1 - wanted]):
                cycle = _cycle(parent.tolist(), line, int(clashes[0]))
                return _with_reasons(cycle, zeros, ones & is_mixed)
            new = across[label[across] < 0]
            label[across], parent[new] = wanted, line
            queue += new.tolist()
    row_block = np.where(has_one, np.where(label[:height] == 0, 0, 2), 1)
    plain_block = np.where(ones.any(axis=0), 2, 1)
    return row_block, np.where(is_mixed, np.where(label[height:] == 0, 3, 0), plain_block)


def _cycle(parent: list[int], one: int, other: int) -> list[int]:
    """The closed walk of an edge and the search tree."""
    ways = [one], [other]
    for way in ways:
        while parent[way[-1]] >= 0:
            way.append(parent[way[-1]])
    shared = len(set(ways[0]) & set(ways[1]))
    return [*ways[0][: len(ways[0]) - shared], *ways[1][len(ways[1]) - shared :: -1], one]


def _with_reasons(cycle: list[int], zeros: Mask, ones: Mask) -> set[Cell]:
    """The cells of a cycle, with those that keep its rows and columns from being set aside."""
    cells = {(min(pair), max(pair) - len(ones)) for pair in pairwise(cycle)}
    cells |= {(row, int(ones[row].argmax())) for row, _ in cells}
    return cells | {(int(mask[:, j].argmax()), j) for _, j in cells for mask in (zeros, ones)}

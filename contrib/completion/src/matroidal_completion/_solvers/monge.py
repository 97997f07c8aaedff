"""A Monge completion in a fixed order: a linear program, with a row for each adjacent block."""

import math
from collections import Counter
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_completion._matrix import GAP
from matroidal_completion._partial import Block, Case, Cell, Completion, Partial
from matroidal_completion._solvers import simplex
from matroidal_mip import Model

_SIGNS = (-1, 1, 1, -1)
_GUESSED_FROM = 64
"""With fewer blocks the exact simplex method is quicker alone."""


def complete(partial: Partial, run: mt.Run) -> Completion | Case:
    """A completion, or a weighted sum of inequalities that no filling meets."""
    levels, is_gap = partial.matrix.exact_levels, (partial.ranks == GAP).ravel()
    a = np.where(is_gap, 0, levels.units[partial.ranks.ravel()]).astype(object)
    cell = np.arange(len(a)).reshape(partial.ranks.shape)
    corners = np.stack([cell[:-1, :-1], cell[:-1, 1:], cell[1:, :-1], cell[1:, 1:]], -1).reshape(
        -1, 4
    )
    is_open = is_gap[corners].any(axis=1)
    if len(broken := corners[~is_open & (a[corners] @ _SIGNS < 0)]):
        return _case(partial, {int(broken[0, 0]): 1})

    corners = corners[is_open]
    attempts = [corners]
    if len(corners) >= _GUESSED_FROM:
        suspects = _guess(a, is_gap, corners, run)
        attempts = [corners[suspects], corners] if len(suspects) else attempts
    for blocks in attempts:
        is_feasible, found = simplex.solve(_rows(a, is_gap, blocks), run)
        if not is_feasible:
            return _case(partial, found)
    for variable, step in found.items():
        a[_cell_of(variable)] += step
    shown = {units: levels.scale.number(units) for units in set(a)}
    numbers = np.array([shown[units] for units in a], dtype=object).reshape(cell.shape)
    return Completion(partial.rows, partial.columns, numbers, are_ranks=False)


def _cell_of(key: int) -> int:
    """The cell of a simplex variable, and equally the variable of a cell."""
    return simplex.CONSTANT - 1 - key


def _rows(a: NDArray[Any], is_gap: NDArray[Any], corners: NDArray[Any]) -> dict[int, simplex.Terms]:
    """The blocks by their top left cells, in the steps that the gaps take from their values now."""
    rows, gaps = {}, is_gap.tolist()
    for cells, slack in zip(corners.tolist(), (a[corners] @ _SIGNS).tolist(), strict=True):
        terms = {
            _cell_of(cell): sign for cell, sign in zip(cells, _SIGNS, strict=True) if gaps[cell]
        }
        rows[cells[0]] = terms | ({simplex.CONSTANT: slack} if slack else {})
    return rows


def _guess(
    a: NDArray[Any], is_gap: NDArray[np.bool_], corners: NDArray[Any], run: mt.Run
) -> mt.Positions:
    """Fill the gaps of `a` as HiGHS suggests; or return the blocks that it finds at fault."""
    slack = a[corners] @ _SIGNS
    # Long numbers are scaled down, and a margin then keeps most rounding from breaking a block.
    unit = 1 + int(np.abs(slack).max()) // 10**7
    constant = np.array([each / unit for each in slack.tolist()])
    block, corner = np.nonzero(is_gap[corners])
    gap, sign = (np.cumsum(is_gap) - 1)[corners[block, corner]], np.array(_SIGNS)[corner]

    model = Model()
    filling = model.variables(int(is_gap.sum()), lower=-math.inf, upper=math.inf)
    margin = model.variables(1, lower=-math.inf, upper=1e-4 * (unit > 1), cost=-1)
    every = np.arange(len(corners))
    model.constrain_many(
        len(every), (block, filling[gap], sign), (every, margin, -1), lower=-constant
    )
    if (values := model.solve(run).values) is None:
        raise mt.Stopped
    a[is_gap] = [round(Fraction(value) * unit) for value in values[filling].tolist()]
    if values[margin[0]] > -1e-7:
        return every[:0]

    dual = Model()
    weight = dual.variables(len(every), cost=constant)
    dual.constrain_many(len(filling), (gap, weight[block], sign), lower=0, upper=0)
    dual.constrain(weight, upper=1)
    if (values := dual.solve(run).values) is None:
        raise mt.Stopped
    return np.flatnonzero(values > 1e-9)


def _case(partial: Partial, weights: simplex.Terms) -> Case:
    """Weights on adjacent blocks as a few large blocks, which say less about the order."""
    left_over = {divmod(cell, partial.ranks.shape[1]): each for cell, each in weights.items()}
    blocks, amounts, total = list[Block](), [], Counter[Cell]()
    common = math.lcm(*(each.denominator for each in weights.values()))
    while left_over:
        top, left = min(left_over)
        bottom, right = top + 1, left + 1
        while (top, right) in left_over:
            right += 1
        while all((bottom, column) in left_over for column in range(left, right)):
            bottom += 1
        inside = [(row, column) for row in range(top, bottom) for column in range(left, right)]
        amount = min(left_over[cell] for cell in inside)
        for cell in inside:
            if rest := left_over.pop(cell) - amount:
                left_over[cell] = rest
        blocks.append((top, left, bottom, right))
        amounts.append(int(amount * common))
        total.update(dict.fromkeys([(top, right), (bottom, left)], amounts[-1]))
        total.subtract(dict.fromkeys([(top, left), (bottom, right)], amounts[-1]))
    return partial.case(blocks, [cell for cell, factor in total.items() if factor], amounts)

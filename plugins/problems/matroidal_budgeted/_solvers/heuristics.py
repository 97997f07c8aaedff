"""Plans from Lagrangian costs. They are proposals: whoever takes one checks it exactly."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_budgeted._solvers.dual import Breakpoint
from matroidal_budgeted._solvers.scaled import Floats
from matroidal_budgeted._solvers.subproblem import Subproblem

_CANDIDATES = 5000  # The exchanges of least reduced cost, among which one is chosen.
_NOISE = 1e-12
_ANCHORED_ROUNDS = 20
_HASTE = 1.5  # A broken row loses so many times more in each round than in the last.


def between(part: Subproblem, breakpoint: Breakpoint, run: mt.Run) -> mt.Positions:
    """A minimum base at the best price of one row, which keeps it by less than an exchange.

    Ties go to `under` on the first t elements in which the two bases differ, and to `over` on the
    rest. Each step of t makes at most one exchange, so bisection finds where the row is met.
    """
    mask = part.matroid.indexing.mask
    is_over, is_under = mask(breakpoint.over), mask(breakpoint.under)
    differing = np.flatnonzero(is_over != is_under)
    ranks = np.unique(breakpoint.relaxed.cost[is_over | is_under], return_inverse=True)[1]
    union = np.flatnonzero(is_over | is_under)
    breaks, keeps, best = 0, len(differing), breakpoint.under
    while keeps - breaks > 1:
        run.check()
        middle = (breaks + keeps) // 2
        is_preferred = is_over.copy()
        is_preferred[differing[:middle]] = is_under[differing[:middle]]
        base = part.matroid.greedy_at(union[mt.ascending(2 * ranks - is_preferred[union])])
        if part.is_feasible(base):
            keeps, best = middle, base
        else:
            breaks = middle
    return best


def capped_greedy(part: Subproblem, order: mt.Positions, run: mt.Run) -> mt.Positions:
    """The greedy algorithm, which passes over an element while one of its counting rows is full.

    It works in rounds: each keeps those elements of a greedy base that fit. If the elements that
    still fit do not span, others complete the base.
    """
    rows = part.rows
    counts = (rows.row_sums((rows.weight != 1).astype(np.int64)) == 0)[rows.row]
    place = _places(order)
    by_row = np.lexsort((place[rows.element[counts]], rows.row[counts]))
    row, element = rows.row[counts][by_row], rows.element[counts][by_row]
    room = np.clip(rows.at_most, 0, len(order)).astype(np.int64)
    is_kept = np.zeros(len(order), dtype=bool)
    while True:
        run.check()
        left = room - np.bincount(row[is_kept[element]], minlength=len(room))
        turn = np.ones(len(order), dtype=np.int64)
        turn[element[left[row] <= 0]] = 2
        turn[is_kept] = 0
        base = part.matroid.greedy_at(order[mt.ascending(turn[order])])
        is_new = part.matroid.indexing.mask(base) & (turn == 1)
        new_row, new_element = row[is_new[element]], element[is_new[element]]
        earlier_in_row = np.arange(len(new_row)) - np.searchsorted(new_row, new_row)
        if not len(too_many := new_element[earlier_in_row >= left[new_row]]):
            return base
        is_new[too_many] = False
        is_kept |= is_new


def anchored(
    part: Subproblem, plan: mt.Positions, order: mt.Positions, run: mt.Run
) -> mt.Positions:
    """A greedy base that falls back on a known plan as far as the limits demand.

    In each round a broken row loses its latest new elements, and takes in no others. Where the
    limits are so tight that building from nothing fails, this still ends within them.
    """
    entries = part.scaled.matrix.tocoo()
    place = _places(order)
    by_row = np.lexsort((-place[entries.col], entries.row))
    by_row = by_row[entries.data[by_row] > 0]
    row, element, weight = entries.row[by_row], entries.col[by_row], entries.data[by_row]
    is_old = part.matroid.indexing.mask(plan)
    is_allowed = np.ones(len(order), dtype=bool)
    for haste in _HASTE ** np.arange(_ANCHORED_ROUNDS):
        run.check()
        base = part.matroid.greedy_at(order[is_allowed[order]])
        inside = part.matroid.indexing.mask(base)
        excess = part.scaled.excess(inside.astype(float))
        if excess.max() <= _NOISE:
            return base
        is_new = ~is_old[element] & (excess[row] > _NOISE)
        used = weight * (is_new & inside[element])
        before = np.cumsum(used) - used
        later_in_row = before - before[np.searchsorted(row, row)]
        is_allowed[element[is_new & (~inside[element] | (later_in_row < haste * excess[row]))]] = (
            False
        )
    return plan


def exchanges(
    part: Subproblem, base: mt.Positions, priced: Floats, steps: int, run: mt.Run
) -> Iterator[mt.Positions]:
    """Local search: first towards the limits, then down in cost. Yields each base within them.

    An element is exchanged only with its rival under the Lagrangian costs `priced`.
    """
    scaled = part.scaled
    order = np.argsort(priced)
    inside = part.matroid.indexing.mask(base)
    for _ in range(steps):
        run.check()
        excess = scaled.excess(inside.astype(float))
        is_within = excess.max() <= _NOISE
        if is_within:
            yield np.flatnonzero(inside)
        entering, leaving = _cheapest_exchanges(part.matroid, inside, order, priced)
        change = scaled.matrix[:, entering] - scaled.matrix[:, leaving]
        before = excess[change.indices]
        relief = np.bincount(
            np.arange(len(entering)).repeat(np.diff(change.indptr)),
            np.maximum(before, 0) - np.maximum(before + change.data, 0),
            len(entering),
        )
        if is_within:
            score = scaled.cost[entering] - scaled.cost[leaving]
            allowed = np.flatnonzero((relief >= -_NOISE) & (score < 0))
        else:
            allowed = np.flatnonzero(relief > _NOISE)
            score = (priced[entering] - priced[leaving]) / np.maximum(relief, _NOISE)
        if not len(allowed):
            return
        best = allowed[score[allowed].argmin()]
        inside[entering[best]] = True
        inside[leaving[best]] = False


def _cheapest_exchanges(
    matroid: mt.Matroid, inside: NDArray[np.bool_], order: mt.Positions, priced: Floats
) -> tuple[mt.Positions, mt.Positions]:
    """What enters and what leaves, in the exchanges that raise the Lagrangian cost least."""
    _, rivals = matroid.rivals_at(np.concatenate([order[inside[order]], order[~inside[order]]]))
    own = np.flatnonzero(rivals >= 0)
    entering = np.where(inside[own], rivals[own], own)
    leaving = np.where(inside[own], own, rivals[own])
    if len(own) <= _CANDIDATES:
        return entering, leaving
    least = np.argpartition(priced[entering] - priced[leaving], _CANDIDATES)[:_CANDIDATES]
    return entering[least], leaving[least]


def _places(order: mt.Positions) -> mt.Positions:
    """Where each position stands in an order."""
    return mt.ascending(order)

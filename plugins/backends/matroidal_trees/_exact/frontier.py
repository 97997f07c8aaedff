"""The exact optimum for every k, for costs of any size.

Bases that are optimal for two cost vectors are optimal for every positive combination of them. So
costs c that do not fit int64 are split. With w for c in coarse steps and r for the remainder,

    c = step·w + r = (step − weight)·w + (weight·w + r).

The second part is shorter than c, and is split again until it fits. Its bases are then compared, k
by k, with the optimum for w.
"""

from collections.abc import Iterator

import attrs
import numpy as np

import matroidal as mt
from matroidal_trees._exact.rounding import WIDEST, Rounded, rounded, width
from matroidal_trees._primal_dual.history import History, history_of
from matroidal_trees._primal_dual.instance import Instance
from matroidal_trees._primal_dual.question import PairProblem, TooWide

_HUGE = 64  # A cost is huge if it is so many times the next smaller one.
_MOST_JUMPS = 3
_MOST_MAGNIFIED = 1 << 16
"""A remainder may count as so many of the 2⁵⁸ steps: too few to change a plan, as a rule."""


def exact_history(problem: PairProblem, run: mt.Run) -> History:
    """The optimal pairs of one matroid for all k.

    Raises:
        TooWide: If the two parts of the costs disagree on some plan, however they are split.
    """
    finest = rounded(problem)
    if not finest.error:
        return history_of(Instance(finest.problem), run)
    for coarse, weight in _splits(problem, finest):
        shorter = attrs.evolve(
            problem,
            costs=tuple(
                cost - (coarse.step - weight) * steps.astype(object)
                for cost, steps in zip(problem.costs, coarse.problem.costs, strict=True)
            ),
        )
        if weight >= coarse.step or 2 * width(shorter) > width(problem):
            continue
        history = exact_history(shorter, run)
        optimum = history_of(Instance(coarse.problem), run)
        if history.totals(coarse.problem.costs) == optimum.totals(coarse.problem.costs):
            return history
    raise TooWide


def _splits(problem: PairProblem, finest: Rounded) -> Iterator[tuple[Rounded, int]]:
    """Each w that is worth a try, with its weight in the shorter part."""
    # Huge costs are split from the others, and stay far above them, or so far that they must win.
    sizes = np.abs(np.concatenate(problem.costs).astype(object))
    sizes = sizes[mt.ascending(sizes)]
    is_last_ordinary = (sizes[1:] > _HUGE * sizes[:-1]) & (sizes[:-1] > 0)
    for ordinary in sizes[:-1][is_last_ordinary][::-1][:_MOST_JUMPS]:
        coarse = rounded(problem, least_step=4 * ordinary)
        if width(coarse.problem) < _MOST_MAGNIFIED:
            yield coarse, _HUGE * coarse.error
            yield coarse, 8 * problem.size * coarse.error
    # Long costs are split from their last digits, which are magnified no more than they must be.
    fitting = WIDEST // (width(finest.problem) + 2)
    yield finest, max(1, fitting, finest.error // _MOST_MAGNIFIED)

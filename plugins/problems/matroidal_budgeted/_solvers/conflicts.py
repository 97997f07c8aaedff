"""Finding one row that no base keeps, so that a summary can name it."""

import math

import numpy as np

import matroidal as mt
from matroidal_budgeted._multipliers import Multipliers
from matroidal_budgeted._solvers.subproblem import Subproblem

_SPREAD = 1000  # Of the random weights that decide between rows which compete for an element.


def unattainable_row(whole: Subproblem, run: mt.Run) -> Multipliers | None:
    """The ray of a row that every base breaks, if there is such a row.

    Any base that keeps a row clears it, so a few bases that spare the suspects clear most of them.
    """
    rng = np.random.default_rng(0)
    is_suspect = np.ones(len(whole.rows), dtype=bool)
    tries_one = len(whole.rows) == 1
    while count := int(is_suspect.sum()):
        run.check()
        prices = is_suspect * rng.integers(1, _SPREAD, len(is_suspect))
        if tries_one:
            prices = (np.arange(len(prices)) == is_suspect.argmax()).astype(np.int64)
        relaxed = whole.relaxed(prices, 0)
        if tries_one and relaxed.bound == math.inf:
            return relaxed.multipliers
        is_suspect &= whole.rows.excess(relaxed.base) > 0
        tries_one = not tries_one and is_suspect.sum() == count
    return None

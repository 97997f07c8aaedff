"""A packing model, for a δ of few units: tight, but it grows with δ's numerator."""

import numpy as np
from scipy import sparse

import matroidal as mt
from matroidal_dispersion._metric import Metric
from matroidal_mip import Model

_MAX_DELTA = 100
_MAX_ENTRIES = 3_000_000


def search(metric: Metric, run: mt.Run) -> tuple[list[tuple[int, int]], float] | None:
    """Points as (edge, position) and an upper bound; None if the model would be too large.

    There is a 0/1 variable for each integer position. Points are δ apart exactly when their open
    balls of radius δ/2 are disjoint, so each unit segment may lie in one ball at most.
    """
    if metric.delta > _MAX_DELTA or sum(metric.lengths) * metric.delta > _MAX_ENTRIES:
        return None
    places, segments = [(0, 0)] * len(metric.incident), list[tuple[int, int]]()
    for edge, ((u, v), length) in enumerate(zip(metric.ends, metric.lengths, strict=True)):
        places[u], places[v] = (edge, 0), (edge, length)
        inner = range(len(places), len(places) + length - 1)
        places += [(edge, position) for position in range(1, length)]
        segments += zip([u, *inner], [*inner, v], strict=True)

    count = len(segments)
    cells = np.repeat(np.arange(count), 2), np.ravel(segments)
    within = touches = sparse.csr_array((np.ones(2 * count, dtype=bool), cells))
    step = (touches.T @ touches).tocsr()
    for _ in range(metric.delta // 2 - 1):
        run.check()
        if np.diff(step.indptr)[within.indices].sum() > 8 * _MAX_ENTRIES:
            return None
        within = within @ step
    if within.nnz > _MAX_ENTRIES:
        return None

    model = Model()
    chosen = model.variables(len(places), cost=-1, integer=True)
    segment, place = within.nonzero()
    model.constrain_many(count, (segment, chosen[place], 1), upper=1)
    outcome = model.solve(run)
    found = [] if outcome.values is None else outcome.chosen(chosen).tolist()
    return [places[each] for each in found], -outcome.bound

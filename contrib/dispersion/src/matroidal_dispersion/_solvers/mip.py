"""The search by MIP: what is common to its two models."""

import math

import attrs

import matroidal as mt
from matroidal_dispersion import _greedy
from matroidal_dispersion._metric import Metric, Row, size
from matroidal_dispersion._solvers import tree


def disperse(metric: Metric, run: mt.Run) -> tuple[list[Row], int]:
    """The best set found before the run stops, and an upper bound."""
    best, bound = _greedy.disperse(metric, run), size(tree.disperse(metric))
    if size(best) == bound or run.stopped:
        return best, bound
    run.report("search", objective=size(best), bound=bound)

    # These load scipy and networkx, which must not use up a short time limit before the sweep.
    from matroidal_dispersion._solvers import grid_model, slot_model

    # Taking δ out of an edge costs exactly one point, so long as δ of it is left.
    spare = [max(0, length // metric.delta - 1) for length in metric.lengths]
    lengths = [each - cut * metric.delta for each, cut in zip(metric.lengths, spare, strict=True)]
    short = attrs.evolve(metric, lengths=lengths)
    try:
        found = grid_model.search(short, run) or slot_model.search(short, run)
    except mt.Stopped:
        return best, bound
    if found is None:
        if math.isinf(run.remaining):
            raise mt.InputError(
                "the model of mip is past its limit of size; give a time limit, or use greedy"
            )
        return best, bound
    points, most = found
    if math.isfinite(most):
        bound = min(bound, math.floor(most + 1e-4) + sum(spare))

    on_edge: list[list[int]] = [[] for _ in lengths]
    for edge, position in points or ():
        on_edge[edge].append(position)
    rows = [
        Row(edge, min(positions, default=metric.delta), len(positions) + spare[edge])
        for edge, positions in enumerate(on_edge)
    ]
    best = max(rows, best, key=size)
    return best, max(bound, size(best))

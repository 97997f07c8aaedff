"""The worst case of a base from the list of all its replies, to test the solvers against."""

from fractions import Fraction
from typing import Any

import numpy as np

import matroidal as mt
from matroidal_robust._problem.two_stage import TwoStage
from matroidal_robust._vectors import dot, total, usage


def worst_value(
    problem: TwoStage[Any], first: mt.Positions, bases: list[mt.Positions]
) -> Fraction | None:
    """The most that the adversary can get, given the bases of Y; None if none is a reply."""
    from matroidal_robust._simplex import maximin

    stands, uncertainty = problem.indexing.mask(first), problem.uncertainty
    replies = [base for base in bases if problem.overlap.allows(int(stands[base].sum()))]
    if not replies:
        return None
    if not uncertainty.convex:
        return max(min(total(costs, y) for y in replies) for costs in uncertainty.scenarios())
    origin = uncertainty.maximize(np.ones(problem.size, dtype=np.int64))
    levels, gains = [total(origin, y) for y in replies], [list[Fraction]() for _ in replies]
    while True:
        ones = [1] * len(gains[0])
        saddle = maximin(levels, gains, ones, ones, 1, mt.Run())
        held = usage(problem.size, replies, saddle.weights)
        corner = uncertainty.maximize(held)
        if dot(corner, held) == saddle.value * sum(saddle.weights):
            return saddle.value
        for reply, level, row in zip(replies, levels, gains, strict=True):
            row.append(total(corner, reply) - level)

"""The worst case of a base from the list of all bases, to test the solvers against."""

from fractions import Fraction
from typing import Any

import numpy as np

import matroidal as mt
from matroidal_robust._simplex import maximin
from matroidal_robust._two_stage import TwoStage
from matroidal_robust._vectors import dot, total, usage


def worst_value(
    problem: TwoStage[Any], first: mt.Positions, bases: list[mt.Positions]
) -> Fraction | None:
    """The most that the adversary can get, given the bases of Y; None if none is allowed."""
    uncertainty = problem.uncertainty
    in_first = problem.indexing.mask(first)
    allowed = [base for base in bases if problem.overlap.allows(int(in_first[base].sum()))]
    if not allowed:
        return None
    if not uncertainty.convex:
        return max(min(total(costs, y) for y in allowed) for costs in uncertainty.scenarios())
    # A matrix game between all recourses and the corners of the set, which come as needed.
    origin = uncertainty.maximize(np.ones(problem.size, dtype=np.int64))
    levels = [total(origin, y) for y in allowed]
    gains: list[list[Fraction]] = [[] for _ in allowed]
    while True:
        ones = [1] * len(gains[0])
        saddle = maximin(levels, gains, ones, ones, 1, mt.Run())
        held = usage(problem.size, allowed, saddle.weights)
        corner = uncertainty.maximize(held)
        if dot(corner, held) == saddle.value * sum(saddle.weights):
            return saddle.value
        for recourse, level, row in zip(allowed, levels, gains, strict=True):
            row.append(total(corner, recourse) - level)

"""Costs and prices of any size as int64, exactly where they fit and rounded where they do not."""

import math
from typing import NamedTuple

import attrs
import numpy as np

import matroidal as mt
from matroidal.toolkit import magnitude
from matroidal_trees._primal_dual.question import PairProblem

WIDEST = (1 << 58) - 2
"""The greatest cost or price that the kernels take."""


class Rounded(NamedTuple):
    """A problem whose costs start at 0.

    Apart from a constant in each cost vector, the true numbers are `step` times these, give or take
    `error`.
    """

    problem: PairProblem
    step: int
    error: int


def width(problem: PairProblem) -> int:
    """The greatest price, or difference between two costs of one vector."""
    if not problem.size:
        return 0
    ranges = [int(cost.max()) - int(cost.min()) for cost in problem.costs]
    return max(*ranges, 0 if problem.prices is None else int(problem.prices.max()))


def rounded(problem: PairProblem, widest: int = WIDEST, least_step: int = 1) -> Rounded:
    """The problem with numbers up to `widest`, as exact as that and `least_step` allow."""
    vectors = [*problem.costs, *([] if problem.prices is None else [problem.prices])]
    exact, divisor = _reduced(vectors)
    if least_step == 1 and max(map(magnitude, exact)) <= widest:
        return Rounded(_with_vectors(problem, exact), divisor, 0)
    # A power of ten leaves short decimals as they are, and huge ones such as 1e30 too.
    finest = max(least_step, width(problem) // (widest - 1) + 1)
    step = 10 ** math.ceil(math.log10(finest))
    step *= 10 if step < finest else 1
    vectors = [vector.astype(object) for vector in vectors]
    quotients = [(vector + step // 2) // step for vector in vectors]
    error = max(magnitude(v - q * step) for v, q in zip(vectors, quotients, strict=True))
    quotients, divisor = _reduced(quotients)
    return Rounded(_with_vectors(problem, quotients), step * divisor, error)


def _reduced(vectors: list[mt.Units]) -> tuple[list[mt.Units], int]:
    """The costs less their least entry, then any prices; all over their greatest common divisor."""
    if not len(vectors[0]):
        return vectors, 1
    shifted = [cost - cost.min() for cost in vectors[:2]] + vectors[2:]
    divisor = 0
    for part in slice(32), slice(None):  # A few entries nearly always show that it is 1.
        divisor = math.gcd(*(int(np.gcd.reduce(vector[part])) for vector in shifted))
        if divisor == 1:
            return shifted, 1
    divisor = divisor or 1
    return [(v if divisor < WIDEST else v.astype(object)) // divisor for v in shifted], divisor


def _with_vectors(problem: PairProblem, vectors: list[mt.Units]) -> PairProblem:
    first, second, *prices = (vector.astype(np.int64, copy=False) for vector in vectors)
    return attrs.evolve(problem, costs=(first, second), prices=prices[0] if prices else None)

"""Costs and prices of any size as int64, exactly where they fit and rounded where they do not."""

import math
from contextlib import suppress
from typing import NamedTuple

import attrs
import numpy as np

import matroidal as mt
from matroidal.toolkit import holding, magnitude
from matroidal_trees._primal_dual.question import PairProblem

WIDEST = (1 << 58) - 2
"""The greatest cost or price that the kernels take."""

_SAMPLE = slice(32)  # A few entries nearly always show that there is no pattern to look for.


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
    if not problem.size:
        return Rounded(_with_vectors(problem, vectors), 1, 0)
    span = width(problem)
    divisor = _common_divisor(vectors)
    if least_step == 1 and span // divisor <= widest:
        return Rounded(_with_vectors(problem, _reduced(vectors, divisor)), divisor, 0)

    # A power of ten leaves short decimals as they are, and huge ones such as 1e30 too.
    finest = max(least_step, span // (widest - 1) + 1)
    step = 10 ** math.ceil(math.log10(finest))
    step *= 10 if step < finest else 1
    vectors = [vector.astype(object, copy=False) for vector in vectors]
    quotients = [(vector + step // 2) // step for vector in vectors]
    for part in _SAMPLE, slice(None):
        pairs = zip(vectors, quotients, strict=True)
        error = max(magnitude(vector[part] - quotient[part] * step) for vector, quotient in pairs)
        if error > step // 4:
            error = step // 2
            break
    with suppress(OverflowError):
        words = [quotient.astype(np.int64) for quotient in quotients]
        quotients = [holding(magnitude(each), each) for each in words]
    divisor = _common_divisor(quotients)
    return Rounded(_with_vectors(problem, _reduced(quotients, divisor)), step * divisor, error)


def _common_divisor(vectors: list[mt.Units]) -> int:
    """Of the differences within each cost vector, and of any prices."""
    for part in _SAMPLE, slice(None):
        multiples = [cost[part] - cost[0] for cost in vectors[:2]]
        multiples += [prices[part] for prices in vectors[2:]]
        divisor = math.gcd(*(int(np.gcd.reduce(vector)) for vector in multiples))
        if divisor == 1:
            break
    return divisor or 1


def _reduced(vectors: list[mt.Units], divisor: int) -> list[mt.Units]:
    """The costs less their least entry, then any prices; all over a common divisor."""
    shifted = [cost - cost.min() for cost in vectors[:2]] + vectors[2:]
    if divisor == 1:
        return shifted
    return [
        (vector if divisor < WIDEST else vector.astype(object)) // divisor for vector in shifted
    ]


def _with_vectors(problem: PairProblem, vectors: list[mt.Units]) -> PairProblem:
    first, second, *prices = (vector.astype(np.int64, copy=False) for vector in vectors)
    return attrs.evolve(problem, costs=(first, second), prices=prices[0] if prices else None)

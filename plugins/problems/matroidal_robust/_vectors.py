"""Exact arithmetic on cost vectors whose units differ."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

import numpy as np

import matroidal as mt


def total(costs: mt.Costs, positions: mt.PositionsLike) -> Fraction:
    """The cost of a set."""
    return Fraction(costs.total(positions), costs.scale.denominator)


def entry(costs: mt.Costs, position: int) -> Fraction:
    """The cost of one element."""
    return Fraction(int(costs.units[position]), costs.scale.denominator)


def product(one: mt.Units, other: mt.Units) -> mt.Units:
    """The entries multiplied, without overflow."""
    largest = int(np.abs(one).max(initial=0)) * int(np.abs(other).max(initial=0))
    return mt.as_units((one if largest < 2**63 else one.astype(object)) * other)


def dot(costs: mt.Costs, weights: mt.Units) -> Fraction:
    """The weighted sum of the costs."""
    return Fraction(int(product(costs.units, weights).sum()), costs.scale.denominator)


def whole(numbers: Iterable[mt.Exact]) -> tuple[list[int], int]:
    """The numerators of some numbers over their common denominator, and that denominator."""
    given = list(numbers)
    common = math.lcm(*(number.denominator for number in given))
    return [number.numerator * (common // number.denominator) for number in given], common


def vector(numbers: Iterable[mt.Exact]) -> mt.Costs:
    """Exact numbers as costs."""
    units, denominator = whole(numbers)
    return mt.Costs(mt.as_units(units), mt.Scale(denominator))


def raised(costs: mt.Costs, positions: mt.PositionsLike, rises: mt.Costs) -> mt.Costs:
    """The costs with a rise added at each of some positions."""
    costs, rises = mt.align(costs, rises)
    units = costs.units.astype(np.result_type(costs.units, rises.units))
    units[np.asarray(positions, dtype=np.int64)] += rises.units
    return mt.Costs(units, costs.scale)


def difference(one: mt.Costs, other: mt.Costs) -> mt.Costs:
    """The first vector less the second."""
    one, other = mt.align(one, other)
    return mt.Costs(one.units - other.units, one.scale)


def are_equal(one: mt.Costs, other: mt.Costs) -> bool:
    """Whether two vectors hold the same numbers."""
    return not difference(one, other).units.any()


def combination(vectors: Sequence[mt.Costs], shares: Sequence[mt.Exact]) -> mt.Costs:
    """The sum of share · vector."""
    aligned, (factors, denominator) = mt.align(*vectors), whole(shares)
    terms = (each.units.astype(object) * n for each, n in zip(aligned, factors, strict=True))
    scale = aligned[0].scale
    units = sum(terms, np.zeros(len(aligned[0]), dtype=object))
    return mt.Costs(units, mt.Scale.common(scale, mt.Scale(scale.denominator * denominator)))


def usage(size: int, sets: Sequence[mt.Positions], weights: Sequence[int]) -> mt.Units:
    """For each element, the weight of the sets that hold it."""
    held = np.zeros(size, dtype=np.int64 if sum(weights) < 2**63 else object)
    for members, weight in zip(sets, weights, strict=True):
        held[members] += weight
    return mt.as_units(held)

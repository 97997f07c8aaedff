"""Exact costs of any size as machine words. Nothing here is compiled, so asking is cheap."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise

import attrs
import numpy as np

import matroidal as mt
from matroidal_trees._arrays import Weights

WIDEST = (1 << 59) - 2
"""The greatest range of words."""

_ROUNDING = 10**12  # A decimal may be rounded to the median cost over this.
_HUGE = 64  # A cost is huge if it is so many times the next smaller one.
_MOST_TIERS = 8
_LEAST_DISTANCE = 16  # Between two tiers, in ranges of the ordinary costs.


@attrs.frozen(eq=False)
class Words:
    """Two cost vectors, as the rows of `costs`, whose least entries are 0.

    Apart from a constant in each row, the true costs are `step · costs + excess · tiers`.

    Attributes:
        is_rounded: Whether that holds only to within half a step.
        gap: Where huge costs were squeezed, they are still so far from the others. Potentials up to
            this cannot tell the difference.
        tiers: Where all huge costs lie near multiples of one, which multiple.
    """

    costs: Weights
    step: int
    is_rounded: bool = False
    gap: int | None = None
    tiers: Weights | None = None
    excess: int = 0


def encodings(first: mt.Costs, second: mt.Costs) -> Iterator[Words]:
    """The ways to fit two aligned vectors into words, in the order in which to try them."""
    units = np.stack([first.units, second.units])
    if (words := _fit(units, WIDEST, coarsest=0)) is not None:
        yield words
        return
    sizes = np.abs(units[units != 0]).tolist()
    sizes.sort()
    distinct = list(dict.fromkeys(sizes))

    def coarsest(count: int) -> int:
        """The coarsest step, if so many sizes are ordinary. A frequent "never" counts once."""
        if not first.scale.decimal:
            return 0
        median = sizes[(bisect_right(sizes, distinct[count - 1]) - 1) // 2]
        return int(min(median, distinct[(count - 1) // 2]) // _ROUNDING)

    if (words := _fit(units, WIDEST, coarsest(len(distinct)))) is not None:
        yield words
        return
    jumps = [n for n, (low, high) in enumerate(pairwise(distinct), 1) if high > _HUGE * low]
    for count in reversed(jumps[-_MOST_TIERS:]):
        yield from _squeezed(units, distinct[count - 1], distinct[count], coarsest(count))


def _fit(units: mt.Units, widest: int, coarsest: int) -> Words | None:
    """Words of at most this range: exact if they can be, or else by a step up to `coarsest`."""
    if not units.size:
        return Words(units.astype(np.int64), 1)
    shifted = units - units.min(axis=1, keepdims=True)
    width = int(shifted.max())
    step = int(np.gcd.reduce(shifted[:, :32], axis=None))
    if step != 1 and (step == 0 or width // step <= widest):
        step = int(np.gcd.reduce(shifted, axis=None)) or 1
    if width // step <= widest:
        return Words((shifted if step == 1 else shifted // step).astype(np.int64), step)
    if widest < 2 or (finest := width // (widest - 1) + 1) > coarsest:
        return None
    # A power of ten leaves the short decimals among the costs as they are.
    step = min(10 ** len(str(finest - 1)), coarsest)
    rounded = (units + step // 2) // step
    rounded -= rounded.min(axis=1, keepdims=True)
    return Words(rounded.astype(np.int64), step, is_rounded=True)


def _squeezed(units: mt.Units, ordinary: int, huge: int, coarsest: int) -> Iterator[Words]:
    """Bring the costs of size `huge` or more close to those of size `ordinary` or less.

    They are put so far off that savings among the others are unlikely to outweigh one, and at the
    second try so far that all of them together cannot.
    """
    units = units.astype(object)
    tiers = (units + huge // 2) // huge
    rest = units - tiers * huge
    are_multiples = np.abs(tiers).max() <= _MOST_TIERS and np.abs(rest).max() <= 4 * ordinary
    if not are_multiples:
        tiers, rest, huge = _clusters(units, _HUGE // 2 * ordinary)
    tiers = (tiers - tiers.min(axis=1, keepdims=True)).astype(np.int64)
    for distance in _LEAST_DISTANCE, _LEAST_DISTANCE * units.size:
        words = _fit(rest, WIDEST // (distance * int(tiers.max()) + 1) - 1, coarsest)
        if words is None:
            return
        width = int(words.costs.max()) + 1
        tier = min(distance * width, huge // words.step)
        costs = words.costs + tier * tiers
        yield attrs.evolve(
            words,
            costs=costs - costs.min(axis=1, keepdims=True),
            gap=tier - width,
            tiers=tiers if are_multiples else None,
            excess=huge - tier * words.step,
        )


def _clusters(units: mt.Units, apart: int) -> tuple[Weights, mt.Units, int]:
    """Each cost's cluster and its place there, and the least distance between two clusters."""
    order = mt.ascending(units.ravel())
    values = units.ravel()[order]
    distances = np.diff(values)
    starts = np.concatenate([[True], distances > apart])
    cluster = np.empty(units.shape, np.int64)
    cluster.flat[order] = np.cumsum(starts) - 1
    return cluster, units - values[starts][cluster], int(distances[starts[1:]].min())

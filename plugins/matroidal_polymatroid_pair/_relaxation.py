"""The LP at a node of the search: min(x, y) replaced by planes that lie below it."""

import math
from fractions import Fraction

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_mip import Model
from matroidal_polymatroid_pair._pairs import Vector
from matroidal_polymatroid_pair._problem import PolymatroidPair

Floats = NDArray[np.float64]
Range = tuple[mt.Exact, mt.Exact]

FREE, COUNTS_X, COUNTS_Y = range(3)
"""What a node says of an element: nothing yet, or which of its two amounts counts as overlap."""

_PRICE_OF_EXCESS = 1e4
_FINEST_SHARE = 10_000


@attrs.frozen(eq=False)
class Advice:
    """What floating point makes of a node. Nothing that is proved rests on it.

    Attributes:
        value: The LP's cost, as `Relaxation.rough` counts it; infinite if it exceeds the overlap.
        lead: x − y.
        hidden: How much of each element's overlap the planes miss.
        share: The weight of each element's second plane in the LP's dual.
        fits: Whether the true overlap seems to be within the bound.
    """

    value: float
    lead: Floats
    hidden: Floats
    share: Floats
    fits: bool


class Relaxation:
    """A free element's overlap is bounded by the convex envelope of min on the box of its amounts.

    That envelope is the greater of two planes. The rank inequalities enter through `formulate`,
    which for an oracle cuts them in as they are broken.
    """

    def __init__(self, problem: PolymatroidPair, most: mt.Exact, run: mt.Run) -> None:
        self._most, self._run, self._size = most, run, len(problem.costs[0])
        ranges = [_ranges(each, run) for each in problem.polymatroids]
        # Planes (a, b, c) for a·x + b·y + c: the envelope's two, then x, then y.
        planes = [[*_envelope(*box), (1, 0, 0), (0, 1, 0)] for box in zip(*ranges, strict=True)]
        self._planes: Vector = np.array(planes, dtype=object).transpose(1, 2, 0)
        self._cost_unit = max(1, *(int(abs(cost.units).max()) for cost in problem.costs))
        largest = max(each.full_rank for each in problem.polymatroids)
        self._model = self._formulate(problem, ranges) if 1e-4 < largest < 1e12 else None

    def rough(self, cost: mt.Exact) -> float:
        """A cost in the units of the LP."""
        return float(cost / self._cost_unit)

    def advise(self, sides: mt.Positions) -> Advice | None:
        """Solve the LP of a node. None if floating point cannot."""
        if self._model is None:
            return None
        active = np.array([sides == FREE, sides == FREE, sides == COUNTS_X, sides == COUNTS_Y])
        self._model.set_bounds(self._gaps, np.where(active, 0, -math.inf).ravel(), math.inf)
        try:
            outcome = self._model.solve(self._run)
        except mt.InputError:
            raise
        except mt.MatroidalError:
            return None
        if outcome.status != "optimal" or outcome.values is None or outcome.duals is None:
            return None
        x, y, z = outcome.values[self._amounts]
        duals = np.maximum(outcome.duals[self._envelope_rows].reshape(2, -1), 0)
        overlap, noise = np.minimum(x, y), 1e-7 * max(1, x.max(), y.max())
        return Advice(
            math.inf if outcome.values[self._excess[0]] > noise else outcome.objective,
            x - y,
            overlap - np.maximum(*(a * x + b * y + c for a, b, c in self._rough_planes[:2])),
            duals[1] / np.maximum(duals.sum(axis=0), 1e-12),
            bool(overlap.sum() <= float(self._most) + noise),
        )

    def surrogate(
        self, sides: mt.Positions, advice: Advice | None
    ) -> tuple[tuple[Vector, Vector], mt.Exact]:
        """Whole loads and a budget that hold throughout a node, whatever the advice."""
        planes = self._planes[sides + (sides != FREE), :, np.arange(self._size)].T
        if advice is not None:
            for element in np.flatnonzero((sides == FREE) & (advice.share > 0)).tolist():
                share = Fraction(advice.share[element]).limit_denominator(_FINEST_SHARE)
                planes[:, element] += share * (self._planes[1, :, element] - planes[:, element])
        common = math.lcm(*(slope.denominator for slope in planes[:2].flat))
        first, second = (
            np.array([int(a * common) for a in row], dtype=object) for row in planes[:2]
        )
        return (first, second), (self._most - planes[2].sum()) * common

    def _formulate(self, problem: PolymatroidPair, ranges: list[list[Range]]) -> Model:
        model, size, rows = Model(), self._size, np.arange(self._size)
        x, y = (
            model.variables(size, lower=low, upper=high, cost=cost.units / self._cost_unit)
            for (low, high), cost in zip(
                np.transpose(ranges, (0, 2, 1)), problem.costs, strict=True
            )
        )
        problem.polymatroids[0].formulate(model, x)
        problem.polymatroids[1].formulate(model, y)
        z = model.variables(size, lower=-math.inf, upper=math.inf)
        self._amounts, self._rough_planes = np.array([x, y, z]), self._planes.astype(float)
        self._envelope_rows = model.row_count + np.arange(2 * size)
        # A plane is switched off by letting its gap to z be negative.
        self._gaps = model.variables(4 * size, upper=math.inf)
        for (a, b, c), gap in zip(self._rough_planes, self._gaps.reshape(4, -1), strict=True):
            terms = (rows, z, 1), (rows, gap, -1), (rows, x, -a), (rows, y, -b)
            model.constrain_many(size, *terms, lower=c, upper=c)
        self._excess = model.variables(1, upper=math.inf, cost=_PRICE_OF_EXCESS)
        model.constrain_many(1, (0, z, 1), (0, self._excess, -1), upper=float(self._most))
        return model


def _ranges(polymatroid: mt.Polymatroid, run: mt.Run) -> list[Range]:
    """The least and the most that each element holds in a base."""
    ranges = []
    for element in range(len(polymatroid.indexing)):
        run.check()
        others = polymatroid.rank_at(polymatroid.indexing.complement([element]))
        ranges.append((polymatroid.full_rank - others, polymatroid.rank_at([element])))
    return ranges


def _envelope(xs: Range, ys: Range) -> list[tuple[mt.Exact, mt.Exact, mt.Exact]]:
    """The planes that meet min(x, y) at the low or the high corner of a box, and the two others."""
    planes: list[tuple[mt.Exact, mt.Exact, mt.Exact]] = []
    for x, y in zip(xs, ys, strict=True):
        a = Fraction(min(xs[1], y) - min(xs[0], y)) / (xs[1] - xs[0] or 1)
        b = Fraction(min(x, ys[1]) - min(x, ys[0])) / (ys[1] - ys[0] or 1)
        planes.append((a, b, min(x, y) - a * x - b * y))
    return planes

"""The LP at a node of the search: min(x, y) replaced by planes that lie below it."""

import math
from fractions import Fraction

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_mip import Model
from matroidal_polymatroid_pair._problem import PolymatroidPair
from matroidal_polymatroid_pair._solvers.budget import Budget
from matroidal_polymatroid_pair._solvers.floats import bases_model, ranges
from matroidal_polymatroid_pair._solvers.pairs import Vector, plainest

Floats = NDArray[np.float64]

FREE, COUNTS_X, COUNTS_Y = range(3)
"""What a node says of an element: nothing yet, or which of its two amounts counts as overlap."""

_PRICE_OF_EXCESS = 1e4
_FINEST_SHARE = 10_000


@attrs.frozen(eq=False)
class Advice:
    """What floating point makes of a node. Nothing that is proved rests on it.

    Attributes:
        value: The LP's cost, as `Relaxation.rough` counts it.
        exceeds: Whether even the planes add up to more than the overlap allowed.
        lead: x − y.
        hidden: How much of each element's overlap the planes miss.
        share: The weight of each element's second plane in the LP's dual.
        price: The dual of the bound on the overlap, in the units of the costs.
        fits: Whether the true overlap seems to be within the bound.
    """

    value: float
    exceeds: bool
    lead: Floats
    hidden: Floats
    share: Floats
    price: mt.Exact
    fits: bool


class Relaxation:
    """A free element's overlap is bounded by the convex envelope of min on the box of its amounts.

    That envelope is the greater of two planes, each through three corners of the box.
    """

    def __init__(self, problem: PolymatroidPair, run: mt.Run) -> None:
        self._problem, self._most, self._run = problem, problem.most or 0, run
        box = ranges(problem, run)
        # Planes (a, b, c) for a·x + b·y + c: the envelope's two, then x, then y.
        planes = [[*_envelope(*each), (1, 0, 0), (0, 1, 0)] for each in box.transpose(2, 0, 1)]
        self._planes: Vector = np.array(planes, dtype=object).transpose(1, 2, 0)
        self._cost_unit = max(1, *(int(abs(cost.units).max()) for cost in problem.costs))
        self._model = self._formulate(box) if 1e-4 < box.max() < 1e12 else None

    def rough(self, cost: mt.Exact) -> float:
        """A cost in the units of the LP."""
        return float(cost / self._cost_unit)

    def advise(self, sides: mt.Positions) -> Advice | None:
        """Solve the LP of a node. None if floating point cannot."""
        if self._model is None:
            return None
        active = np.array([sides == FREE, sides == FREE, sides == COUNTS_X, sides == COUNTS_Y])
        self._model.set_bounds(self._gaps, np.where(active, 0, -math.inf).ravel(), math.inf)
        outcome = self._model.attempt(self._run)
        if outcome.values is None or outcome.duals is None:
            return None
        x, y = outcome.values[self._amounts]
        duals = np.maximum(outcome.duals[self._envelope_rows], 0)
        overlap, noise = np.minimum(x, y), 1e-7 * max(1, x.max(), y.max())
        return Advice(
            value=outcome.objective,
            exceeds=bool(outcome.values[self._excess[0]] > noise),
            lead=x - y,
            hidden=overlap - np.maximum(*(a * x + b * y + c for a, b, c in self._rough_planes[:2])),
            share=duals[1] / np.maximum(duals.sum(axis=0), 1e-12),
            price=Fraction(abs(outcome.duals[self._overlap_row])) * self._cost_unit,
            fits=bool(overlap.sum() <= float(self._most) + noise),
        )

    def surrogate(self, sides: mt.Positions, advice: Advice | None) -> Budget:
        """One constraint that holds throughout a node whatever the advice: a sum of its planes."""
        planes = self._planes[sides + (sides != FREE), :, np.arange(len(sides))].T
        if advice is not None:
            is_second = (sides == FREE) & (advice.share == 1)
            planes[:, is_second] = self._planes[1][:, is_second]
            for element in np.flatnonzero((sides == FREE) & (advice.share > 0) & ~is_second):
                share = Fraction(advice.share[element]).limit_denominator(_FINEST_SHARE)
                planes[:, element] += share * (self._planes[1, :, element] - planes[:, element])
        common = math.lcm(*(slope.denominator for slope in planes[:2].flat))
        whole = [[a.numerator * (common // a.denominator) for a in row] for row in planes[:2]]
        first, second = np.array(whole, dtype=object)
        return Budget(self._problem, (first, second), self._most - planes[2].sum(), common)

    def _formulate(self, box: Vector) -> Model:
        model, x, y = bases_model(self._problem, box, self._cost_unit)
        size, rows = len(x), np.arange(len(x))
        z = model.variables(size, lower=-math.inf, upper=math.inf)
        self._amounts, self._rough_planes = np.array([x, y]), self._planes.astype(float)
        self._envelope_rows = model.row_count + np.arange(2 * size).reshape(2, size)
        # A plane is switched off by letting its gap to z be negative.
        self._gaps = model.variables(4 * size, upper=math.inf)
        for (a, b, c), gap in zip(self._rough_planes, self._gaps.reshape(4, -1), strict=True):
            terms = (rows, z, 1), (rows, gap, -1), (rows, x, -a), (rows, y, -b)
            model.constrain_many(size, *terms, lower=c, upper=c)
        # An excess is dear but allowed, so that a node without a pair has duals too.
        self._excess = model.variables(1, upper=math.inf, cost=_PRICE_OF_EXCESS)
        self._overlap_row = model.row_count
        model.constrain_many(1, (0, z, 1), (0, self._excess, -1), upper=float(self._most))
        return model


def _envelope(xs: Vector, ys: Vector) -> list[tuple[mt.Exact, ...]]:
    """The planes that meet min(x, y) at the low or the high corner of a box, and the two others."""
    planes = []
    for x, y in zip(xs, ys, strict=True):
        a = Fraction(min(xs[1], y) - min(xs[0], y)) / (xs[1] - xs[0] or 1)
        b = Fraction(min(x, ys[1]) - min(x, ys[0])) / (ys[1] - ys[0] or 1)
        planes.append(tuple(map(plainest, (a, b, min(x, y) - a * x - b * y))))
    return planes

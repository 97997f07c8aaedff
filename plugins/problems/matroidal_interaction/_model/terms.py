"""The terms of an `interaction` in one unit, with each family in its own order."""

from functools import cached_property
from typing import TYPE_CHECKING, cast

import numpy as np

import matroidal as mt
from matroidal import fields
from matroidal_families import Cuts, Matchings, Paths, Subsets
from matroidal_interaction._model.couplings import Coupling, Dense, Diagonal, Factors
from matroidal_interaction._model.instance import Instance
from matroidal_interaction._read.fields import stacked

if TYPE_CHECKING:
    from matroidal_interaction._problem.interaction import Interaction


class Terms:
    """The two linear costs and the interaction of a problem, as integers.

    Attributes:
        scale: The unit in which all costs, and all products of factors, are integers.
        costs: The two cost vectors in that unit.
    """

    def __init__(self, problem: "Interaction") -> None:
        self._problem = problem
        pairs = problem.factors or ()
        of_a, self._scale_of_b = (
            mt.Scale.common(*(pair[n].scale for pair in pairs)) for n in (0, 1)
        )
        of_b = self._scale_of_b
        products = mt.Scale(of_a.denominator * of_b.denominator, of_a.decimal or of_b.decimal)
        vectors = [*problem.costs, *(problem.matrix or ()), *filter(None, [problem.diagonal])]
        self.scale = mt.Scale.common(products, *(vector.scale for vector in vectors))
        self.costs = [cost.rescaled(self.scale) for cost in problem.costs]

    @cached_property
    def twins(self) -> mt.Positions:
        """For each element of the first family, its position in the second."""
        first, second = (family.indexing for family in self._problem.families)
        if self._problem.diagonal is None or (first.is_positional and second.is_positional):
            return np.arange(len(first))
        return second.positions(first.labels)

    def row_sum(self, x: mt.PositionsLike) -> mt.Costs:
        """What each element of the second family pays for its pairs with x."""
        total = self._coupling.row_sum(x)
        if self._problem.diagonal is not None:
            total[self.twins] = total.copy()
        return mt.Costs(total, self.scale)

    def parts(self, x: mt.Positions, y: mt.Positions) -> tuple[int, int, int]:
        """The cost of x, the cost of y, and their interaction."""
        return self.costs[0].total(x), self.costs[1].total(y), self.row_sum(x).total(y)

    def instance(self) -> Instance:
        """The problem for a solver. With a `diagonal`, all is in the first family's order."""
        first, second = self._problem.families
        c, d = (cost.units for cost in self.costs)
        if self._problem.diagonal is not None and not np.array_equal(self.twins, np.arange(len(d))):
            if isinstance(second, Subsets | Paths | Cuts | Matchings):
                second = second.reordered(self.twins)
            else:
                second = cast(mt.FeasibleFamily, fields.require_same_ground(first, second))
            d = d[self.twins]
        return Instance((first, second), (c, d), self._coupling, self.scale)

    @cached_property
    def _coupling(self) -> Coupling:
        problem = self._problem
        m, n = map(len, problem.costs)
        if problem.diagonal is not None:
            return Diagonal(problem.diagonal.rescaled(self.scale).units)
        if problem.factors is None:
            return Dense(stacked(problem.matrix or (), n, self.scale))
        of_a = mt.Scale(self.scale.denominator // self._scale_of_b.denominator)
        a = stacked([pair[0] for pair in problem.factors], m, of_a)
        b = stacked([pair[1] for pair in problem.factors], n, self._scale_of_b)
        factors = Factors(a, b)
        return factors.holding(factors.most())

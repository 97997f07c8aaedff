"""A `base-pair` problem as one that asks for a large overlap."""

from typing import Self

import attrs
import numpy as np

import matroidal as mt
from matroidal_intersection import ExchangeGraph
from matroidal_recoverable._problem.base_pair import BasePair, BasePairSolution

Bases = tuple[mt.Positions, mt.Positions]


@attrs.frozen(eq=False)
class NormalForm:
    """Bases that must share at least `least` elements.

    X shares at most k elements with Y exactly when it shares at least r₁ − k with E ∖ Y. So where
    the overlap must fall, the problem is mirrored: the second matroid is dual, its cost negated.
    """

    problem: BasePair
    is_mirrored: bool
    matroids: tuple[mt.Matroid, mt.Matroid]
    costs: tuple[mt.Units, mt.Units]
    least: int

    @classmethod
    def of(cls, problem: BasePair, cheapest: Bases) -> Self:
        """The form for a problem with these minimum bases; the optimum is convex in the overlap."""
        (first, second), (c1, c2) = problem.matroids, (cost.units for cost in problem.costs)
        most = problem.overlap.most
        if most is not None and len(np.intersect1d(*cheapest)) > most:
            return cls(problem, True, (first, second.dual()), (c1, -c2), len(cheapest[0]) - most)
        return cls(problem, False, (first, second), (c1, c2), problem.overlap.least or 0)

    def mirror(self, bases: Bases) -> Bases:
        """Bases of the problem as bases of this form, and back."""
        x, y = bases
        return x, self.matroids[0].indexing.complement(y) if self.is_mirrored else y

    def solution(self, graph: ExchangeGraph, multiplier: int) -> BasePairSolution:
        """The problem's solution, from a plan of this form whose α is a proof."""
        alpha = mt.as_units(graph.alpha)
        if self.is_mirrored:
            alpha, multiplier = mt.as_units([a - multiplier for a in graph.alpha]), -multiplier
        indexing, bases = self.matroids[0].indexing, self.mirror(graph.bases())
        return BasePairSolution.proved(indexing, self.problem.costs, bases, multiplier, alpha)

    def infeasible(self, obstacle: mt.PositionsLike) -> BasePairSolution:
        """The problem's solution, from a set R with r₁(R) + r₂(E ∖ R) < `least` in this form."""
        subset = self.matroids[0].indexing.subset(obstacle)
        return BasePairSolution(status="infeasible", certificate={"subset": subset})

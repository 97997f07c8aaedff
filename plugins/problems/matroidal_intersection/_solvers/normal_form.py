"""An `intersection` problem as a weight to maximise, with no required elements."""

from typing import Any, Self

import attrs
import numpy as np

import matroidal as mt
from matroidal_intersection._problem import Intersection, IntersectionSolution


@attrs.frozen(eq=False)
class NormalForm:
    """The required elements are contracted in both matroids, and a cost is negated.

    Attributes:
        problem: The problem as given.
        free: For each element here, its position there.
        matroids: The two minors.
        weight: What to maximise, in the problem's units.
        size: How many elements to choose besides the required ones, or None.
    """

    problem: Intersection
    free: mt.Positions
    matroids: tuple[mt.Matroid, mt.Matroid]
    weight: mt.Units
    size: int | None

    @classmethod
    def of(cls, problem: Intersection) -> Self | None:
        """The normal form; None if the required elements alone rule out every set."""
        first, second = problem.matroids
        required = problem.required
        free = first.indexing.complement(required)
        size = None if problem.size is None else problem.size - len(required)
        units = problem.coefficients.units
        if len(required):
            are_common = first.is_independent_at(required) and second.is_independent_at(required)
            if not are_common or (size or 0) < 0:
                return None
            first = first.minor_at(free, required)
            second = second.minor_at(free, required)
            units = units[free]
        return cls(problem, free, (first, second), units if problem.maximizes else -units, size)

    def solution(
        self, chosen: mt.Positions, splitting: mt.Units, slack: int, subset: mt.Positions | None
    ) -> IntersectionSolution:
        """The problem's solution, from a set whose weight is within `slack` of the bound."""
        problem = self.problem
        vector = problem.coefficients
        indexing = problem.matroids[0].indexing
        sign = 1 if problem.maximizes else -1
        elements = np.union1d(problem.required, self.free[chosen])
        share = np.zeros(len(indexing), splitting.dtype)
        share[self.free] = sign * splitting
        certificate: dict[str, Any] = {
            "splitting": mt.Costs(mt.as_units(share), vector.scale).numbers()
        }
        if subset is not None:
            certificate["subset"] = indexing.subset(self.free[subset])
        value = vector.total(elements)
        return IntersectionSolution(
            status="feasible" if slack else "optimal",
            objective=vector.scale.objective(value),
            bound=vector.scale.objective(value + sign * slack),
            elements=indexing.subset(elements),
            certificate=certificate,
        )

    def infeasible(self, subset: mt.Positions) -> IntersectionSolution:
        """The problem's solution, from a set R with r₁(R) + r₂(E ∖ R) < `size` in this form."""
        labels = self.problem.matroids[0].indexing.subset(self.free[subset])
        return IntersectionSolution(status="infeasible", certificate={"subset": labels})

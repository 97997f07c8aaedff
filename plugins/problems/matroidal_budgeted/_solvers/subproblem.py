"""The problem on a minor of its matroid, and its exact Lagrangian relaxation."""

import math
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import attrs
import numpy as np

import matroidal as mt
from matroidal import toolkit
from matroidal_budgeted._limits import SparseRows
from matroidal_budgeted._multipliers import Multipliers
from matroidal_budgeted._problem import BudgetedBase
from matroidal_search import FREE, Bound, Fixed, all_free, minimum_base

if TYPE_CHECKING:
    from matroidal_budgeted._solvers.scaled import Scaled


class Lagrangian(NamedTuple):
    """The relaxation of a node under some multipliers λ, with the denominator q.

    Attributes:
        cost: q·(c + λA).
        base: A minimum base of the node under `cost`.
        bound: minbase(c + λA) − λ·b, with the cost of what is contracted.
    """

    multipliers: Multipliers
    cost: mt.Units
    base: mt.Positions
    bound: Bound


@attrs.frozen(eq=False, slots=False)
class Subproblem:
    """What is left to choose once some elements are fixed. Its methods take the minor's positions.

    Attributes:
        matroid: The minor.
        cost: The costs of its elements.
        rows: The rows that can still break, less what the contracted elements use.
        row_numbers: The numbers of those rows in the problem, in increasing order.
        elements: The positions of the minor's elements in the problem.
        contracted: The positions in the problem of the elements that every plan holds.
        constant: What those cost.
    """

    matroid: mt.Matroid
    cost: mt.Units
    rows: SparseRows
    row_numbers: mt.Positions
    elements: mt.Positions
    contracted: mt.Positions
    constant: int

    @classmethod
    def of(cls, problem: BudgetedBase) -> "Subproblem":
        """The whole problem, with nothing fixed."""
        matrix = problem.rows.matrix
        numbers = np.flatnonzero(matrix.can_break)
        everything = np.arange(matrix.size)
        rows = matrix.only(numbers)
        return cls(
            problem.matroid, problem.cost.units, rows, numbers, everything, everything[:0], 0
        )

    def __len__(self) -> int:
        return len(self.elements)

    @cached_property
    def scaled(self) -> "Scaled":
        """The same in floating point."""
        from matroidal_budgeted._solvers.scaled import Scaled

        return Scaled(self.cost, self.rows, self.matroid.full_rank)

    def restricted(self, fixed: Fixed) -> "Subproblem":
        """The subproblem on the free elements of a node that has a base."""
        kept = np.flatnonzero(fixed == FREE)
        taken = np.flatnonzero(fixed == 1)
        rows = self.rows.minor(kept, taken)
        live = np.flatnonzero(rows.can_break)
        return Subproblem(
            matroid=self.matroid.minor_at(kept, taken),
            cost=mt.as_units(self.cost[kept]),
            rows=rows.only(live),
            row_numbers=self.row_numbers[live],
            elements=self.elements[kept],
            contracted=self.lifted(taken),
            constant=self.value(taken),
        )

    def lifted(self, base: mt.Positions) -> mt.Positions:
        """A base of the minor as one of the problem."""
        return np.concatenate([self.contracted, self.elements[base]])

    def value(self, base: mt.Positions) -> int:
        """What the lifted base costs."""
        return self.constant + int(self.cost[base].sum())

    def is_feasible(self, base: mt.Positions) -> bool:
        """Whether the lifted base keeps to the limits."""
        return not (self.rows.excess(base) > 0).any()

    def multipliers(self, numerators: mt.Units, denominator: int) -> Multipliers:
        """Multipliers from a numerator for each of `rows`."""
        priced = np.flatnonzero(numerators)
        return Multipliers(self.row_numbers[priced], numerators[priced], denominator)

    def relaxed(
        self, numerators: mt.Units, denominator: int, fixed: Fixed | None = None
    ) -> Lagrangian:
        """The Lagrangian relaxation of a node that has a base, by one greedy run."""
        cost = mt.as_units(toolkit.multiply(self.cost, denominator) + self.rows.priced(numerators))
        base = self.minimum_base(cost, fixed)
        least = int(cost[base].sum()) - self.rows.allowance(numerators)
        bound: Bound = math.inf if least > 0 else -math.inf
        if denominator:
            bound = self.constant + Fraction(least, denominator)
        return Lagrangian(self.multipliers(numerators, denominator), cost, base, bound)

    def unpriced(self, fixed: Fixed | None = None) -> Lagrangian:
        """The relaxation that ignores the limits."""
        base = self.minimum_base(self.cost, fixed)
        return Lagrangian(Multipliers.none(), self.cost, base, self.value(base))

    def minimum_base(self, cost: mt.Units, fixed: Fixed | None = None) -> mt.Positions:
        """A minimum base of a node that has a base."""
        base = minimum_base(self.matroid, cost, all_free(len(self)) if fixed is None else fixed)
        if base is None:
            owner = type(self.matroid).__name__
            raise mt.OracleError.no_matroid(f"{owner} lacks a base that the axioms promise")
        return base

"""The solvers of `linearization`."""

import numpy as np

import matroidal as mt
from matroidal_families import Matchings, Subsets
from matroidal_interaction._model.instance import Instance
from matroidal_interaction._model.linearity import Refutation, Vectors, decide, from_hulls
from matroidal_interaction._problem.linearization import Linearization, LinearizationSolution
from matroidal_interaction._solvers.search import present


class ClosedForm(mt.Solver[Linearization]):
    """Test the theorems' identities among a few entries of the matrix.

    For bases and assignments these say that exchanging one element, or turning two or three rows,
    on both sides at once changes nothing. Against `subsets`, every row must be constant.
    Source: Lendl's thesis, Theorems 4.21, for any matroid, and 4.22.
    Complexity: O(mn) and one pass over the circuits of a base; or 2m minimisations.
    """

    name = "closed-form"
    problem = Linearization

    def objection(self, problem: Linearization) -> str | None:
        families = problem.families
        if any(isinstance(each, Subsets) for each in families) or all(map(_is_known, families)):
            return None
        return "it needs subsets on one side, or on both the bases of a matroid or assignments"

    def priority(self, problem: Linearization) -> float:
        return 20

    def solve(self, problem: Linearization, run: mt.Run) -> LinearizationSolution:
        instance = problem.instance
        if all(map(_is_known, problem.families)):
            return LinearizationSolution.of(instance, from_hulls(instance, run))
        instance = instance if isinstance(problem.families[0], Subsets) else instance.swapped
        return LinearizationSolution.of(instance, _constant_rows(instance, run))


class AffineHull(mt.Solver[Linearization]):
    """Find members that span each family's affine hull, and test the matrix on their differences.

    A family that knows no such members has them found by its minimiser, and is never listed.
    Source: Edmonds, Lovász and Pulleyblank, "Brick decompositions and the matching rank of graphs",
    for the hull; Lendl's thesis, Section 4.5.
    Complexity: at most 2(m + n) minimisations, and O(m³ + n³) operations on integers.
    """

    name = "affine-hull"
    problem = Linearization

    def solve(self, problem: Linearization, run: mt.Run) -> LinearizationSolution:
        return LinearizationSolution.of(problem.instance, decide(problem.instance, run))


def _is_known(family: mt.FeasibleFamily) -> bool:
    is_assignment = isinstance(family, Matchings) and family.spanning_members() is not None
    return is_assignment or isinstance(family, Subsets | mt.Matroid)


def _constant_rows(instance: Instance, run: mt.Run) -> Vectors | Refutation:
    family = instance.families[1]
    if (y := family.minimize_within(instance.d, run)) is None:
        return Vectors(instance.c, instance.d)
    for i in range(len(instance.c)):
        run.report("testing rows", i, len(instance.c))
        row = mt.as_units(instance.coupling.row_sum([i]))
        for cost in row, -row:
            other = present(family.minimize_within(cost, run), family)
            if row[other].sum() != row[y].sum():
                return Refutation((np.array([], dtype=np.int64), np.array([i])), (y, other))
    return Vectors(instance.swapped.coupling.row_sum(y), instance.d)

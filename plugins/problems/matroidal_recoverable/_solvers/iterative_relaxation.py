"""The solver `iterative-relaxation`."""

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_mip import Model
from matroidal_recoverable._problem.recoverable import Recoverable, RecoverableSolution
from matroidal_recoverable._solvers.floating import FloatingSolve
from matroidal_recoverable._solvers.normal_form import Bases

_INTEGRALITY = 1e-6


class IterativeRelaxation(mt.Solver[Recoverable]):
    """Take a vertex of the LP, delete its zeros, contract its ones, and repeat; in floating point.

    The rank inequalities are separated. The plan is `optimal` only once it is proved in exact
    arithmetic.

    Source: Hradovich, Kasperski and Zieliński, "The robust recoverable spanning tree problem with
    interval costs is polynomially solvable", Algorithms 1 and 2; by Lemmas 3 and 7 every vertex
    has a one. In fact the LP is that of a matroid intersection, so its vertices are integer, and
    there is a second round only where the LP solver returns a point that is no vertex.
    Complexity: at most 2r linear programs, each solved by cutting planes.
    """

    name = "iterative-relaxation"
    problem = Recoverable

    def priority(self, problem: Recoverable) -> float:
        return -10

    def solve(self, problem: Recoverable, run: mt.Run) -> RecoverableSolution:
        exactly = FloatingSolve(problem, run)
        model = Model()
        x, y = (_fractional_base(model, problem.matroid, cost) for cost in exactly.costs())
        z = exactly.share(model, x, y)
        return exactly.verdict(_round(model, np.array([x, y, z]), problem.matroid.full_rank, run))


def _round(model: Model, variables: mt.Positions, rank: int, run: mt.Run) -> Bases | None:
    """The paper's loop, on the rows x, y and z. None if the clock or rounding errors end it.

    To delete an element is to fix its variable at 0, and to contract it is to fix it at 1. A z
    that is fixed at 1 has left E_Z and taken one off L.
    """
    taken = np.zeros(variables.shape, dtype=bool)
    while (before := int(taken[:2].sum())) < 2 * rank:
        run.report("rounding", before, 2 * rank)
        vertex = model.attempt(run).values
        if vertex is None:
            return None
        is_kept = vertex[variables] > _INTEGRALITY
        taken[:2] = vertex[variables[:2]] > 1 - _INTEGRALITY
        taken[2] = taken[0] & taken[1] & is_kept[2]
        if taken[:2].sum() == before:
            return None
        model.set_bounds(variables.ravel(), taken.ravel(), is_kept.ravel())
    return np.flatnonzero(taken[0]), np.flatnonzero(taken[1])


def _fractional_base(model: Model, matroid: mt.Matroid, cost: NDArray[np.float64]) -> mt.Positions:
    """Variables in the base polytope, with no others beside them, so that a vertex is its own."""
    base = model.variables(len(cost), cost=cost)
    model.constrain(base, lower=matroid.full_rank, upper=matroid.full_rank)

    def separate(values: NDArray[np.float64]) -> None:
        for subset in matroid.violated_at(values[base]):
            model.constrain(base[subset], upper=matroid.rank_at(subset))

    model.add_separator(separate)
    return base

"""What the solvers `tree` on two bases share."""

from abc import abstractmethod
from typing import Any, TypeVar

import matroidal as mt
from matroidal_trees._kernels.graph import Representation
from matroidal_trees._primal_dual.question import Iterate, PairProblem, TooWide
from matroidal_trees._solvers.representing import OBJECTION, represent_both
from matroidal_uniform import UniformMatroid

Question = TypeVar("Question", bound=mt.Problem[Any])

GENERAL = "primal-dual"
"""The solver for any matroid and any numbers, which takes over if refinement gives up."""

_WORTH_LOADING = 1500
"""Below so many elements, the general solver is done well before numba would have loaded."""


class CompiledSolver(mt.Solver[Question]):
    """A solver that states its problem as a `PairProblem`."""

    name = "tree"

    @abstractmethod
    def _matroids(self, problem: Question) -> tuple[mt.Matroid, mt.Matroid]:
        """The matroid of each of the two bases."""

    @abstractmethod
    def _solve(self, problem: Question, run: mt.Run) -> mt.Solution:
        """Solve, by way of `optimum`."""

    def objection(self, problem: Question) -> str | None:
        return objection(self._matroids(problem))

    def priority(self, problem: Question) -> float:
        return priority(self._matroids(problem))

    def solve(self, problem: Question, run: mt.Run) -> mt.Solution:
        try:
            return self._solve(problem, run)
        except TooWide:
            solution: mt.Solution = run.solve(problem, GENERAL)
            return solution

    def _represented(self, problem: Question) -> tuple[Representation, Representation]:
        matroids = represent_both(self._matroids(problem))
        assert matroids is not None
        return matroids


def objection(matroids: tuple[mt.Matroid, mt.Matroid]) -> str | None:
    """Why the method does not apply to two matroids; None if it does."""
    return OBJECTION if represent_both(matroids) is None else None


def priority(matroids: tuple[mt.Matroid, mt.Matroid]) -> float:
    """Above the general solvers where loading numba repays itself, and else just below them."""
    is_selection = all(isinstance(matroid, UniformMatroid) for matroid in matroids)
    return 100 if len(matroids[0].indexing) >= _WORTH_LOADING and not is_selection else -0.5


def optimum(pair: PairProblem, run: mt.Run) -> Iterate:
    """`exact_optimum`, which loads numba."""
    from matroidal_trees._exact.refinement import exact_optimum

    return exact_optimum(pair, run)

"""What the solvers `tree` on two bases share."""

from abc import abstractmethod
from typing import Any, TypeVar

import matroidal as mt
from matroidal_trees._kernels.graph import Representation
from matroidal_trees._primal_dual.question import Iterate, PairProblem, TooWide
from matroidal_trees._solvers.representing import OBJECTION, represent, represent_both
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
        matroids = {id(matroid): matroid for matroid in self._matroids(problem)}
        return None if all(map(represent, matroids.values())) else OBJECTION

    def priority(self, problem: Question) -> float:
        matroids = self._matroids(problem)
        is_selection = all(isinstance(matroid, UniformMatroid) for matroid in matroids)
        return 100 if len(matroids[0].indexing) >= _WORTH_LOADING and not is_selection else -0.5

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


def optimum(pair: PairProblem, run: mt.Run) -> Iterate:
    """`exact_optimum`, which loads numba."""
    from matroidal_trees._exact.refinement import exact_optimum

    return exact_optimum(pair, run)

"""The solver `diagonal-free`."""

from typing import cast

import numpy as np

import matroidal as mt
from matroidal_families import Subsets
from matroidal_interaction._model.linearity import Vectors
from matroidal_interaction._problem.interaction import Interaction, InteractionSolution

NOT_DIAGONAL = "the interaction is not diagonal"


class DiagonalFree(mt.Solver[Interaction]):
    """With one side free, each element of it answers its own twin, which leaves a linear problem.

    Source: Lendl's thesis, Theorem 4.8 and Corollary 4.9.
    Complexity: O(n) and one minimisation over the other family.
    """

    name = "diagonal-free"
    problem = Interaction
    proves = True

    def objection(self, problem: Interaction) -> str | None:
        if not any(isinstance(family, Subsets) for family in problem.families):
            return "neither family is subsets"
        return NOT_DIAGONAL if problem.instance.diagonal is None else None

    def priority(self, problem: Interaction) -> float:
        return 50

    def solve(self, problem: Interaction, run: mt.Run) -> InteractionSolution:
        instance = problem.instance
        instance = instance if isinstance(problem.families[1], Subsets) else instance.swapped
        a = cast(mt.Units, instance.diagonal)
        c = instance.c
        d = instance.d
        rise = np.minimum(d + a, 0) - np.minimum(d, 0)
        if (x := instance.families[0].minimize_within(mt.as_units(c + rise), run)) is None:
            return InteractionSolution(status="infeasible")
        y = np.flatnonzero(instance.cost_against(x) < 0)
        return InteractionSolution.of(instance, x, y, "diagonal", prices=Vectors(rise, -d))

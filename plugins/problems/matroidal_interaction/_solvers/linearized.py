"""The solver `linearized`."""

from typing import cast

import matroidal as mt
from matroidal_interaction._model.linearity import Refutation, Vectors
from matroidal_interaction._problem.interaction import Interaction, InteractionSolution


class Linearized(mt.Solver[Interaction]):
    """Replace the interaction by linear costs that equal it, and solve the two sides apart.

    Source: Lendl's thesis, Section 4.5.
    Complexity: that of `linearization`, and one minimisation over each family.
    """

    name = "linearized"
    problem = Interaction
    proves = True

    def objection(self, problem: Interaction) -> str | None:
        if problem.linearity is None:
            return "a few seconds did not show it linearizable, though `linearization` still may"
        return "it is not linearizable" if isinstance(problem.linearity, Refutation) else None

    def priority(self, problem: Interaction) -> float:
        return 40

    def solve(self, problem: Interaction, run: mt.Run) -> InteractionSolution:
        instance = problem.instance
        vectors = cast(Vectors, problem.linearity)
        x, y = (
            family.minimize_within(mt.as_units(vectors.divisor * cost.astype(object) + added), run)
            for family, cost, added in zip(
                instance.families, (instance.c, instance.d), (vectors.a, vectors.b), strict=True
            )
        )
        if x is None or y is None:
            return InteractionSolution(status="infeasible")
        return InteractionSolution.of(instance, x, y, "linearizable", prices=vectors)

"""The solver `mip`."""

import matroidal as mt
from matroidal_graphic import GraphicMatroid
from matroidal_mip import Model
from matroidal_recoverable._problem.recoverable import Recoverable, RecoverableSolution
from matroidal_recoverable._solvers.floating import FloatingSolve


class Mip(mt.Solver[Recoverable]):
    """The compact flow model of two spanning trees as a MIP: a baseline, in floating point.

    Each tree is directed away from a root, with one arc into every other vertex, and carries one
    unit of flow to each. Subtour cuts tighten the relaxation first. The plan is `optimal` only once
    it is proved in exact arithmetic.

    Source: Magnanti and Wolsey, "Optimal trees", for the single-commodity flow formulation.
    Complexity: branch and bound on O(m) variables and rows; exponential at worst.
    """

    name = "mip"
    problem = Recoverable

    def objection(self, problem: Recoverable) -> str | None:
        return None if isinstance(problem.matroid, GraphicMatroid) else "it needs a graphic matroid"

    def priority(self, problem: Recoverable) -> float:
        return -20

    def solve(self, problem: Recoverable, run: mt.Run) -> RecoverableSolution:
        exactly = FloatingSolve(problem, run)
        model = Model()
        x, y = (model.members(problem.matroid, cost=cost) for cost in exactly.costs())
        exactly.share(model, x, y)
        outcome = model.attempt(run)
        found = None if outcome.values is None else (outcome.chosen(x), outcome.chosen(y))
        return exactly.verdict(found)

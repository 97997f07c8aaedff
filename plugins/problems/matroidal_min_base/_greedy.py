"""The solver `greedy`."""

import matroidal as mt
from matroidal_min_base._problem import MinBase, MinBaseSolution


class Greedy(mt.Solver[MinBase]):
    """Take the elements by increasing cost, and keep each that stays independent.

    Source: Edmonds, "Matroids and the greedy algorithm"; the Rado–Edmonds theorem.
    Complexity: O(m log m) and m independence tests.
    """

    name = "greedy"
    problem = MinBase

    def solve(self, problem: MinBase, run: mt.Run) -> MinBaseSolution:
        base = problem.matroid.minimize_at(problem.cost.units)
        return MinBaseSolution(
            status="optimal",
            objective=problem.cost.scale.objective(problem.cost.total(base)),
            base=problem.matroid.indexing.subset(base),
        )

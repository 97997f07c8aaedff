"""The best pair of a search that lowers the overlap."""

from fractions import Fraction

import matroidal as mt
from matroidal_polymatroid_pair._problem import PolymatroidPair, PolymatroidPairSolution
from matroidal_polymatroid_pair._solvers.knapsack import Knapsack
from matroidal_polymatroid_pair._solvers.pairs import VectorPair, rank_grid, solution_of
from matroidal_search import Incumbent


class PairIncumbent(Incumbent[VectorPair]):
    """The cheapest pair so far whose overlap is within the bound, in the units of the costs."""

    def __init__(self, problem: PolymatroidPair, run: mt.Run) -> None:
        grid = rank_grid(problem)
        step = None if grid is None else Fraction(1, grid)
        super().__init__(run, problem.costs[0].scale.objective, step=step, stage="branching")
        self._problem = problem
        self.prove(VectorPair.cheapest(problem).cost(problem))

    def improve_from(self, pair: VectorPair | None, run: mt.Run) -> None:
        """Offer a pair, and while that helps the best one that counts the same smaller amounts."""
        while pair is not None and self.offer(pair, pair.cost(self._problem)):
            pair = Knapsack.counting(self._problem, pair.x < pair.y).cheapest(run)

    def solution(self) -> PolymatroidPairSolution:
        """What the search has reached."""
        bound = self.fields()["bound"]
        return solution_of(self._problem, self.plan, is_proved=self.is_settled, bound=bound)

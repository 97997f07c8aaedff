"""The solver `branch-and-cut`."""

import matroidal as mt
from matroidal_polymatroid_pair._problem import PolymatroidPair, PolymatroidPairSolution
from matroidal_polymatroid_pair._solvers.pairs import (
    NOTHING_TO_LOWER,
    must_lower,
    require_normalized,
    solution_of,
)

_SECONDS_FOR_LAST_BOUND = 0.2


class BranchAndCut(mt.Solver[PolymatroidPair]):
    """Lower the overlap by branching on which of its two amounts each element counts.

    HiGHS solves the relaxations, with rank inequalities as cuts, but only to steer: every bound
    and every pair is worked out again by the greedy algorithm in exact arithmetic.

    Source: Lendl's thesis, 6.2.4.2, shows that the problem is NP-hard.
    Complexity: up to 2ⁿ⁺¹ nodes, each one LP.
    """

    name = "branch-and-cut"
    problem = PolymatroidPair

    def objection(self, problem: PolymatroidPair) -> str | None:
        return None if must_lower(problem) else NOTHING_TO_LOWER

    def solve(self, problem: PolymatroidPair, run: mt.Run) -> PolymatroidPairSolution:
        from matroidal_polymatroid_pair._solvers.search import Search

        require_normalized(problem)
        search = Search(problem, run)
        try:
            search.finish()
        except mt.Stopped:
            bound = problem.costs[0].scale.objective(search.bound(mt.Run(_SECONDS_FOR_LAST_BOUND)))
            return solution_of(problem, search.best, is_proved=False, bound=bound)
        return solution_of(problem, search.best, is_proved=True)

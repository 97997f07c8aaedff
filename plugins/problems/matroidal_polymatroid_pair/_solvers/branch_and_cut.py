"""The solver `branch-and-cut`."""

import contextlib

import matroidal as mt
from matroidal_polymatroid_pair._problem import PolymatroidPair, PolymatroidPairSolution
from matroidal_polymatroid_pair._solvers.pairs import (
    NOTHING_TO_LOWER,
    must_lower,
    require_zero_on_empty,
)


class BranchAndCut(mt.Solver[PolymatroidPair]):
    """Lower the overlap by branching on which of its two amounts each element counts.

    An LP with rank inequalities as cuts solves the relaxations, but only to steer: every
    bound and every pair is worked out again by the greedy algorithm in exact arithmetic.

    Source: Lendl's thesis, 6.2.4.2, shows that the problem is NP-hard.
    Complexity: up to 2ⁿ⁺¹ nodes, each one LP.
    """

    name = "branch-and-cut"
    problem = PolymatroidPair

    def objection(self, problem: PolymatroidPair) -> str | None:
        return None if must_lower(problem) else NOTHING_TO_LOWER

    def solve(self, problem: PolymatroidPair, run: mt.Run) -> PolymatroidPairSolution:
        from matroidal_polymatroid_pair._solvers.incumbent import PairIncumbent
        from matroidal_polymatroid_pair._solvers.search import OverlapSearch

        require_zero_on_empty(problem)
        run.check()
        incumbent = PairIncumbent(problem, run)
        with contextlib.suppress(mt.Stopped):
            OverlapSearch(problem, incumbent, run).explore()
        return incumbent.solution()

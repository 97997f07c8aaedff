"""The solver `mip`."""

import contextlib
import math

import matroidal as mt
from matroidal_polymatroid_pair._problem import PolymatroidPair, PolymatroidPairSolution
from matroidal_polymatroid_pair._solvers.pairs import (
    NOTHING_TO_LOWER,
    must_lower,
    rank_grid,
    require_zero_on_empty,
)

# Past these, a back end's tolerances come near to one step of the grid.
_FINEST_GRID = 10**3
_MOST_STEPS = 10**6
_LARGEST_OBJECTIVE = 10**9
_LARGEST_TRUSTED_OBJECTIVE = 10**8


class Mip(mt.Solver[PolymatroidPair]):
    """Lower the overlap by a MIP, whose back end's own cuts often beat `branch-and-cut`.

    A 0/1 variable says which of its two amounts an element counts. The pair and its cost are
    worked out exactly for the choice made. The back end's bound counts only if all ranks are known
    to lie on a coarse grid. Otherwise, as on an oracle, the exact search has to confirm the pair.

    Source: Lendl's thesis, 6.2.4.2, shows that the problem is NP-hard.
    Complexity: exponential.
    """

    name = "mip"
    problem = PolymatroidPair

    def objection(self, problem: PolymatroidPair) -> str | None:
        from matroidal_polymatroid_pair._solvers.floats import ranges

        if not must_lower(problem):
            return NOTHING_TO_LOWER
        amounts = problem.most or 0, *ranges(problem, mt.Run()).flat
        grid = math.lcm(*(amount.denominator for amount in amounts))
        if not _fits_floats(problem, grid, _LARGEST_OBJECTIVE):
            return "the ranks and costs have too many digits for floating point"
        return None

    def priority(self, problem: PolymatroidPair) -> float:
        return -10

    def solve(self, problem: PolymatroidPair, run: mt.Run) -> PolymatroidPairSolution:
        from matroidal_polymatroid_pair._solvers.choice_model import ChoiceModel
        from matroidal_polymatroid_pair._solvers.incumbent import PairIncumbent
        from matroidal_polymatroid_pair._solvers.search import OverlapSearch

        require_zero_on_empty(problem)
        run.check()
        incumbent = PairIncumbent(problem, run)
        grid = rank_grid(problem)
        if grid is not None and not _fits_floats(problem, grid, _LARGEST_TRUSTED_OBJECTIVE):
            grid = None
        with contextlib.suppress(mt.Stopped):
            ChoiceModel(problem, incumbent, grid, run).solve()
            if not incumbent.is_settled:
                OverlapSearch(problem, incumbent, run).explore()
        return incumbent.solution()


def _fits_floats(problem: PolymatroidPair, grid: int, largest_objective: int) -> bool:
    """Whether amounts and costs are short enough, when amounts are counted in steps of 1/grid."""
    steps = grid * max(each.full_rank for each in problem.polymatroids)
    largest_cost = max(mt.toolkit.magnitude(cost.units) for cost in problem.costs)
    return (
        grid <= _FINEST_GRID and steps <= _MOST_STEPS and steps * largest_cost <= largest_objective
    )

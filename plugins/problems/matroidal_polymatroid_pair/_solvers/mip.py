"""The solver `mip`."""

import math
from fractions import Fraction

import numpy as np

import matroidal as mt
from matroidal_polymatroid_pair._problem import PolymatroidPair, PolymatroidPairSolution
from matroidal_polymatroid_pair._solvers.pairs import (
    NOTHING_TO_LOWER,
    Pair,
    Vector,
    must_lower,
    require_normalized,
    solution_of,
)

_FINEST_GRID = 10**3
_MOST_STEPS = 10**6
_LARGEST_OBJECTIVE = 10**9
_NOISE = 1e-6


class Mip(mt.Solver[PolymatroidPair]):
    """Lower the overlap by a MIP on HiGHS, whose own cuts often beat `branch-and-cut`.

    A 0/1 variable says which of its two amounts an element counts. The proof of optimality is
    floating point; the pair and its cost are worked out again exactly for the choice made.

    Source: Lendl's thesis, 6.2.4.2, shows that the problem is NP-hard.
    Complexity: exponential.
    """

    name = "mip"
    problem = PolymatroidPair

    def objection(self, problem: PolymatroidPair) -> str | None:
        from matroidal_polymatroid_pair._solvers.floats import ranges

        if not must_lower(problem):
            return NOTHING_TO_LOWER
        grid = _grid(problem, ranges(problem, mt.Run()))
        steps = grid * max(each.full_rank for each in problem.polymatroids)
        dearest = max(int(abs(cost.units).max()) for cost in problem.costs)
        if grid > _FINEST_GRID or steps > _MOST_STEPS or steps * dearest > _LARGEST_OBJECTIVE:
            return "the ranks and costs have too many digits for floating point"
        return None

    def priority(self, problem: PolymatroidPair) -> float:
        return -10

    def solve(self, problem: PolymatroidPair, run: mt.Run) -> PolymatroidPairSolution:
        from matroidal_polymatroid_pair._solvers.budget import Budget
        from matroidal_polymatroid_pair._solvers.floats import bases_model, ranges

        require_normalized(problem)
        box, shown = ranges(problem, run), problem.costs[0].scale.objective
        model, x, y = bases_model(problem, box, cost_unit=1)
        size, rows, grid = len(x), np.arange(len(x)), _grid(problem, box)
        z, counts_x = model.variables(size, upper=math.inf), model.variables(size, integer=True)
        x_lead, y_lead = (np.maximum(box[n, 1] - box[1 - n, 0], 0).astype(float) for n in (0, 1))
        model.constrain_many(
            size, (rows, x, 1), (rows, z, -1), (rows, counts_x, x_lead), upper=x_lead
        )
        model.constrain_many(size, (rows, y, 1), (rows, z, -1), (rows, counts_x, -y_lead), upper=0)
        model.constrain(z, upper=float(problem.most or 0))

        cheapest = Pair.cheapest(problem)
        best = Budget.counting(problem, cheapest.x < cheapest.y).cheapest(run)
        bound: mt.Exact = cheapest.cost(problem)
        while best is None or best.cost(problem) > bound:
            run.report(
                "branching", objective=best and shown(best.cost(problem)), bound=shown(bound)
            )
            outcome = model.solve(run)
            if outcome.status == "infeasible":
                break
            if math.isfinite(rough := outcome.bound + _NOISE):
                bound = max(bound, Fraction(math.floor(rough * grid), grid))
            if outcome.values is not None:
                chosen = outcome.values[counts_x] > 0.5
                found = [best, Budget.counting(problem, chosen).cheapest(mt.Run())]
                best = min(filter(None, found), key=lambda pair: pair.cost(problem), default=None)
                # In case the tolerances have flattered this choice, it is not to be made again.
                model.constrain(counts_x, np.where(chosen, 1, -1), upper=chosen.sum() - 1)
            if best is not None and best.cost(problem) <= rough:
                break
            if outcome.status != "optimal":
                return solution_of(problem, best, is_proved=False, bound=shown(bound))
        return solution_of(problem, best, is_proved=True)


def _grid(problem: PolymatroidPair, box: Vector) -> int:
    """The common denominator of the overlap and of the ranks at hand."""
    return math.lcm((problem.most or 0).denominator, *(rank.denominator for rank in box.flat))

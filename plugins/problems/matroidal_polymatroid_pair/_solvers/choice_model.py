"""The MIP that chooses which of its two amounts each element counts as overlap."""

import math
from fractions import Fraction

import numpy as np

import matroidal as mt
from matroidal_mip import Model, Outcome
from matroidal_polymatroid_pair._problem import PolymatroidPair
from matroidal_polymatroid_pair._solvers.floats import bases_model, ranges
from matroidal_polymatroid_pair._solvers.incumbent import PairIncumbent
from matroidal_polymatroid_pair._solvers.knapsack import Knapsack
from matroidal_polymatroid_pair._solvers.pairs import VectorPair


class ChoiceModel:
    """A MIP that hands its pairs, and its bounds if they can be trusted, to an incumbent.

    Args:
        problem: The problem.
        incumbent: Gets the results.
        grid: A small common denominator of all ranks, to which bounds are rounded. With None the
            bounds are not used, since floats cannot tell nearly equal costs apart.
        run: The clock.
    """

    def __init__(
        self, problem: PolymatroidPair, incumbent: PairIncumbent, grid: int | None, run: mt.Run
    ) -> None:
        self._problem = problem
        self._incumbent = incumbent
        self._grid = grid
        self._run = run
        self._model, self._counts_x = _formulate(problem, run)

    def solve(self) -> None:
        """Solve once. Where tolerances flatter a choice, the incumbent is left unsettled."""
        cheapest = VectorPair.cheapest(self._problem)
        start = Knapsack.counting(self._problem, cheapest.x < cheapest.y).cheapest(self._run)
        self._incumbent.improve_from(start, self._run)
        if not self._incumbent.is_settled:
            self._learn(self._model.attempt(self._run, progress=self._learn))

    def _learn(self, outcome: Outcome) -> None:
        incumbent = self._incumbent
        value = incumbent.value
        if outcome.values is not None and (value is None or outcome.objective < value):
            knapsack = Knapsack.counting(self._problem, outcome.values[self._counts_x] > 0.5)
            incumbent.improve_from(knapsack.cheapest(mt.Run()), mt.Run())
        if self._grid is None:
            return
        if outcome.status == "infeasible" and incumbent.plan is None:
            incumbent.close()
        elif math.isfinite(outcome.bound):
            bound = Fraction(round(outcome.bound * self._grid), self._grid)
            # A bound above an exact pair's cost shows that the back end has gone wrong.
            if bound <= incumbent.cutoff:
                incumbent.prove(bound)


def _formulate(problem: PolymatroidPair, run: mt.Run) -> tuple[Model, mt.Positions]:
    """The model, and its variables that are 1 where x counts."""
    box = ranges(problem, run)
    model, x, y = bases_model(problem, box, cost_unit=1)
    size = len(x)
    rows = np.arange(size)
    counted = model.variables(size, upper=math.inf)
    counts_x = model.variables(size, integer=True)
    # The amount that does not count may exceed the other by as much as it can ever lead.
    x_lead, y_lead = (np.maximum(box[n, 1] - box[1 - n, 0], 0).astype(float) for n in (0, 1))
    beyond = rows, counted, -1
    model.constrain_many(size, (rows, x, 1), beyond, (rows, counts_x, x_lead), upper=x_lead)
    model.constrain_many(size, (rows, y, 1), beyond, (rows, counts_x, -y_lead), upper=0)
    model.constrain(counted, upper=float(problem.most or 0))
    return model, counts_x

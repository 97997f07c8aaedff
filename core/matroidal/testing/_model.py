"""A small dense `LinearModel` on scipy, so that a formulation is checked apart from any plugin."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from matroidal._base.indexing import Positions
from matroidal._structures.family import FeasibleFamily
from matroidal._structures.polymatroid import Polymatroid


def minimum(
    structure: FeasibleFamily | Polymatroid, cost: Positions, integer: bool
) -> float | None:
    """The least cost in a structure's own formulation, or None if that has no solution."""
    model = _DenseModel()
    upper = 1 if isinstance(structure, FeasibleFamily) else math.inf
    structure.formulate(model, model.variables(len(cost), upper=upper, cost=cost, integer=integer))
    return model.solve()


class _DenseModel:
    def __init__(self) -> None:
        self._columns = np.zeros((4, 0))
        self._rows: list[tuple[NDArray[np.float64], Any, Any]] = []
        self._separators: list[Callable[[NDArray[np.float64]], None]] = []

    def variables(
        self,
        count: int,
        *,
        lower: ArrayLike = 0,
        upper: ArrayLike = 1,
        cost: ArrayLike = 0,
        integer: bool = False,
    ) -> Positions:
        added = [np.broadcast_to(each, count) for each in (lower, upper, cost, integer)]
        self._columns = np.hstack([self._columns, np.array(added, dtype=float)])
        return np.arange(self._columns.shape[1] - count, self._columns.shape[1])

    def are_integer(self, variables: ArrayLike) -> bool:
        return bool(self._columns[3, np.asarray(variables, dtype=int)].all())

    def constrain(self, variables: ArrayLike, coefficients: ArrayLike = 1, **bounds: float) -> None:
        self.constrain_many(1, (0, variables, coefficients), **bounds)

    def constrain_many(
        self,
        count: int,
        *terms: tuple[ArrayLike, ArrayLike, ArrayLike],
        lower: ArrayLike = -math.inf,
        upper: ArrayLike = math.inf,
    ) -> None:
        block = np.zeros((count, self._columns.shape[1]))
        for rows, variables, values in (np.broadcast_arrays(*term) for term in terms):
            np.add.at(block, (rows.astype(int), variables.astype(int)), values.astype(float))
        if count:
            self._rows.append((block, np.asarray(lower, float), np.asarray(upper, float)))

    def add_separator(self, separator: Callable[[NDArray[np.float64]], None]) -> None:
        self._separators.append(separator)

    def solve(self) -> float | None:
        from scipy.optimize import LinearConstraint, milp

        self.variables(1, upper=0)  # scipy wants at least one.
        lower, upper, cost, integer = self._columns
        while True:
            rows = [
                LinearConstraint(np.pad(block, ((0, 0), (0, len(cost) - block.shape[1]))), *bounds)
                for block, *bounds in self._rows
            ]
            result = milp(cost, integrality=integer, bounds=(lower, upper), constraints=rows)
            if not result.success:
                return None
            for separator in self._separators:
                separator(result.x)
            if len(self._rows) == len(rows):
                return float(result.fun)

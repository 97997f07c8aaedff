"""The solution of a problem that has no plan."""

from collections.abc import Callable
from typing import Any, TypeAlias

import matroidal as mt
from matroidal_budgeted._multipliers import Multipliers
from matroidal_budgeted._problem import BudgetedBaseSolution

SaveTree: TypeAlias = Callable[[Callable[[Multipliers], Any]], Any]
"""Gives a tree as plain data, once it is told how to save multipliers."""


def infeasible(save_tree: SaveTree, first_row: int = 0) -> BudgetedBaseSolution:
    """No plan, by a tree whose rows are numbered from `first_row` of the problem."""

    def as_ray(multipliers: Multipliers) -> dict[str, Any]:
        # Prices whose bound exceeds the cost of every base need no costs to rule those out.
        ray = multipliers._replace(rows=multipliers.rows + first_row, denominator=0)
        return ray.saved(mt.Scale())

    return BudgetedBaseSolution(status="infeasible", certificate={"tree": save_tree(as_ray)})

"""The cheapest base within budgets, degree limits and quotas.

Another problem takes the same limits through `read_limits`, `LIMIT_FLAGS` and `LimitRows`.
"""

from typing import Any

import matroidal as mt
from matroidal_budgeted._limits import (
    LIMIT_FLAGS,
    Limit,
    LimitRows,
    LimitsLike,
    SparseRows,
    limits_from_flags,
    read_limits,
)
from matroidal_budgeted._problem import BudgetedBase, BudgetedBaseSolution
from matroidal_budgeted._solvers.intersection import QuotaIntersection
from matroidal_budgeted._solvers.lagrangian import LagrangianSearch, Mip

__all__ = [
    "LIMIT_FLAGS",
    "BudgetedBase",
    "BudgetedBaseSolution",
    "Limit",
    "LimitRows",
    "LimitsLike",
    "SparseRows",
    "limits_from_flags",
    "read_limits",
]


@mt.hookimpl
def register_problems() -> list[type[mt.Problem[Any]]]:
    return [BudgetedBase]


@mt.hookimpl
def register_solvers() -> list[type[mt.Solver[Any]]]:
    return [QuotaIntersection, LagrangianSearch, Mip]

"""The cheapest base within budgets, degree limits and quotas.

Another problem takes the same limits through `read_limits`, `LIMIT_FLAGS` and `LimitRows`.
"""

from matroidal_budgeted._limits import (
    LIMIT_FLAGS,
    Limit,
    LimitRows,
    LimitsLike,
    SparseRows,
    limits_from_flags,
    read_limits,
)

__all__ = [
    "LIMIT_FLAGS",
    "Limit",
    "LimitRows",
    "LimitsLike",
    "SparseRows",
    "limits_from_flags",
    "read_limits",
]

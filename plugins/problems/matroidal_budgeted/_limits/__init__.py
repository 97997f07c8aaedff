"""Budgets, degree limits and quotas: how they are read, and the linear rows that they stand for."""

from matroidal_budgeted._limits.flags import LIMIT_FLAGS, limits_from_flags
from matroidal_budgeted._limits.kinds import Limit, LimitsLike, read_limits
from matroidal_budgeted._limits.rows import LimitRows
from matroidal_budgeted._limits.sparse import SparseRows

__all__ = [
    "LIMIT_FLAGS",
    "Limit",
    "LimitRows",
    "LimitsLike",
    "SparseRows",
    "limits_from_flags",
    "read_limits",
]

"""Small pieces that many solvers need: exact integer arithmetic, Wolfe's step and union-find."""

from matroidal._base.arithmetic import (
    affine_minimizer,
    bareiss_step,
    common_denominator,
    holding,
    magnitude,
    matmul,
    multiply,
    weighted_sum,
)
from matroidal._base.union_find import UnionFind

__all__ = [
    "UnionFind",
    "affine_minimizer",
    "bareiss_step",
    "common_denominator",
    "holding",
    "magnitude",
    "matmul",
    "multiply",
    "weighted_sum",
]

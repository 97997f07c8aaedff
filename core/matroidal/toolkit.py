"""Small pieces that many plugins need: exact arithmetic, Wolfe's step, union-find, safe writing."""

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
from matroidal._base.checkpoints import checkpoint
from matroidal._base.union_find import UnionFind
from matroidal._data.packed import PackedTexts
from matroidal._io.files import atomic_write

__all__ = [
    "PackedTexts",
    "UnionFind",
    "affine_minimizer",
    "atomic_write",
    "bareiss_step",
    "checkpoint",
    "common_denominator",
    "holding",
    "magnitude",
    "matmul",
    "multiply",
    "weighted_sum",
]

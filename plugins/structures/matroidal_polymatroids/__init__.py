"""Polymatroids: capped capacities, coverage, and any submodular function."""

import matroidal as mt
from matroidal_polymatroids._capped import CappedPolymatroid
from matroidal_polymatroids._coverage import CoveragePolymatroid
from matroidal_polymatroids._function import Submodular
from matroidal_polymatroids._minimization import tightest

__all__ = ["CappedPolymatroid", "CoveragePolymatroid", "Submodular", "tightest"]


@mt.hookimpl
def register_structures() -> list[type[mt.Structure]]:
    return [CappedPolymatroid, CoveragePolymatroid, Submodular]

"""The cheapest bases of two polymatroids, with a bound on their overlap."""

from typing import Any

import matroidal as mt
from matroidal_polymatroid_pair._problem import PolymatroidPair, PolymatroidPairSolution
from matroidal_polymatroid_pair._solvers.branch_and_cut import BranchAndCut
from matroidal_polymatroid_pair._solvers.flow import PolymatroidalFlow
from matroidal_polymatroid_pair._solvers.mip import Mip

__all__ = ["PolymatroidPair", "PolymatroidPairSolution"]


@mt.hookimpl
def register_problems() -> list[type[mt.Problem[Any]]]:
    return [PolymatroidPair]


@mt.hookimpl
def register_solvers() -> list[type[mt.Solver[Any]]]:
    return [PolymatroidalFlow, BranchAndCut, Mip]

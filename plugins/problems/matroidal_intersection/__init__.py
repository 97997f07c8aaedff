"""Common independent sets of two matroids, and the exchange search that pairs of bases share."""

from typing import Any

import matroidal as mt
from matroidal_intersection._exchange.graph import ExchangeGraph
from matroidal_intersection._exchange.search import ExchangeSearch
from matroidal_intersection._problem import Intersection, IntersectionSolution
from matroidal_intersection._solvers.primal_dual import CommonSet, IntersectionPrimalDual

__all__ = [
    "CommonSet",
    "ExchangeGraph",
    "ExchangeSearch",
    "Intersection",
    "IntersectionPrimalDual",
    "IntersectionSolution",
]


@mt.hookimpl
def register_problems() -> list[type[mt.Problem[Any]]]:
    return [Intersection]


@mt.hookimpl
def register_solvers() -> list[type[mt.Solver[Any]]]:
    return [IntersectionPrimalDual]

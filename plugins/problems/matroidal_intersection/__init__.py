"""Common independent sets of two matroids, and the exchange search that pairs of bases share."""

from typing import Any

import matroidal as mt
from matroidal_intersection._graph import ExchangeGraph
from matroidal_intersection._primal_dual import PrimalDual
from matroidal_intersection._problem import Intersection, IntersectionSolution
from matroidal_intersection._search import ExchangeSearch

__all__ = ["ExchangeGraph", "ExchangeSearch", "Intersection", "IntersectionSolution"]


@mt.hookimpl
def register_problems() -> list[type[mt.Problem[Any]]]:
    return [Intersection]


@mt.hookimpl
def register_solvers() -> list[type[mt.Solver[Any]]]:
    return [PrimalDual]

"""As many points as possible on a network's edges, all at least δ apart."""

from typing import Any

import matroidal as mt
from matroidal_dispersion._picture import PointsOnNetwork
from matroidal_dispersion._problem import MAX_POINTS, Dispersion, DispersionSolution
from matroidal_dispersion._solvers import ClosedForm, Greedy, Matching, Mip, Tree, Treewidth

__all__ = ["MAX_POINTS", "Dispersion", "DispersionSolution"]


@mt.hookimpl
def register_problems() -> list[type[mt.Problem[Any]]]:
    return [Dispersion]


@mt.hookimpl
def register_solvers() -> list[type[mt.Solver[Any]]]:
    return [ClosedForm, Tree, Matching, Treewidth, Mip, Greedy]


@mt.hookimpl
def register_pictures() -> list[type[mt.Picture]]:
    return [PointsOnNetwork]

"""Plans under uncertain costs: the uncertainty sets, `worst-case` and `robust`."""

from typing import Any

import matroidal as mt
from matroidal_robust._problem.robust import Robust, RobustSolution
from matroidal_robust._problem.worst_case import WorstCase, WorstCaseSolution
from matroidal_robust._sets.base import UncertaintySet
from matroidal_robust._sets.budgeted import CardinalitySet, FractionalSet, VolumeSet
from matroidal_robust._sets.intervals import IntervalSet
from matroidal_robust._sets.scenarios import ScenarioSet
from matroidal_robust._solvers.robust import (
    Approximate,
    BertsimasSim,
    BranchAndCut,
    BranchAndPrice,
    RobustUpperEnd,
)
from matroidal_robust._solvers.worst_case import BranchAndBound, CuttingPlane, Enumeration, UpperEnd

__all__ = [
    "CardinalitySet",
    "FractionalSet",
    "IntervalSet",
    "Robust",
    "RobustSolution",
    "ScenarioSet",
    "UncertaintySet",
    "VolumeSet",
    "WorstCase",
    "WorstCaseSolution",
]


@mt.hookimpl
def register_structures() -> list[type[mt.Structure]]:
    return [IntervalSet, CardinalitySet, VolumeSet, FractionalSet, ScenarioSet]


@mt.hookimpl
def register_problems() -> list[type[mt.Problem[Any]]]:
    return [WorstCase, Robust]


@mt.hookimpl
def register_solvers() -> list[type[mt.Solver[Any]]]:
    worst_case: list[type[mt.Solver[Any]]] = [UpperEnd, CuttingPlane, BranchAndBound, Enumeration]
    return [*worst_case, RobustUpperEnd, BertsimasSim, BranchAndPrice, BranchAndCut, Approximate]

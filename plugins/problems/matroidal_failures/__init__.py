"""A base that is quick to repair, whichever of some known failures happens."""

from typing import Any

import matroidal as mt
from matroidal_failures._problem import FailureRecovery, FailureRecoverySolution
from matroidal_failures._solvers.branch_and_bound import ExactSearch
from matroidal_failures._solvers.branch_and_cut import BranchAndCut
from matroidal_failures._solvers.enumeration import Enumeration
from matroidal_failures._solvers.greedy import Greedy
from matroidal_failures._solvers.ilp import Ilp

__all__ = ["FailureRecovery", "FailureRecoverySolution"]


@mt.hookimpl
def register_problems() -> list[type[mt.Problem[Any]]]:
    return [FailureRecovery]


@mt.hookimpl
def register_solvers() -> list[type[mt.Solver[Any]]]:
    return [Greedy, Enumeration, Ilp, BranchAndCut, ExactSearch]

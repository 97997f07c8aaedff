"""Two bases that overlap: `recoverable`, `base-pair` and `incremental`."""

from typing import Any

import matroidal as mt
from matroidal_recoverable._problem.base_pair import BasePair, BasePairSolution
from matroidal_recoverable._problem.incremental import Incremental, IncrementalSolution
from matroidal_recoverable._problem.pair import Overlap
from matroidal_recoverable._problem.recoverable import Recoverable, RecoverableSolution
from matroidal_recoverable._sensitivity import ChainRelaxation
from matroidal_recoverable._show import priced_listing
from matroidal_recoverable._solvers.greedy_pair import greedy_pair
from matroidal_recoverable._solvers.iterative_relaxation import IterativeRelaxation
from matroidal_recoverable._solvers.lagrangian import Lagrangian
from matroidal_recoverable._solvers.mip import Mip
from matroidal_recoverable._solvers.primal_dual import BasePairPrimalDual, RecoverablePrimalDual
from matroidal_recoverable._solvers.selection import LinearSelection, Selection
from matroidal_recoverable._solvers.via_intersection import ViaIntersection
from matroidal_recoverable._verify import coupled_bound, pair_bound

__all__ = [
    "BasePair",
    "BasePairSolution",
    "ChainRelaxation",
    "Incremental",
    "IncrementalSolution",
    "Overlap",
    "Recoverable",
    "RecoverableSolution",
    "coupled_bound",
    "greedy_pair",
    "pair_bound",
    "priced_listing",
]


@mt.hookimpl
def register_problems() -> list[type[mt.Problem[Any]]]:
    return [Recoverable, BasePair, Incremental]


@mt.hookimpl
def register_solvers() -> list[type[mt.Solver[Any]]]:
    return [
        RecoverablePrimalDual,
        Selection,
        LinearSelection,
        IterativeRelaxation,
        Mip,
        BasePairPrimalDual,
        ViaIntersection,
        Lagrangian,
    ]

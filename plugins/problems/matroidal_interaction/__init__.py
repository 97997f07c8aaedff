"""Two choices that affect each other: `interaction` and `linearization`."""

from typing import Any

import matroidal as mt
from matroidal_interaction._problem.interaction import Interaction, InteractionSolution
from matroidal_interaction._problem.linearization import Linearization, LinearizationSolution
from matroidal_interaction._solvers.alternating import Alternating
from matroidal_interaction._solvers.diagonal_free import DiagonalFree
from matroidal_interaction._solvers.diagonal_matroids import DiagonalMatroids, DiagonalOneSign
from matroidal_interaction._solvers.diagonal_paths import DiagonalPaths
from matroidal_interaction._solvers.diagonal_uniform import DiagonalUniform
from matroidal_interaction._solvers.enumerate_side import EnumerateSide
from matroidal_interaction._solvers.fptas import Fptas
from matroidal_interaction._solvers.linearization import AffineHull, ClosedForm
from matroidal_interaction._solvers.linearized import Linearized
from matroidal_interaction._solvers.low_rank_free import LowRankFree
from matroidal_interaction._solvers.mip import Mip
from matroidal_interaction._solvers.parametric import Parametric
from matroidal_interaction._solvers.unconstrained import Banded, MinCut

__all__ = ["Interaction", "InteractionSolution", "Linearization", "LinearizationSolution"]


@mt.hookimpl
def register_problems() -> list[type[mt.Problem[Any]]]:
    return [Interaction, Linearization]


@mt.hookimpl
def register_solvers() -> list[type[mt.Solver[Any]]]:
    return [
        *(DiagonalFree, DiagonalUniform, DiagonalMatroids, DiagonalOneSign, DiagonalPaths),
        *(LowRankFree, Parametric, Fptas),
        *(Linearized, MinCut, Banded, EnumerateSide, Mip, Alternating),
        *(ClosedForm, AffineHull),
    ]

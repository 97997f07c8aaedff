"""Fill the gaps of a matrix so that it is large, monotone, Monge or bottleneck Monge."""

from typing import Any

import matroidal as mt
from matroidal_completion._problem import MatrixCompletion, MatrixCompletionSolution
from matroidal_completion._solvers import (
    BottleneckMonge,
    Large,
    Monge,
    Monotone,
    Sat,
    ZeroOneMonge,
    ZeroOneMonotone,
)

__all__ = ["MatrixCompletion", "MatrixCompletionSolution"]


@mt.hookimpl
def register_problems() -> list[type[mt.Problem[Any]]]:
    return [MatrixCompletion]


@mt.hookimpl
def register_solvers() -> list[type[mt.Solver[Any]]]:
    return [Large, Monotone, Monge, BottleneckMonge, ZeroOneMonotone, ZeroOneMonge, Sat]

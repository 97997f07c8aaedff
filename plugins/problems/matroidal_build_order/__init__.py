"""The order of building, when one element is built in each period."""

from typing import Any

import matroidal as mt
from matroidal_build_order._picture import Periods
from matroidal_build_order._problem import BuildOrder, BuildOrderSolution
from matroidal_build_order._solvers.exchange_pairs import ExchangePairs
from matroidal_build_order._solvers.greedy import Greedy, Simplified

__all__ = ["BuildOrder", "BuildOrderSolution"]


@mt.hookimpl
def register_problems() -> list[type[mt.Problem[Any]]]:
    return [BuildOrder]


@mt.hookimpl
def register_solvers() -> list[type[mt.Solver[Any]]]:
    return [Greedy, Simplified, ExchangePairs]


@mt.hookimpl
def register_pictures() -> list[type[mt.Picture]]:
    return [Periods]

"""The fewest paths, or one cycle, through the required intervals of an interval graph."""

from typing import Any

import matroidal as mt
from matroidal_steiner._picture import Timeline
from matroidal_steiner._problem import (
    SteinerCycle,
    SteinerCycleSolution,
    SteinerPathCover,
    SteinerPathCoverSolution,
)
from matroidal_steiner._solvers import GreedyCover, GreedyCycle, StreamingCover, StreamingCycle
from matroidal_steiner._solvers.cycles import NoCycle
from matroidal_steiner._solvers.streaming import stream_cycle, stream_paths

__all__ = [
    "NoCycle",
    "SteinerCycle",
    "SteinerCycleSolution",
    "SteinerPathCover",
    "SteinerPathCoverSolution",
    "stream_cycle",
    "stream_paths",
]


@mt.hookimpl
def register_problems() -> list[type[mt.Problem[Any]]]:
    return [SteinerPathCover, SteinerCycle]


@mt.hookimpl
def register_solvers() -> list[type[mt.Solver[Any]]]:
    return [GreedyCover, StreamingCover, GreedyCycle, StreamingCycle]


@mt.hookimpl
def register_pictures() -> list[type[mt.Picture]]:
    return [Timeline]

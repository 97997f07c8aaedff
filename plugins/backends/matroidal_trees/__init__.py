"""Compiled solvers for graphs, which take precedence over the general ones on large problems."""

from typing import Any

import matroidal as mt
from matroidal_trees._planning import BuildOrderTree, IncrementalTree
from matroidal_trees._recoverable import RecoverableTree

__all__: list[str] = []


@mt.hookimpl
def register_solvers() -> list[type[mt.Solver[Any]]]:
    return [RecoverableTree, IncrementalTree, BuildOrderTree]

"""What the checks share."""

import random
from collections.abc import Iterable

import numpy as np

from matroidal._base.errors import MatroidalError
from matroidal._base.indexing import Positions
from matroidal._structures.structure import SetSystem

EXHAUSTIVE = 12
WINDOW, WINDOWS = 7, 40


class Counterexample(MatroidalError, AssertionError):
    """A structure or a solver broke a rule. The message shows how."""

    __module__ = "matroidal.testing"


def shown(structure: SetSystem, positions: Iterable[int]) -> str:
    """Some positions as the set of their labels."""
    return "{" + ", ".join(map(repr, structure.indexing.subset(list(positions)))) + "}"


def subsets(window: list[int]) -> list[list[int]]:
    """Every subset of some positions; the subset at index i has the elements of the bits of i."""
    found: list[list[int]] = [[]]
    for position in window:
        found += [[*subset, position] for subset in found]
    return found


def shuffled(size: int, rng: random.Random) -> Positions:
    """The positions in a random order."""
    return np.array(rng.sample(range(size), size), dtype=np.int64)


def random_cost(size: int, rng: random.Random) -> Positions:
    """Small costs of both signs, with ties."""
    return np.array([rng.randint(-5, 5) for _ in range(size)], dtype=np.int64)

"""Disjoint sets in one array: a member holds its parent, a root holds minus the size of its set."""

import numpy as np

from matroidal import compiled
from matroidal_trees._kernels.arrays import Indices


def singletons(count: int) -> Indices:
    """The sets {0}, {1}, …, {count − 1}."""
    return np.full(count, -1, np.int32)


@compiled
def find(sets: Indices, member: int) -> int:
    """The root of the set that holds `member`. Halves the path to it."""
    while sets[member] >= 0:
        parent = sets[member]
        if sets[parent] < 0:
            return int(parent)
        sets[member] = sets[parent]
        member = sets[parent]
    return member


@compiled
def unite(sets: Indices, one: int, other: int) -> bool:
    """Merge the sets of two members, and say whether they were apart."""
    one, other = find(sets, one), find(sets, other)
    if one == other:
        return False
    if sets[one] > sets[other]:
        one, other = other, one
    sets[one] += sets[other]
    sets[other] = one
    return True

"""Bases, circuits and components of any matroid, on positions and without recursion."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from matroidal._base.indexing import Positions

if TYPE_CHECKING:
    from matroidal._structures.matroid import Matroid


def bases(matroid: "Matroid") -> Iterator[Positions]:
    """Each base once, in lexicographic order, with at most `rank` greedy runs between two."""
    size = len(matroid.indexing)
    base = matroid.greedy_at(np.arange(size))
    while True:
        yield base
        for kept in reversed(range(len(base))):
            later = np.arange(base[kept] + 1, size)
            following = matroid.greedy_at(np.concatenate([base[:kept], later]))
            if len(following) == len(base):
                base = following
                break
        else:
            return


def circuits(matroid: "Matroid") -> Iterator[list[int]]:
    """Each circuit once: the fundamental ones first, then the rest by circuit elimination.

    Minieka, "Finding the circuits of a matroid": a family that holds the fundamental circuits of
    a base, and is closed under elimination, holds all circuits.
    """
    found: list[frozenset[int]] = []
    for circuit in _fundamental_circuits(matroid):
        found.append(frozenset(circuit))
        yield circuit
    for count, one in enumerate(found):
        for other in found[:count]:
            for shared in one & other:
                rest = (one | other) - {shared}
                if not any(known <= rest for known in found):
                    found.append(frozenset(circuit := _shrink(matroid, sorted(rest))))
                    yield circuit


def components(matroid: "Matroid") -> list[list[int]]:
    """The classes that the fundamental circuits of any one base link together."""
    class_of = [[position] for position in range(len(matroid.indexing))]
    for circuit in _fundamental_circuits(matroid):
        for position in circuit:
            small, large = class_of[position], class_of[circuit[0]]
            if small is not large:
                if len(small) > len(large):
                    small, large = large, small
                large += small
                for member in small:
                    class_of[member] = large
    return list({id(members): members for members in class_of}.values())


def _fundamental_circuits(matroid: "Matroid") -> Iterator[list[int]]:
    base = matroid.greedy_at(np.arange(len(matroid.indexing)))
    working = matroid.working_base(base)
    return ([e, *working.circuit(e)] for e in matroid.indexing.complement(base).tolist())


def _shrink(matroid: "Matroid", dependent: list[int]) -> list[int]:
    for position in list(dependent):
        if not matroid.is_independent_at(smaller := [e for e in dependent if e != position]):
            dependent = smaller
    return dependent

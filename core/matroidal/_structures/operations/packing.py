"""Covering by independent sets and packing of bases: the union of a matroid with itself."""

from matroidal._base.errors import InputError, quoted
from matroidal._structures.matroid import Matroid
from matroidal._structures.operations.union import Partition


def fewest_independent_sets(matroid: Matroid) -> list[list[int]]:
    """Open a new set only when an element fits in no way: the sets so far are then too few."""
    partition = Partition(matroid.indexing, [])
    for element, label in enumerate(matroid.indexing.labels):
        if not partition.insert(element):
            partition.add_part(matroid)
            if not partition.insert(element):
                raise InputError(
                    f"the element {quoted(label)} is a loop: no independent set has it"
                )
    return partition.sets()


def disjoint_bases(matroid: Matroid) -> list[list[int]]:
    """Add one set at a time, and fill all as far as they go, until one stays short of a base."""
    if not matroid.full_rank:
        return [[]]
    partition = Partition(matroid.indexing, [])
    bases: list[list[int]] = []
    unused = list(range(len(matroid.indexing)))
    while len(unused) >= matroid.full_rank:
        partition.add_part(matroid)
        left = [element for element in unused if not partition.insert(element)]
        if len(unused) - len(left) < matroid.full_rank:
            break
        bases, unused = partition.sets(), left
    return bases

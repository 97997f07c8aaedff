"""Partition matroids: at most so many elements from each block."""

import matroidal as mt
from matroidal_partition._matroid import PartitionMatroid

__all__ = ["PartitionMatroid"]


@mt.hookimpl
def register_structures() -> list[type[mt.Structure]]:
    return [PartitionMatroid]

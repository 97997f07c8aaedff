"""The b-factor of Theorem 4.10 for partition matroids, as a weighted matching."""

from collections.abc import Hashable, Iterator, Sequence

import numpy as np

import matroidal as mt
from matroidal_families import heaviest_matching
from matroidal_partition import PartitionMatroid


def cheapest(
    c: mt.Units, d: mt.Units, a: mt.Units, matroids: Sequence[mt.Matroid], run: mt.Run
) -> tuple[mt.Positions, mt.Positions]:
    """The cheapest two bases."""
    twice = [(2 * cost + a).tolist() for cost in (c, d)]
    # Covering one more vertex that must be covered outweighs all costs.
    cover = 2 * sum(int(np.abs(vector).sum()) for vector in (c, d, a, a)) * 2 + 1

    def edges() -> Iterator[tuple[Hashable, Hashable, int]]:
        for i, price in enumerate(a.tolist()):
            yield ("element", 0, i), ("element", 1, i), 2 * cover
            yield from ((("element", side, i), ("middle", i), cover + price) for side in (0, 1))
        for side, matroid in enumerate(matroids):
            block_of, minima, capacities = (array.tolist() for array in _blocks(matroid))
            for i, block in enumerate(block_of):
                run.check()
                for seat in range(capacities[block]):
                    yield (
                        ("element", side, i),
                        ("seat", side, block, seat),
                        2 * cover - twice[side][i],
                    )
            for blank in range(sum(capacities) - matroid.full_rank):
                for block, capacity in enumerate(capacities):
                    for seat in range(minima[block], capacity):
                        yield ("blank", side, blank), ("seat", side, block, seat), 2 * cover

    taken = np.zeros((2, len(a)), dtype=bool)
    for element, seat in map(sorted, heaviest_matching(edges(), run)):
        if element[0] == "element" and seat[0] == "seat":
            taken[element[1:]] = True
    return np.flatnonzero(taken[0]), np.flatnonzero(taken[1])


def _blocks(matroid: mt.Matroid) -> tuple[mt.Positions, mt.Positions, mt.Positions]:
    if isinstance(matroid, PartitionMatroid):
        return matroid.block_of, matroid.minima, matroid.capacities
    rank = np.array([matroid.full_rank])
    return np.zeros(len(matroid.indexing), dtype=np.int64), rank, rank

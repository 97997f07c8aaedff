"""The family `subsets`."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import chain, combinations
from typing import Any, Self

import numpy as np

import matroidal as mt
from matroidal.fields import as_count, as_labels, located
from matroidal_families._family import KnownFamily


class Subsets(KnownFamily):
    """Every subset of `size` elements: a choice with no constraint.

    Args:
        size: The number of elements.
        labels: One for each element; by default 0, 1, 2, …

    Examples:
        >>> mt.family("subsets", size=3).minimize({0: -1, 1: 4, 2: -2})
        [0, 2]
    """

    name = "subsets"

    def __init__(self, size: int, labels: Iterable[Hashable] | None = None) -> None:
        with located("size"):
            size = as_count(size, at_most=mt.MAX_ELEMENTS)
        self.indexing = as_labels(labels, size)

    def fields(self) -> dict[str, Any]:
        labels = None if self.indexing.is_positional else self.indexing.labels
        return {"size": len(self.indexing), "labels": labels}

    def reordered(self, order: mt.Positions) -> Self:
        return type(self)(len(order), self.indexing.labels_at(order))

    def contains_at(self, positions: mt.PositionsLike) -> bool:
        return True

    def minimize_at(self, cost: mt.Units) -> mt.Positions:
        return np.flatnonzero(cost < 0)

    def members_at(self) -> Iterator[mt.Positions]:
        return self._up_to(len(self.indexing))

    def formulate(self, model: mt.LinearModel, chosen: mt.Positions) -> None:
        """The variables' own bounds say it all."""

    def most_members(self) -> int:
        return 1 << len(self.indexing)

    def spanning_members(self) -> Iterator[mt.Positions]:
        return self._up_to(1)

    def _up_to(self, largest: int) -> Iterator[mt.Positions]:
        ground = range(len(self.indexing))
        subsets = chain.from_iterable(combinations(ground, size) for size in range(largest + 1))
        return (np.array(subset, dtype=np.int64) for subset in subsets)

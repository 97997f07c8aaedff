"""The coverage polymatroid."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np

import matroidal as mt
from matroidal.fields import as_count, as_labels, listed, located
from matroidal_polymatroids._amounts import amount, as_amounts


class CoveragePolymatroid(mt.Polymatroid):
    """Each element covers some items; f(U) is the weight of all that U covers.

    Args:
        covers: For each element, the numbers of its items.
        weights: One for each item.
        labels: One for each element; by default 0, 1, 2, …

    Examples:
        >>> mt.polymatroid("coverage", covers=[[0, 1], [1]], weights=[5, 7]).rank({0, 1})
        12
    """

    name = "coverage"

    def __init__(
        self,
        covers: Iterable[Iterable[int]],
        weights: object,
        labels: Iterable[Hashable] | None = None,
    ) -> None:
        with located("weights"):
            self._given = as_amounts(weights, "item {}".format)
        self._weights: list[int] = self._given.units.tolist()
        self._covers: list[list[int]] = []
        with located("covers"):
            for position, items in enumerate(listed(covers, "lists of items")):
                with located(f"element {position}"):
                    self._covers.append(_items(items, len(self._weights)))
        self.indexing = as_labels(labels, len(self._covers))

    def fields(self) -> dict[str, Any]:
        labels = None if self.indexing.is_positional else self.indexing.labels
        return {"covers": self._covers, "weights": self._given, "labels": labels}

    @property
    def rank_denominator(self) -> int:
        """A number by which every rank becomes an integer."""
        return self._given.scale.denominator

    def rank_at(self, positions: mt.PositionsLike) -> mt.Exact:
        return self._weight(self._covered(positions))

    def vertex_at(self, order: mt.PositionsLike) -> list[mt.Exact]:
        vertex: list[mt.Exact] = [0] * len(self._covers)
        covered = set[int]()
        for position in order:
            if new := [item for item in self._covers[position] if item not in covered]:
                vertex[position] = self._weight(new)
                covered.update(new)
        return vertex

    def tightest_at(
        self, point: Sequence[mt.Exact], taken: list[int], free: list[int]
    ) -> list[int]:
        """`matroidal_polymatroids.tightest`: those whose amounts the open items cannot supply."""
        covered, scale = self._covered(taken), self._given.scale
        covers = {e: [item for item in self._covers[e] if item not in covered] for e in free}
        supply: dict[int, mt.Exact] = {i: self._weights[i] for e in free for i in covers[e]}
        return _unsatisfied({e: scale.units(point[e]) for e in free}, supply, covers)

    def formulate(self, model: mt.LinearModel, chosen: mt.Positions) -> None:
        elements = np.repeat(np.arange(len(chosen)), [len(items) for items in self._covers])
        covered, items = np.unique(list(chain.from_iterable(self._covers)), return_inverse=True)
        weights = np.array([float(self._weight([item])) for item in covered.tolist()])
        shares = model.variables(len(items), upper=weights[items])
        model.constrain_many(len(covered), (items, shares, 1), lower=weights, upper=weights)
        own = np.arange(len(chosen)), chosen, -1
        model.constrain_many(len(chosen), own, (elements, shares, 1), lower=0, upper=0)

    def _covered(self, positions: mt.PositionsLike) -> set[int]:
        return set[int]().union(*map(self._covers.__getitem__, positions))

    def _weight(self, items: Iterable[int]) -> mt.Exact:
        return amount(sum(map(self._weights.__getitem__, items)), self._given.scale)


def _items(given: object, count: int) -> list[int]:
    items = given if isinstance(given, set | frozenset) else listed(given, "items")
    numbers = sorted({as_count(item) for item in items})
    if numbers and numbers[-1] >= count:
        raise mt.InputError(f"there is no item {numbers[-1]}: there are {count:,} weights")
    return numbers


def _unsatisfied(
    demand: dict[int, mt.Exact], supply: dict[int, mt.Exact], covers: dict[int, list[int]]
) -> list[int]:
    """The least side of a minimum cut, by shortest augmenting paths on exact numbers."""
    flow: dict[int, dict[int, mt.Exact]] = {item: {} for item in supply}
    stuck = set[int]()
    for start in demand:
        while demand[start] > 0 and start not in stuck:
            came_by: dict[int, tuple[int, int] | None] = {start: None}
            queue, end = [start], None
            for element in queue:
                if (
                    end := next((item for item in covers[element] if supply[item]), None)
                ) is not None:
                    break
                for item in covers[element]:
                    for other in flow[item].keys() - came_by.keys() - stuck:
                        came_by[other] = element, item
                        queue.append(other)
            if end is None:
                stuck.update(queue)
                break
            gains, losses = [(end, element)], []
            while (step := came_by[element]) is not None:
                losses.append((step[1], element))
                gains.append((step[1], element := step[0]))
            sent = min(demand[start], supply[end], *(flow[item][e] for item, e in losses))
            demand[start] -= sent
            supply[end] -= sent
            for item, element in gains:
                flow[item][element] = flow[item].get(element, 0) + sent
            for item, element in losses:
                flow[item][element] -= sent
                if not flow[item][element]:
                    del flow[item][element]
    return sorted(stuck)

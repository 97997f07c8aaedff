"""The capped polymatroid."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

import matroidal as mt
from matroidal.fields import as_labels, located, quoted
from matroidal_polymatroids._amounts import amount, as_amounts


class CappedPolymatroid(mt.Polymatroid):
    """Each element has a capacity, and all share a total: f(U) = min(capacities(U), total).

    Args:
        capacities: One for each element.
        total: The most that the elements hold together.
        labels: One for each element; by default 0, 1, 2, …

    Examples:
        >>> mt.polymatroid("capped", capacities=[2, 3], total=4).rank({0, 1})
        4
    """

    name = "capped"

    def __init__(
        self, capacities: object, total: object, labels: Iterable[Hashable] | None = None
    ) -> None:
        with located("capacities"):
            given = as_amounts(capacities, "element {}".format)
        with located("total"):
            if mt.exact(total) < 0:
                raise mt.InputError(f"{quoted(total)} is negative")
        self.indexing = as_labels(labels, len(given))
        self._capacities, self._total = mt.align(given, mt.Costs.of([total]))
        self._scale = self._total.scale
        self._limit = min(int(self._total.units[0]), int(self._capacities.units.sum()))

    def fields(self) -> dict[str, Any]:
        labels = None if self.indexing.is_positional else self.indexing.labels
        return {"capacities": self._capacities, "total": self._total.written()[0], "labels": labels}

    @property
    def rank_denominator(self) -> int:
        """A number by which every rank becomes an integer."""
        return self._scale.denominator

    def rank_at(self, positions: mt.PositionsLike) -> mt.Exact:
        return amount(min(self._capacities.total(positions), self._limit), self._scale)

    def vertex_at(self, order: mt.PositionsLike) -> list[mt.Exact]:
        vertex: list[mt.Exact] = [0] * len(self.indexing)
        left, capacities = self._limit, self._capacities.units.tolist()
        for position in order:
            if not left:
                break
            share = min(left, capacities[position])
            vertex[position], left = amount(share, self._scale), left - share
        return vertex

    def tightest_at(
        self, point: Sequence[mt.Exact], taken: list[int], free: list[int]
    ) -> list[int]:
        """`matroidal_polymatroids.tightest`: the best set for the capacities, or for the total."""
        capacities = self._capacities.units.tolist()
        over = [e for e in free if self._scale.units(point[e]) > capacities[e]]
        positive = [e for e in free if point[e] > 0]
        return min(over, positive, key=lambda s: self.rank_at(taken + s) - sum(point[e] for e in s))

    def formulate(self, model: mt.LinearModel, chosen: mt.Positions) -> None:
        rows, total = np.arange(len(chosen)), float(self.full_rank)
        alone = [float(self.rank_at([position])) for position in range(len(rows))]
        model.constrain_many(len(rows), (rows, chosen, 1), lower=0, upper=alone)
        model.constrain(chosen, lower=total, upper=total)

"""A polymatroid from its rank function."""

from collections.abc import Hashable, Iterator, Set
from functools import cached_property
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from matroidal._base.checkpoints import checkpoint
from matroidal._base.errors import InputError, located
from matroidal._base.indexing import Positions, PositionsLike
from matroidal._base.numbers import Exact, Number, exact
from matroidal._structures.linear_model import LinearModel
from matroidal._structures.separation import violated_sets
from matroidal._structures.structure import SetSystem


class Polymatroid(SetSystem):
    """A monotone submodular function f with f(∅) = 0. Give `ground` and `rank`.

    Examples:
        >>> class Capped(Polymatroid):
        ...     ground = range(3)
        ...
        ...     def rank(self, subset):
        ...         return min(2 * len(subset), 5)
        >>> Capped().vertex_at([0, 1, 2])
        [2, 2, 1]
    """

    kind: ClassVar[str] = "polymatroid"

    def rank(self, subset: Set[Hashable]) -> Number:
        """The value f(subset)."""
        if not self._overrides("rank_at", Polymatroid):
            raise InputError(f"{type(self).__name__} must define rank")
        return self.rank_at(self.indexing.positions(subset))

    def rank_at(self, positions: PositionsLike) -> Exact:
        """The exact value of f on some positions."""
        value = self.rank(frozenset(self.indexing.labels_at(positions)))
        with located(f"{type(self).__name__}.rank"):
            return exact(value)

    @cached_property
    def full_rank(self) -> Exact:
        """The rank of the whole ground set."""
        return self.rank_at(np.arange(len(self.indexing)))

    def vertex_at(self, order: PositionsLike) -> list[Exact]:
        """The greedy vector: by position, what each element of `order` adds to those before it."""
        vertex: list[Exact] = [0] * len(self.indexing)
        before: Exact = 0
        for count, position in enumerate(order, 1):
            checkpoint()
            rank = self.rank_at(order[:count])
            vertex[position], before = rank - before, rank
        return vertex

    def violated_at(self, point: NDArray[np.float64]) -> Iterator[Positions]:
        """Some sets U with point(U) > f(U), and none only if there is none. Floating point."""
        return violated_sets(self.vertex_at, point)

    def formulate(self, model: LinearModel, chosen: Positions) -> None:
        """Keep the variables `chosen`, one an element, integer or not, in the base polytope."""

        def separate(values: NDArray[np.float64]) -> None:
            for subset in self.violated_at(values[chosen]):
                model.constrain(chosen[subset], upper=float(self.rank_at(subset)))

        model.constrain(chosen, lower=float(self.full_rank), upper=float(self.full_rank))
        model.add_separator(separate)

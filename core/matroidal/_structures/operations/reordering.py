"""A structure with its elements in another order, so that a pair agrees on positions."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from matroidal._base.arithmetic import Units
from matroidal._base.errors import InputError, quoted
from matroidal._base.indexing import Indexing, Positions, PositionsLike
from matroidal._base.numbers import Exact
from matroidal._structures.family import FeasibleFamily
from matroidal._structures.linear_model import LinearModel
from matroidal._structures.matroid import Matroid
from matroidal._structures.polymatroid import Polymatroid
from matroidal._structures.structure import SetSystem
from matroidal._structures.thresholds import places_in


def reordered(structure: SetSystem, like: Indexing) -> SetSystem:
    """The structure on the same labels in the order of `like`."""
    order = structure.indexing.positions(like.labels)
    if not isinstance(structure, Matroid):
        return _Reordered(structure, order, like)
    nothing = np.empty(0, dtype=np.int64)
    if (conditions := structure.side_conditions()) is None:
        return structure.minor_at(order, nothing)
    place = places_in(order)
    unconstrained = conditions.of.minor_at(order, nothing)
    return unconstrained.constrain_at(place[conditions.required], place[conditions.forbidden])


class _Reordered(Polymatroid, FeasibleFamily):
    def __init__(self, inner: Any, order: Positions, indexing: Indexing) -> None:
        self._inner, self._order, self._back = inner, order, np.argsort(order)
        self.indexing = indexing

    def to_dict(self) -> dict[str, Any]:
        # Loading the pair reorders it again.
        return dict(self._inner.to_dict())

    def rank_at(self, positions: PositionsLike) -> Exact:
        rank: Exact = self._inner.rank_at(self._order[list(positions)])
        return rank

    def contains_at(self, positions: PositionsLike) -> bool:
        return bool(self._inner.contains_at(self._order[list(positions)]))

    def minimize_at(self, cost: Units) -> Positions | None:
        member = self._inner.minimize_at(cost[self._back])
        return None if member is None else self._back[member]

    def minimize_within(self, cost: Units, run: Any) -> Positions | None:
        member = self._inner.minimize_within(cost[self._back], run)
        return None if member is None else self._back[member]

    def minimizes_quickly(self, cost: Units) -> bool:
        return bool(self._inner.minimizes_quickly(cost[self._back]))

    def members_at(self) -> Iterator[Positions]:
        return (self._back[member] for member in self._inner.members_at())

    def formulate(self, model: LinearModel, chosen: Positions) -> None:
        self._inner.formulate(model, chosen[self._back])


def require_same_ground(first: SetSystem, second: SetSystem) -> SetSystem:
    """The second structure in the order of the first, which must have the same elements.

    Raises:
        InputError: One has an element that the other lacks.

    Examples:
        >>> import matroidal as mt
        >>> orders = ["a", "b"], ["b", "a"]
        >>> pair = [mt.matroid("uniform", size=2, rank=1, labels=order) for order in orders]
        >>> require_same_ground(*pair).ground
        ['a', 'b']
    """
    one, other = first.indexing, second.indexing
    if len(one) == len(other) and (
        (one.is_positional and other.is_positional) or list(one.labels) == list(other.labels)
    ):
        return second
    for here, there, which in (one, other, "first"), (other, one, "second"):
        for label in here.labels:
            if label not in there:
                raise InputError(
                    f"the ground sets differ: only the {which} has the element {quoted(label)}"
                )
    return reordered(second, one)

"""A polymatroid from a plain function."""

from collections.abc import Callable, Hashable, Iterable, Set
from typing import Any

import matroidal as mt
from matroidal.fields import located, quoted


class Submodular(mt.Polymatroid):
    """A Python function of a set, which must be monotone, submodular and 0 on the empty set.

    Args:
        function: It is handed a frozenset of labels, and returns a number.
        ground: The elements, in order.

    Examples:
        >>> Submodular(lambda subset: min(2 * len(subset), 3), ["a", "b"]).full_rank
        3
    """

    name = "submodular"

    def __init__(
        self, function: Callable[[frozenset[Any]], mt.Number], ground: Iterable[Hashable]
    ) -> None:
        if not callable(function):
            raise mt.InputError(f"function: expected a Python function, not {quoted(function)}")
        self._function = function
        with located("ground"):
            self.indexing = mt.Indexing(ground)

    def fields(self) -> dict[str, Any]:
        raise mt.InputError("a Python function cannot be saved in a document")

    def rank(self, subset: Set[Hashable]) -> mt.Number:
        return self._function(frozenset(subset))

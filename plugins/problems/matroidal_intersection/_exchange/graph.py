"""The exchange graph of two bases, which is never built."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias

import numpy as np

import matroidal as mt

Arc: TypeAlias = tuple[int, int, bool]
"""A tail, a head, and whether the arc is red."""

Bundle: TypeAlias = tuple[bool, list[int], Iterable[int]]
"""Arcs of one colour at one element: whether red, the costs whose gaps are their lengths, and
their far ends."""

Matters: TypeAlias = Callable[[int, int], bool]
"""Whether a search has any use for an arc with this far end and this length."""


class ExchangeGraph:
    """A base X of one matroid, a base Y of another, a set Z within both, and a potential α.

    They are a plan for minimising c₁(X) + c₂(Y) − w(Z). A red arc leads from e ∉ X to each f on its
    circuit in X, and a blue arc from f ∈ Y to each g in its cocircuit in Y. Its length is what that
    swap adds to c₁ − α, or to c₂ − w + α. The sources are Y ∖ Z, and the sinks X ∖ Z.

    No plan with as large a Z is cheaper if no arc is negative, α ≥ 0 with α = 0 on the sinks, and
    some multiplier λ has α − w ≤ λ on Z and α − w ≥ λ on the sources.

    Attributes:
        reward: The vector w.
        first: The vector c₁ − α.
        second: The vector c₂ − w + α.
        red: X, as a working base.
        blue: Y, as a working base.

    Examples:
        >>> one = mt.matroid("uniform", size=2, rank=1)
        >>> costs, bases = (np.array([1, 5]), np.array([9, 2])), (np.array([0]), np.array([1]))
        >>> ExchangeGraph((one, one), costs, bases).reachable([1])
        [0, 1]
    """

    def __init__(
        self,
        matroids: tuple[mt.Matroid, mt.Matroid],
        costs: tuple[mt.Units, mt.Units],
        bases: tuple[mt.Positions, mt.Positions],
        reward: mt.Units | None = None,
    ) -> None:
        """α starts at 0. With a reward Z starts empty; with none it is always X ∩ Y."""
        self.matroids = matroids
        self.size = len(matroids[0].indexing)
        self.x: set[int] = set(bases[0].tolist())
        self.y: set[int] = set(bases[1].tolist())
        self.z = self.x & self.y if reward is None else set()
        self.alpha = [0] * self.size
        self.reward: list[int] = [0] * self.size if reward is None else reward.tolist()
        self.first: list[int] = costs[0].tolist()
        self.second: list[int] = (costs[1] if reward is None else costs[1] - reward).tolist()
        self.red = matroids[0].working_base(bases[0])
        self.blue = matroids[1].working_base(bases[1])

    def bases(self) -> tuple[mt.Positions, mt.Positions]:
        """X and Y."""
        return np.array(sorted(self.x), dtype=np.int64), np.array(sorted(self.y), dtype=np.int64)

    def price(self, element: int) -> int:
        """α − w: for a source, a lower bound on what it costs to add one to Z from there."""
        return self.alpha[element] - self.reward[element]

    def short_arcs(self, tail: int, limit: int, matters: Matters) -> Iterator[Bundle]:
        """The arcs from an element that are at most so long."""
        if tail not in self.x:
            yield True, self.first, self.red.cheap_circuit(tail, self.first, limit, matters)
        if tail in self.y:
            yield False, self.second, self.blue.cheap_cocircuit(tail, self.second, limit, matters)

    def short_arcs_into(self, head: int, limit: int, matters: Matters) -> Iterator[Bundle]:
        """The arcs into an element that are at most so long."""
        if head in self.x:
            yield True, self.first, self.red.cheap_cocircuit(head, self.first, limit, matters)
        if head not in self.y:
            yield False, self.second, self.blue.cheap_circuit(head, self.second, limit, matters)

    def reachable(self, sources: Iterable[int]) -> list[int]:
        """All that arcs of any length lead to from some elements."""
        seen = set(queue := list(sources))
        for tail in queue:
            red = () if tail in self.x else self.red.circuit(tail)
            blue = self.blue.cocircuit(tail) if tail in self.y else ()
            queue += (fresh := {*red, *blue} - seen)
            seen |= fresh
        return sorted(seen)

    def raise_alpha(self, amounts: Iterable[tuple[int, int]]) -> None:
        """Make some elements cheaper for X and dearer for Y, each by its amount."""
        for element, amount in amounts:
            self.alpha[element] += amount
            self.first[element] -= amount
            self.second[element] += amount

    def exchange(self, source: int, path: Iterable[Arc]) -> None:
        """Swap along a path of length 0 with no shortcut, listed from its end to its source."""
        touched = [source]
        for tail, head, is_red in path:
            if is_red:
                self.red.swap(head, tail)
            else:
                self.blue.swap(tail, head)
            (self.x if is_red else self.y).symmetric_difference_update((tail, head))
            touched.append(head)
        self.z.difference_update(touched)
        self.z.update(e for e in touched if e in self.x and e in self.y)

    def require_minimum(self) -> None:
        """Raise `OracleError` unless the greedy algorithm agrees that no arc is negative."""
        sides = zip(self.matroids, (self.first, self.second), self.bases(), strict=True)
        for matroid, cost, base in sides:
            units = mt.as_units(cost)
            # Ties go to the base at hand, so a matroid's greedy algorithm returns just that.
            found = matroid.minimize_at(2 * units - matroid.indexing.mask(base))
            if not np.array_equal(np.sort(found), base):
                raise mt.OracleError.no_matroid(
                    f"the exchanges of {type(matroid).__name__} miss its minimum base"
                )

"""Two bases that pay, or gain, for each element that they share, as a `base-pair` problem."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import matroidal as mt
from matroidal_interaction._model.linearity import Vectors

_LOOP = -1

Result = tuple[mt.Positions, mt.Positions, Vectors]
"""The two bases, and the prices that prove them optimal."""


def with_penalties(
    matroids: Sequence[mt.Matroid], costs: Sequence[mt.Units], a: mt.Units, run: mt.Run
) -> Result:
    """For a ≥ 0. The second base may take a private copy of e at d + a; the two must not meet."""
    (first, second) = matroids
    (c, d) = costs
    size = len(a)
    if not a.any():
        return first.minimize_at(mt.as_units(c)), second.minimize_at(mt.as_units(d)), Vectors(a, a)
    own = np.arange(size)
    of_first = np.append(own, np.full(size, _LOOP))
    of_second = np.append(np.where(a > 0, own, _LOOP), own)
    pair: Any = run.solve(
        mt.problem(
            "base-pair",
            matroids=(_Copies(first, of_first), _Copies(second, of_second)),
            costs=(mt.Costs(np.append(c, 0 * c)), mt.Costs(np.append(d, d + a))),
            at_most=0,
        )
    )
    toll = np.minimum(-mt.as_units(pair.certificate["alpha"][:size]), a).astype(a.dtype)
    return of_first[pair.first], of_second[pair.second], Vectors(toll, toll)


def with_rewards(
    matroids: Sequence[mt.Matroid], costs: Sequence[mt.Units], a: mt.Units, run: mt.Run
) -> Result:
    """For a ≤ 0. With z = 1 − y a base of the dual, a·xy is a·x and a penalty of −a on xz."""
    (first, second) = matroids
    (c, d) = costs
    x, z, tolls = with_penalties((first, second.dual()), (c + a, -d), -a, run)
    return x, second.indexing.complement(z), Vectors(a + tolls.a, -tolls.b)


def numbered(matroid: mt.Matroid) -> mt.Matroid:
    """A matroid with its positions for labels, since a matrix pairs elements by position."""
    own = np.arange(len(matroid.indexing))
    return matroid if matroid.indexing.is_positional else _Copies(matroid, own)


class _Copies(mt.Matroid):
    """Each element is a loop, or one of the parallel copies of an element of another matroid."""

    def __init__(self, matroid: mt.Matroid, original: mt.Positions) -> None:
        self.indexing = mt.Indexing(range(len(original)))
        self._matroid = matroid
        self._original = original

    def greedy_at(self, order: mt.Positions) -> mt.Positions:
        order = order[self._original[order] != _LOOP]
        order = order[np.sort(np.unique(self._original[order], return_index=True)[1])]
        kept = self._matroid.greedy_at(self._original[order])
        return np.asarray(order[self._matroid.indexing.mask(kept)[self._original[order]]])

    def working_base(self, base: mt.Positions) -> mt.WorkingBase:
        inner = self._matroid.working_base(self._original[base])
        return _BaseOfCopies(inner, self._original.tolist(), base.tolist())


class _BaseOfCopies(mt.WorkingBase):
    def __init__(self, inner: mt.WorkingBase, original: list[int], base: list[int]) -> None:
        self._inner = inner
        self._original = original
        self._taken = {original[copy]: copy for copy in base}
        self._copies: dict[int, list[int]] = {}
        for copy, element in enumerate(original):
            self._copies.setdefault(element, []).append(copy)

    def circuit(self, entering: int) -> Sequence[int]:
        if (element := self._original[entering]) == _LOOP:
            return []
        circuit = [element] if element in self._taken else self._inner.circuit(element)
        return list(map(self._taken.__getitem__, circuit))

    def cocircuit(self, leaving: int) -> Sequence[int]:
        element = self._original[leaving]
        others = element, *self._inner.cocircuit(element)
        return [copy for other in others for copy in self._copies[other] if copy != leaving]

    def swap(self, leaving: int, entering: int) -> None:
        old, new = self._original[leaving], self._original[entering]
        if old != new:
            self._inner.swap(old, new)
        del self._taken[old]
        self._taken[new] = entering

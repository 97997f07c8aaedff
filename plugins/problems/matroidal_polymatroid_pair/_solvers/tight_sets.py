"""A base of a polymatroid that learns its exchanges as they are asked for."""

import numpy as np

import matroidal as mt
from matroidal_polymatroid_pair._solvers.pairs import greedy
from matroidal_polymatroids import tightest


class WorkingPoint:
    """A base of least weight, with a tight set for each element: one that holds its full rank.

    An element can rise only at the expense of its least tight set. The known ones may be larger,
    so they promise exchanges that have no capacity. Finding that out makes them smaller.

    Attributes:
        point: The base.
        may_replace: Row u is the known tight set of u.
    """

    def __init__(self, polymatroid: mt.Polymatroid, weight: mt.Units, run: mt.Run) -> None:
        self._polymatroid = polymatroid
        self._run = run
        self.point: list[mt.Exact] = greedy(polymatroid, weight).tolist()
        order = mt.ascending(weight)
        place = np.argsort(order)
        self.may_replace = place[:, None] >= place
        self._exclude_the_empty()
        if not self._read_circuits():
            for element in order.tolist():
                self._shrink(element)

    def capacity(self, rising: int, falling: int) -> mt.Exact:
        """How far one element can rise while another falls: the least slack that separates them."""
        known = self.may_replace
        # Uncrossing moves a set of least slack between these two tight ones.
        taken = known[rising] & ~known[:, falling]
        free = known[rising] & known[:, falling]
        taken[rising] = True
        free[[rising, falling]] = False
        subset = np.flatnonzero(taken).tolist()
        subset += tightest(
            self._polymatroid, self.point, subset, np.flatnonzero(free).tolist(), self._run
        )
        if not (slack := self._slack(subset)):
            known[subset] &= self._polymatroid.indexing.mask(subset)
            self._shrink(rising)
        return slack

    def shift(self, exchanges: list[tuple[int, int]], amount: mt.Exact) -> None:
        """Make some exchanges, of which none has a shortcut to another."""
        known = self.may_replace
        for rising, falling in exchanges:
            self.point[rising] += amount
            self.point[falling] -= amount
            known[known[:, falling]] |= known[rising]
        if exchanges and not self._read_circuits():
            self._exclude_the_empty()

    def _shrink(self, element: int) -> None:
        """Try to do without the other members of a tight set, by halves, outermost first."""
        known = self.may_replace
        needed = known[element] & known[:, element]
        members = np.flatnonzero(known[element] & ~needed)
        groups = [members[np.argsort(known[members].sum(axis=1), kind="stable")]]
        while groups:
            self._run.check()
            group = groups.pop()
            if not len(group := group[known[element, group] & ~needed[group]]):
                continue
            rest = known[element].copy()
            rest[group] = False
            if not self._slack(np.flatnonzero(rest).tolist()):
                known[element] = rest
            elif len(group) == 1:
                needed |= known[group[0]]
            else:
                groups += group[: len(group) // 2], group[len(group) // 2 :]

    def _read_circuits(self) -> bool:
        """At a base of a matroid, the least tight sets are the fundamental circuits."""
        if not isinstance(self._polymatroid, mt.Matroid) or not set(self.point) <= {0, 1}:
            return False
        base = np.flatnonzero([share == 1 for share in self.point])
        working = self._polymatroid.working_base(base)
        self.may_replace = np.eye(len(self.point), dtype=bool)
        for element in self._polymatroid.indexing.complement(base).tolist():
            self._run.check()
            self.may_replace[element, working.circuit(element)] = True
        return True

    def _slack(self, subset: list[int]) -> mt.Exact:
        slack = self._polymatroid.rank_at(subset) - sum(map(self.point.__getitem__, subset))
        if slack < 0:
            raise mt.OracleError.not_submodular("a base holds more of a set than its rank")
        return slack

    def _exclude_the_empty(self) -> None:
        """A tight set stays tight without a member that holds nothing."""
        self.may_replace[:, [not share for share in self.point]] = False
        np.fill_diagonal(self.may_replace, True)

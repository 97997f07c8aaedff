"""The seam where generality meets speed: a base that knows its exchanges."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence

from matroidal._indexing import PositionsLike


class WorkingBase(ABC):
    """A base B, on positions, that answers which exchanges keep it a base and follows them.

    Callers change neither the answers nor keep them past a swap.
    """

    @abstractmethod
    def circuit(self, entering: int) -> Sequence[int]:
        """For e outside B, each f in B for which B − f + e is a base."""

    @abstractmethod
    def cocircuit(self, leaving: int) -> Sequence[int]:
        """For f in B, each e outside B for which B − f + e is a base."""

    @abstractmethod
    def swap(self, leaving: int, entering: int) -> None:
        """Become B − leaving + entering, which is a base."""

    def cheap_circuit(self, entering: int, cost: Sequence[int], limit: int) -> Sequence[int]:
        """The part of `circuit` whose swaps add at most `limit` to a cost that B minimises."""
        least = cost[entering] - limit
        return [f for f in self.circuit(entering) if cost[f] >= least]

    def cheap_cocircuit(self, leaving: int, cost: Sequence[int], limit: int) -> Sequence[int]:
        """The part of `cocircuit` whose swaps add at most `limit` to a cost that B minimises."""
        most = cost[leaving] + limit
        return [e for e in self.cocircuit(leaving) if cost[e] <= most]


class OracleBase(WorkingBase):
    """The working base of a bare independence oracle. It remembers what the oracle has said.

    For each e outside B it keeps two bit sets: the elements known to be on e's circuit, and those
    not yet ruled out. A circuit is searched by halving, since B − S + e is independent exactly
    when S meets it.
    """

    def __init__(
        self, is_independent: Callable[[list[int]], bool], size: int, base: PositionsLike
    ) -> None:
        self._is_independent = is_independent
        self._members = set(map(int, base))
        everything = sum(1 << member for member in self._members)
        self._known = {e: 0 for e in range(size) if e not in self._members}
        self._possible = dict.fromkeys(self._known, everything)

    def circuit(self, entering: int) -> Sequence[int]:
        if open_ := list(_bits(self._possible[entering] & ~self._known[entering])):
            self._halve(entering, open_, meets=False)
        return list(_bits(self._known[entering]))

    def cocircuit(self, leaving: int) -> Sequence[int]:
        bit = 1 << leaving
        for entering, possible in self._possible.items():
            if possible & bit and not self._known[entering] & bit:
                self._halve(entering, [leaving], meets=False)
        return [entering for entering, known in self._known.items() if known & bit]

    def swap(self, leaving: int, entering: int) -> None:
        self.circuit(entering)
        out, into = 1 << leaving, 1 << entering
        pivot = self._known.pop(entering) & ~out
        del self._possible[entering]
        for other, possible in self._possible.items():
            if possible & out:
                # Circuit elimination: only what lies on both circuits can cancel.
                known = self._known[other]
                gained = pivot & ~possible | into if known & out else 0
                self._known[other] = known & ~pivot & ~out | gained
                self._possible[other] = (possible | pivot | into) & ~out
        self._known[leaving] = self._possible[leaving] = pivot | into
        self._members.remove(leaving)
        self._members.add(entering)

    def _halve(self, entering: int, group: list[int], meets: bool) -> bool:
        """Settle which of a group are on the circuit; `meets` says that one is known to be."""
        if not (meets or self._is_independent([*self._members.difference(group), entering])):
            self._possible[entering] &= ~sum(1 << member for member in group)
            return False
        if len(group) == 1:
            self._known[entering] |= 1 << group[0]
        else:
            half = len(group) // 2
            found = self._halve(entering, group[:half], meets=False)
            self._halve(entering, group[half:], meets=not found)
        return True


def _bits(bit_set: int) -> Iterator[int]:
    while bit_set:
        lowest = bit_set & -bit_set
        yield lowest.bit_length() - 1
        bit_set ^= lowest

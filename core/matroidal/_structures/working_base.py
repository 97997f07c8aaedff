"""The seam where generality meets speed: a base that knows its exchanges."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import TypeAlias

from matroidal._base.checkpoints import checkpoint
from matroidal._base.indexing import PositionsLike

Matters: TypeAlias = Callable[[int, int], bool]


class WorkingBase(ABC):
    """A base B, on positions, that answers which exchanges keep it a base and follows them.

    Callers change neither the answers nor keep them past a swap.

    Examples:
        >>> import matroidal as mt
        >>> working = mt.matroid("uniform", size=3, rank=2).working_base(mt.as_units([0, 1]))
        >>> sorted(working.circuit(2))
        [0, 1]
        >>> working.swap(0, 2)
        >>> list(working.cocircuit(2))
        [0]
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

    def cheap_circuit(
        self, entering: int, cost: Sequence[int], limit: int, matters: Matters
    ) -> Iterable[int]:
        """Where B is a minimum base, the part of `circuit` whose swaps add at most `limit`.

        A type whose exchanges are expensive may override this, to be lazy and to leave out any
        element for which `matters(element, what its swap adds)` is false.
        """
        least = cost[entering] - limit
        return [f for f in self.circuit(entering) if cost[f] >= least]

    def cheap_cocircuit(
        self, leaving: int, cost: Sequence[int], limit: int, matters: Matters
    ) -> Iterable[int]:
        """The same part of `cocircuit`."""
        most = cost[leaving] + limit
        return [e for e in self.cocircuit(leaving) if cost[e] <= most]


class OracleBase(WorkingBase):
    """The working base of a bare independence oracle. It remembers what the oracle has said.

    For each e outside B it keeps two bit sets: the elements known to be on e's circuit, and those
    not yet ruled out. B − S + e is independent exactly when S meets the circuit, so one call can
    rule out a whole group S, and a group that meets it is halved. Groups are as large as the
    answers so far suggest: single elements where circuits are dense.
    """

    def __init__(
        self, is_independent: Callable[[list[int]], bool], size: int, base: PositionsLike
    ) -> None:
        self._is_independent = is_independent
        self._members = set(map(int, base))
        everything = _bit_set(self._members)
        self._known = {e: 0 for e in range(size) if e not in self._members}
        self._possible = dict.fromkeys(self._known, everything)
        self._found, self._ruled_out = 1, 0

    def circuit(self, entering: int) -> Sequence[int]:
        candidates = list(_bits(self._possible[entering]))
        return list(self._on_circuit(entering, candidates, lambda _: True))

    def cocircuit(self, leaving: int) -> Sequence[int]:
        return [e for e in self._known if self._is_exchange(e, leaving, tuple)]

    def cheap_circuit(
        self, entering: int, cost: Sequence[int], limit: int, matters: Matters
    ) -> Iterable[int]:
        level = cost[entering]
        near = [f for f in self._heaviest_first(entering, cost) if cost[f] >= level - limit]
        return self._on_circuit(entering, near, lambda f: matters(f, level - cost[f]))

    def cheap_cocircuit(
        self, leaving: int, cost: Sequence[int], limit: int, matters: Matters
    ) -> Iterator[int]:
        level, most = cost[leaving], cost[leaving] + limit
        for e in sorted((e for e in self._known if level <= cost[e] <= most), key=cost.__getitem__):
            # The search will soon ask e about the other members of nearly its cost.
            likely = partial(self._heaviest_first, e, cost)
            if matters(e, cost[e] - level) and self._is_exchange(e, leaving, likely):
                yield e

    def swap(self, leaving: int, entering: int) -> None:
        out, into = 1 << leaving, 1 << entering
        sure, maybe = self._known.pop(entering) & ~out, self._possible.pop(entering) & ~out
        for other, possible in self._possible.items():
            if possible & out:
                # Circuit elimination: only what lies on both circuits can cancel.
                known = self._known[other]
                gained = sure & ~possible | into if known & out else 0
                self._known[other] = known & ~maybe & ~out | gained
                self._possible[other] = (possible | maybe | into) & ~out
        self._known[leaving], self._possible[leaving] = sure | into, maybe | into
        self._members ^= {leaving, entering}

    def _heaviest_first(self, entering: int, cost: Sequence[int]) -> list[int]:
        """What may be on a circuit. Nothing heavier than the element is, since B is minimum."""
        level, possible = cost[entering], self._possible[entering]
        cheaper = [f for f in self._members if cost[f] <= level and possible >> f & 1]
        self._possible[entering] = _bit_set(cheaper)
        return sorted(cheaper, key=cost.__getitem__, reverse=True)

    def _on_circuit(
        self, entering: int, candidates: list[int], matters: Callable[[int], bool]
    ) -> Iterator[int]:
        for place, member in enumerate(candidates):
            later = partial(islice, candidates, place, None)
            if matters(member) and self._is_exchange(entering, member, later):
                yield member

    def _is_exchange(
        self, entering: int, leaving: int, likely: Callable[[], Iterable[int]]
    ) -> bool:
        """Whether one member is on a circuit. The same calls also ask about some likely others."""
        open_ = self._possible[entering] & ~self._known[entering]
        if open_ >> leaving & 1:
            others = (f for f in likely() if f != leaving and open_ >> f & 1)
            group = [leaving, *islice(others, self._ruled_out // (2 * self._found))]
            if self._meets(entering, group):
                while len(group) > 1:
                    half = len(group) // 2
                    group = group[:half] if self._meets(entering, group[:half]) else group[half:]
                self._known[entering] |= 1 << group[0]
                self._found += 1
        return bool(self._known[entering] >> leaving & 1)

    def _meets(self, entering: int, group: list[int]) -> bool:
        checkpoint()
        if self._is_independent([*self._members.difference(group), entering]):
            return True
        self._possible[entering] &= ~_bit_set(group)
        self._ruled_out += len(group)
        return False


def _bit_set(positions: Iterable[int]) -> int:
    return sum(1 << position for position in positions)


def _bits(bit_set: int) -> Iterator[int]:
    while bit_set:
        lowest = bit_set & -bit_set
        yield lowest.bit_length() - 1
        bit_set ^= lowest

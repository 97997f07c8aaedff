"""The working base of a partition matroid: who is in and who is out, block by block."""

from collections.abc import Sequence

import matroidal as mt


class BlockCounts(mt.WorkingBase):
    """An exchange stays in its block, or leads from one above its minimum to one with room."""

    def __init__(
        self, block_of: list[int], minima: list[int], capacities: list[int], inside: list[bool]
    ) -> None:
        self._block_of, self._minima, self._capacities = block_of, minima, capacities
        self._inside: list[list[int]] = [[] for _ in capacities]
        self._outside: list[list[int]] = [[] for _ in capacities]
        self._slot: list[int] = []
        for element, (block, is_inside) in enumerate(zip(block_of, inside, strict=True)):
            side = (self._inside if is_inside else self._outside)[block]
            self._slot.append(len(side))
            side.append(element)

    def circuit(self, entering: int) -> Sequence[int]:
        own = self._block_of[entering]
        if len(self._inside[own]) == self._capacities[own]:
            return self._inside[own]
        return [
            element
            for block, inside in enumerate(self._inside)
            if block == own or len(inside) > self._minima[block]
            for element in inside
        ]

    def cocircuit(self, leaving: int) -> Sequence[int]:
        own = self._block_of[leaving]
        if len(self._inside[own]) == self._minima[own]:
            return self._outside[own]
        return [
            element
            for block, inside in enumerate(self._inside)
            if block == own or len(inside) < self._capacities[block]
            for element in self._outside[block]
        ]

    def swap(self, leaving: int, entering: int) -> None:
        self._move(leaving, self._inside, self._outside)
        self._move(entering, self._outside, self._inside)

    def _move(self, element: int, source: list[list[int]], target: list[list[int]]) -> None:
        block, slot = self._block_of[element], self._slot[element]
        last = source[block].pop()
        if last != element:
            source[block][slot], self._slot[last] = last, slot
        self._slot[element] = len(target[block])
        target[block].append(element)

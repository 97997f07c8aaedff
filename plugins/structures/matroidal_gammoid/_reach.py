"""What each vertex of a digraph reaches, found once for each strong component."""

from collections.abc import Callable, Iterable

import numpy as np


class Reach:
    """The marked vertices that lie on paths from a vertex. All queries together read each arc once.

    The strong components come from Gabow, "Path-based depth-first search for strong and
    biconnected components". Each keeps its marked descendants as the bits of an integer.
    """

    def __init__(
        self, heads: Callable[[int], Iterable[int]], is_marked: Callable[[int], bool]
    ) -> None:
        self._heads, self._is_marked = heads, is_marked
        self._marked: list[int] = []
        self._array = np.zeros(0, dtype=np.int64)
        self._bits: dict[int, int] = {}
        self._lists: dict[int, list[int]] = {}

    def of(self, vertex: int) -> list[int]:
        """The marked vertices that a vertex reaches, itself included."""
        if vertex not in self._bits:
            self._explore(vertex)
        if (bits := self._bits[vertex]) not in self._lists:
            if len(self._array) < len(self._marked):
                self._array = np.append(self._array, self._marked[len(self._array) :])
            packed = np.frombuffer(bits.to_bytes(bits.bit_length() // 8 + 1, "little"), np.uint8)
            places = np.unpackbits(packed, bitorder="little").view(bool).nonzero()[0]
            self._lists[bits] = self._array[places].tolist()
        return self._lists[bits]

    def _explore(self, start: int) -> None:
        done, place, unfinished = self._bits, dict[int, int](), list[int]()
        # For each component on the path, where it starts in `unfinished` and what it has reached.
        starts, reached = [-1], [0]
        path = [(-2, iter([start]))]
        while path:
            own, heads = path[-1]
            for head in heads:
                if head in done:
                    reached[-1] |= done[head]
                elif head in place:
                    while starts[-1] > place[head]:
                        starts.pop()
                        bits = reached.pop()
                        reached[-1] |= bits
                else:
                    place[head] = len(unfinished)
                    unfinished.append(head)
                    starts.append(place[head])
                    reached.append(self._new_bit(head) if self._is_marked(head) else 0)
                    path.append((place[head], iter(self._heads(head))))
                    break
            else:
                path.pop()
                if starts[-1] == own:
                    bits = reached.pop()
                    for vertex in unfinished[starts.pop() :]:
                        done[vertex] = bits
                    del unfinished[own:]
                    reached[-1] |= bits

    def _new_bit(self, vertex: int) -> int:
        self._marked.append(vertex)
        return 1 << len(self._marked) - 1

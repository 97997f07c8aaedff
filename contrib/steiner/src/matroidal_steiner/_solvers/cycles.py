"""From a greedy path to a cycle: Lendl, Section 3.4."""

from collections.abc import Iterable, Iterator

import matroidal as mt
from matroidal_steiner._solvers.order import Interval


class NoCycle(mt.MatroidalError):
    """Raised by `stream_cycle` when no cycle visits all the required intervals.

    Examples:
        >>> from matroidal_steiner import stream_cycle
        >>> list(stream_cycle([(0, 1, True), (2, 3, True)], kappa=0, required=2))
        Traceback (most recent call last):
        matroidal_steiner.NoCycle: no path visits all the required intervals
    """

    __module__ = "matroidal_steiner"


class TriangleWatch:
    """Looks for a triangle with all of at most two required intervals, in constant memory.

    Three intervals meet when the later two reach back to the first. So of all the intervals and
    pairs with some number of required members, the one that ends latest is the only one to keep.
    """

    def __init__(self, required: int) -> None:
        self.found: tuple[Interval, ...] = ()
        self._required = required
        self._best: dict[tuple[int, int], tuple[Interval, ...]] = {}

    def see(self, interval: Interval) -> None:
        """Take in the next interval by right end."""
        if self.found or self._required > 2:
            return
        for (size, required), group in [*self._best.items(), ((0, 0), ())]:
            if group and interval.left > group[0].right:
                continue
            grown = (*group, interval)
            kind = size + 1, required + interval.is_required
            if kind == (3, self._required):
                self.found = grown
            elif size < 2 and self._best.get(kind, grown)[0].place <= grown[0].place:
                self._best[kind] = grown


def strands(
    path: Iterable[Interval], required: int, unused: Iterable[Interval], watch: TriangleWatch
) -> Iterator[tuple[int, int]]:
    """Deal a greedy path to the two strands R (0) and Q (1), and close them: (strand, place).

    `unused` is read after the path's last required interval, and `watch` after that.

    Raises:
        NoCycle: The path misses a required interval, or the strands cannot be closed.
    """
    ends: list[Interval] = []
    strand = 1
    length = 0
    for interval in path if required else ():
        if len(ends) < 2:
            strand = len(ends)
            ends.append(interval)
        else:
            strand = 1 - strand if _meet(interval, ends[1 - strand]) else strand
            ends[strand] = interval
        yield strand, interval.place
        length += 1
        required -= interval.is_required
        if not required:
            break

    bridge = None
    for interval in unused:
        if bridge is None and length >= 3 and _meet(interval, ends[0]) and _meet(interval, ends[1]):
            bridge = interval
    if required:
        raise NoCycle("no path visits all the required intervals")
    if length < 3:
        if not watch.found:
            raise NoCycle("no triangle holds all the required intervals")
        yield from ((0, interval.place) for interval in watch.found if interval not in ends)
    elif not _meet(*ends):
        if bridge is None:
            raise NoCycle("the way back is cut off")
        yield 0, bridge.place


def _meet(one: Interval, other: Interval) -> bool:
    return bool(one.left <= other.right and other.left <= one.right)

"""All the greedy paths in one sweep, by deferred queries: Lendl, Theorem 3.6."""

from matroidal.toolkit import UnionFind
from matroidal_steiner._solvers.order import RightEndOrder

_NONE = -1


def greedy_paths(order: RightEndOrder) -> list[list[int]]:
    """The paths of the iterated algorithm GP_S, each as far as it can go.

    A path's end waits for its next interval, rather than look for it. Each interval in turn goes to
    the earliest waiting end that it meets. If a later path has begun by then, the interval contains
    that path's start, and joins the two. One that meets no end starts a path, or is neglected.
    """
    count = len(order.reach)
    waiting = _Waiting(count + 1)
    last_end = _NONE
    successor = [_NONE] * count
    next_start: dict[int, int] = {}  # For the end of each path, the start of the next.
    for place, reach, _, is_required in order:
        end = waiting.first_from(reach)
        if end < place:
            waiting.remove(end)
            successor[end] = place
            if end == last_end:
                last_end = place
            else:
                successor[place] = next_start.pop(end)
                waiting.remove(place)
        elif is_required:
            next_start[last_end] = place
            last_end = place
        else:
            waiting.remove(place)

    paths = []
    for place in sorted(next_start.values()):
        paths.append(path := [place])
        while (place := successor[place]) != _NONE:
            path.append(place)
    return paths


class _Waiting:
    """The places that are not yet removed. Each set is a run of removed ones, and the next."""

    def __init__(self, count: int) -> None:
        self._runs = UnionFind()
        self._sizes = [1] * count
        self._kept = list(range(count))

    def first_from(self, place: int) -> int:
        return self._kept[self._runs.find(place)]

    def remove(self, place: int) -> None:
        small = self._runs.find(place)
        large = self._runs.find(place + 1)
        kept = self._kept[large]
        if self._sizes[small] > self._sizes[large]:  # Union by size gives the factor α(n).
            small, large = large, small
        self._runs.union(small, large)
        self._sizes[large] += self._sizes[small]
        self._kept[large] = kept

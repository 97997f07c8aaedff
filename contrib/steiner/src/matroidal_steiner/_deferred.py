"""All the greedy paths in one sweep, by deferred queries: Lendl, Theorem 3.6."""

from matroidal_steiner._lineup import Lineup

_NONE = -1


def greedy_paths(lineup: Lineup) -> list[list[int]]:
    """The paths of the iterated algorithm GP_S, each as far as it can go.

    A path's end waits for its next interval, rather than look for it. Each interval in turn goes to
    the earliest waiting end that it meets. If a later path has begun by then, the interval contains
    that path's start, and joins the two. One that meets no end starts a path, or is neglected.
    """
    count = len(lineup.reach)
    waiting, last_end = _Waiting(count + 1), _NONE
    successor = [_NONE] * count
    next_start: dict[int, int] = {}  # For the end of each path, the start of the next.
    for place, reach, _, is_required in lineup:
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
            next_start[last_end], last_end = place, place
        else:
            waiting.remove(place)

    paths = []
    for place in sorted(next_start.values()):
        paths.append(path := [place])
        while (place := successor[place]) != _NONE:
            path.append(place)
    return paths


class _Waiting:
    """The places that are not yet removed, by union-find over runs of removed ones."""

    def __init__(self, count: int) -> None:
        self._parent = [-1] * count  # At a root, minus the size.
        self._kept = list(range(count))

    def first_from(self, place: int) -> int:
        return self._kept[self._root(place)]

    def remove(self, place: int) -> None:
        parent, small, large = self._parent, self._root(place), self._root(place + 1)
        kept = self._kept[large]
        if parent[small] < parent[large]:
            small, large = large, small
        parent[large] += parent[small]
        parent[small], self._kept[large] = large, kept

    def _root(self, place: int) -> int:
        parent, root = self._parent, place
        while parent[root] >= 0:
            root = parent[root]
        while place != root:
            parent[place], place = root, parent[place]
        return root

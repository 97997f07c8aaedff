"""Two minimum bases, whose overlap grows by one cheapest exchange path at a time.

X is a minimum base for c₁ − α and Y one for c₂ + α. In the exchange graph a red arc leads from
e ∉ X to each f on its circuit in X, and a blue arc from f ∈ Y to each g in its cocircuit in Y. Its
length is what that swap costs under α, which is never negative. Sources are Y ∖ X, sinks X ∖ Y.
"""

import heapq
import math
from collections import deque
from collections.abc import Iterator, Sequence

import numpy as np

import matroidal as mt

Bases = tuple[mt.Positions, mt.Positions]


class ExchangeGraph:
    """The arcs between the elements, read from two working bases and never built."""

    def __init__(
        self,
        matroids: tuple[mt.Matroid, mt.Matroid],
        costs: tuple[mt.Units, mt.Units],
        bases: Bases,
    ) -> None:
        self.size = len(matroids[0].indexing)
        self.alpha: list[int] = [0] * self.size
        self.x, self.y = (set(base.tolist()) for base in bases)
        self._first = matroids[0].working_base(bases[0])
        self._second = matroids[1].working_base(bases[1])
        # Both are kept as "cost − α", so that every arc is the weight at its tail less its head's.
        self._red: list[int] = costs[0].tolist()
        self._blue: list[int] = (-costs[1]).tolist()

    def bases(self) -> Bases:
        """X and Y."""
        return np.array(sorted(self.x), dtype=np.int64), np.array(sorted(self.y), dtype=np.int64)

    def arcs(self, tail: int) -> Iterator[tuple[bool, list[int], Sequence[int]]]:
        """For each colour that leaves an element: whether it is red, the weights, the heads."""
        if tail not in self.x:
            yield True, self._red, self._first.circuit(tail)
        if tail in self.y:
            yield False, self._blue, self._second.cocircuit(tail)

    def raise_alpha(self, element: int, amount: int) -> None:
        """Make an element cheaper for X and dearer for Y."""
        self.alpha[element] += amount
        self._red[element] -= amount
        self._blue[element] -= amount

    def swap(self, tail: int, head: int, is_red: bool) -> None:
        """Make the exchange of one arc."""
        working, members = (self._first, self.x) if is_red else (self._second, self.y)
        leaving, entering = (head, tail) if is_red else (tail, head)
        working.swap(leaving, entering)
        members.remove(leaving)
        members.add(entering)


class ExchangeSearch:
    """Shortest paths from one source at a time; α(s) is a lower bound on the distance of s."""

    def __init__(
        self,
        matroids: tuple[mt.Matroid, mt.Matroid],
        costs: tuple[mt.Units, mt.Units],
        bases: Bases,
        run: mt.Run,
    ) -> None:
        self.graph = ExchangeGraph(matroids, costs, bases)
        self.overlap = len(self.graph.x & self.graph.y)
        self.rises: list[int] = []
        """What each step added to the objective, in increasing order."""
        self.paths: list[list[tuple[int, int, bool]]] = []
        """The arcs of each step."""
        self.stranded: set[int] = set()
        """The elements that sources without a path to a sink can reach."""
        self._sources = [(0, source) for source in sorted(self.graph.y - self.graph.x)]
        self._least_cap = 1 + sum(_spread(cost) for cost in costs) // 64
        self._run = run

    def grow_to(self, overlap: int, *, and_while_free: bool) -> bool:
        """Step until the bases share so many elements. False if they cannot."""
        start = self.overlap
        while self.overlap < overlap:
            self._run.report("exchanging", self.overlap - start, overlap - start)
            if not self._step(free=False):
                return False
        while and_while_free and self._step(free=True):
            pass
        return True

    def _step(self, free: bool) -> bool:
        """Add one to the overlap at the least cost; if `free`, only at no cost."""
        graph, sources = self.graph, self._sources
        while sources and not (free and sources[0][0] > 0):
            least, source = heapq.heappop(sources)
            rival = sources[0][0] if sources else math.inf
            path = self._search(source, max(rival - least, least // 4, self._least_cap))
            rise = graph.alpha[source]
            if path and rise <= (0 if free else rival):
                for arc in path:
                    graph.swap(*arc)
                self.overlap += 1
                self.rises.append(rise)
                self.paths.append(path)
                return True
            if source not in self.stranded:
                heapq.heappush(sources, (rise, source))
        return False

    def _search(self, source: int, cap: float) -> list[tuple[int, int, bool]]:
        """Dijkstra by (distance, hops), so that a path has no shortcut, to a sink or the cap."""
        graph, stranded = self.graph, self.stranded
        label, came_by = {source: (0, 0)}, dict[int, tuple[int, int, bool]]()
        heap, scanned, sink, is_cut_short = [(0, 0, source)], dict[int, int](), None, False
        while heap:
            distance, hops, tail = heapq.heappop(heap)
            if tail in scanned:
                continue
            if tail in graph.x and tail not in graph.y:
                sink, cap = tail, distance
                break
            self._run.check()
            scanned[tail] = distance
            for is_red, weight, heads in graph.arcs(tail):
                reach = distance + weight[tail]
                for head in heads:
                    if (length := reach - weight[head]) > cap:
                        is_cut_short = is_cut_short or head not in stranded
                    elif head not in stranded and (
                        head not in label or (length, hops + 1) < label[head]
                    ):
                        if length < distance:
                            raise mt.OracleError("the greedy base is not a minimum: not a matroid")
                        label[head], came_by[head] = (length, hops + 1), (tail, head, is_red)
                        heapq.heappush(heap, (length, hops + 1, head))
                        if head in graph.x and head not in graph.y:
                            cap = length
        if sink is None and not is_cut_short:
            stranded.update(scanned)
            return []
        for element, distance in scanned.items():
            graph.raise_alpha(element, int(cap) - distance)
        path = []
        while sink in came_by:
            path.append(came_by[sink])
            sink = path[-1][0]
        return path


def potentials(graph: ExchangeGraph, multiplier: int, run: mt.Run) -> mt.Units:
    """The certificate of an optimal pair: the least α ≥ 0 that is λ on the sources and leaves no
    negative arc. The graph's α is set to it."""
    for element in range(graph.size):
        start = multiplier if element in graph.y and element not in graph.x else 0
        graph.raise_alpha(element, start - graph.alpha[element])
    queue = deque(sorted(range(graph.size), key=lambda element: -graph.alpha[element]))
    is_queued, raised = [True] * graph.size, [0] * graph.size
    while queue:
        run.check()
        is_queued[tail := queue.popleft()] = False
        for _, weight, heads in graph.arcs(tail):
            level = weight[tail]
            for head in [head for head in heads if weight[head] > level]:
                graph.raise_alpha(head, weight[head] - level)
                raised[head] = raised[tail] + 1
                is_sink = head in graph.x and head not in graph.y
                if is_sink or graph.alpha[head] > multiplier or raised[head] > graph.size:
                    raise mt.OracleError("the pair has no proof of optimality: not a matroid")
                if not is_queued[head]:
                    is_queued[head] = True
                    queue.append(head)
    return mt.as_units(graph.alpha)


def _spread(cost: mt.Units) -> int:
    """The range of the costs, without the outer eighths that a cost for "never" would lie in."""
    if not len(cost):
        return 0
    order, margin = mt.ascending(cost), len(cost) // 8
    return int(cost[order[-1 - margin]]) - int(cost[order[margin]])

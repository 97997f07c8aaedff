"""Vertex-disjoint paths from the sources, kept as a matching.

Ingleton and Piff, "Gammoids and transversal matroids": let each vertex that is no source take a
different one of its options, which are itself and the tails of its arcs. A vertex that takes
itself is idle, the others lie on paths, and a path ends at each vertex that nobody takes.
"""

from collections.abc import Iterable, Sequence

import numpy as np

import matroidal as mt
from matroidal_gammoid._reach import Reach

_NOBODY = -1


class Digraph:
    """Arcs and sources on the vertices 0 … n − 1, of which the first `size` are the elements."""

    def __init__(self, vertex_count: int, arcs: mt.Positions, sources: mt.Positions, size: int):
        self.size, self.sources = size, sources
        is_source = np.zeros(vertex_count, dtype=bool)
        is_source[sources] = True
        self.arcs = np.unique(arcs[(arcs[:, 0] != arcs[:, 1]) & ~is_source[arcs[:, 1]]], axis=0)
        self.idle: list[int] = np.where(is_source, _NOBODY, np.arange(vertex_count)).tolist()
        self.options = [[] if vertex == _NOBODY else [vertex] for vertex in self.idle]
        self.takers = [list(options) for options in self.options]
        for tail, head in self.arcs.tolist():
            self.options[head].append(tail)
            self.takers[tail].append(head)

    def formulate(self, model: mt.LinearModel, chosen: mt.Positions) -> None:
        """Keep `chosen` below the ends of a flow that passes at most 1 through each vertex."""
        flow, count = model.variables(len(self.arcs)), len(self.idle)
        arriving = (self.arcs[:, 1], flow, 1), (self.sources, model.variables(len(self.sources)), 1)
        leaving = (self.arcs[:, 0], flow, -1), (np.arange(self.size), chosen, -1)
        model.constrain_many(count, *arriving, *leaving, lower=0, upper=0)
        model.constrain_many(count, *arriving, upper=1)


class Linkage(mt.WorkingBase):
    """Paths to the members, and spare ones. An exchange is an alternating path."""

    def __init__(self, graph: Digraph) -> None:
        self._graph = graph
        self._taken, self._taker = list(graph.idle), list(graph.idle)
        self._members: set[int] = set()
        # No spare path can ever be led to a vertex that a failed search has met.
        self._hopeless: set[int] = set()
        self._circuits: Reach | None = None
        self._cocircuits: Reach | None = None

    def grow(self, order: mt.Positions) -> mt.Positions:
        """Link each of some elements in turn, where that can be done. Return those linked."""
        linked = []
        for element in order.tolist():
            mt.toolkit.checkpoint()
            if len(self._members) == len(self._graph.sources):
                break
            if self._link(element):
                linked.append(element)
        return np.array(linked, dtype=np.int64)

    def circuit(self, entering: int) -> Sequence[int]:
        self._circuits = self._circuits or Reach(self._replacements, self._members.__contains__)
        return self._circuits.of(entering)

    def cocircuit(self, leaving: int) -> Sequence[int]:
        self._cocircuits = self._cocircuits or Reach(self._replaced, self._is_outside)
        return self._cocircuits.of(leaving)

    def swap(self, leaving: int, entering: int) -> None:
        self._members.remove(leaving)
        self._hopeless, self._circuits, self._cocircuits = set(), None, None
        self._link(entering)

    def contracted(self) -> tuple[list[tuple[int, int]], list[int]]:
        """The arcs and sources of the graph in which the members are contracted."""
        arcs = [
            (option, taken)
            for taken, options in zip(self._taken, self._graph.options, strict=True)
            for option in options
            if option != taken and option not in self._members
        ]
        ends = (vertex for vertex, taker in enumerate(self._taker) if taker == _NOBODY)
        return arcs, [vertex for vertex in ends if vertex not in self._members]

    def _link(self, element: int) -> bool:
        """Make an element the end of a path, by a breadth-first search for a spare end."""
        taker, options, hopeless = self._taker, self._graph.options, self._hopeless
        came_from, queue = {element: _NOBODY}, [element]
        for vertex in queue:
            if taker[vertex] != _NOBODY:
                for option in options[taker[vertex]]:
                    if option not in came_from and option not in hopeless:
                        came_from[option] = vertex
                        queue.append(option)
            elif vertex not in self._members:
                while (previous := came_from[vertex]) != _NOBODY:
                    taker[vertex] = taker[previous]
                    self._taken[taker[vertex]], vertex = vertex, previous
                taker[element] = _NOBODY
                self._members.add(element)
                return True
        hopeless.update(came_from)
        return False

    def _replacements(self, vertex: int) -> Sequence[int]:
        """What the taker of a vertex could take instead."""
        return () if (taker := self._taker[vertex]) == _NOBODY else self._graph.options[taker]

    def _replaced(self, vertex: int) -> Iterable[int]:
        """What is set free when someone takes a vertex."""
        return map(self._taken.__getitem__, self._graph.takers[vertex])

    def _is_outside(self, vertex: int) -> bool:
        return vertex < self._graph.size and vertex not in self._members

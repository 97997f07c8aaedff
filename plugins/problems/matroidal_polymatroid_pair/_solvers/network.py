"""The polymatroidal flow network, and the primal-dual method on it.

The three copies of an element carry min(x, y), the surplus p of x and the surplus q of y. Here
they are one node, and two hubs stand for the rest: the low one feeds every p from a supply of
f₁(E) − k, and the high one drains every q into a demand of f₂(E) − k. Throughout, x is a least
base for c₁ − α and y one for c₂ + α. Only conservation is broken, and paths of length 0
repair it.
"""

import math
from collections import defaultdict
from itertools import pairwise
from typing import Literal

import numpy as np

import matroidal as mt
from matroidal_polymatroid_pair._solvers.pairs import Vector, VectorPair, normalized
from matroidal_polymatroid_pair._solvers.tight_sets import WorkingPoint

Arc = tuple[int, int]


class FlowNetwork:
    """The nodes are the elements, the low hub and the high hub; α is least and greatest at those.

    A red arc u → v raises x(u) and lowers x(v), and a blue one lowers y(u) and raises y(v). Plain
    arcs, of no cost and no limit, lead from the low hub to every node and from every node to the
    high hub, and back while they carry flow.

    Attributes:
        alpha: The potential of each node.
        reached: The nodes that the last search reached from those with an excess.
    """

    def __init__(
        self,
        polymatroids: tuple[mt.Polymatroid, mt.Polymatroid],
        costs: list[mt.Units],
        overlap: mt.Exact,
        alpha: mt.Units,
        run: mt.Run,
    ) -> None:
        self.alpha = alpha
        self._costs = costs
        self._run = run
        size = self._size = len(costs[0])
        self._x, self._y = map(WorkingPoint, polymatroids, self._weights(), (run, run))
        self._plain = np.zeros((size + 2, size + 2), dtype=bool)
        self._plain[size] = self._plain[:, size + 1] = True
        self._flow: dict[Arc, mt.Exact] = defaultdict(int)
        x, y = self.pair()
        self._excess: Vector = np.array([*(y - x), x.sum() - overlap, overlap - y.sum()], object)
        self._sign = np.sign(self._excess).astype(int)
        self.reached = np.zeros(size + 2, dtype=bool)
        # What needs no exchange is sent at once.
        for element in range(size):
            for arc in (size, element), (element, size + 1):
                if self._sign[arc[0]] > 0 > self._sign[arc[1]] and alpha[arc[0]] == alpha[arc[1]]:
                    self._augment(list(arc))

    def pair(self) -> VectorPair:
        """x and y."""
        return VectorPair(
            np.array(self._x.point, dtype=object), np.array(self._y.point, dtype=object)
        )

    def balance(self, rises: int) -> Literal["balanced", "stuck", "unfinished"]:
        """Send every excess to the deficits, raising the potentials at most so many times."""
        start = self._unsent()
        augmentations = 0
        while (self._sign > 0).any():
            self._run.check()
            distance, path = self._search()
            if not path:
                return "stuck"
            if length := distance[path[-1]]:
                rises -= 1
                if rises < 0:
                    return "unfinished"
                self.alpha[self.reached] += length - distance[self.reached]
                augmentations = 0
            elif self._augment(path):
                self._run.report("sending flow", 100 - math.ceil(100 * self._unsent() / start), 100)
                augmentations += 1
                if augmentations > 4 * len(self.alpha) ** 3:
                    raise mt.OracleError.not_submodular("the flow does not settle")
        return "balanced"

    def _unsent(self) -> mt.Exact:
        return normalized(self._excess[self._sign > 0].sum())

    def _weights(self) -> tuple[mt.Units, mt.Units]:
        alpha = self.alpha[: self._size]
        return self._costs[0] - alpha, self._costs[1] + alpha

    def _search(self) -> tuple[mt.Units, list[int]]:
        """Dijkstra from every excess to the nearest deficit, with all equal distances in one step.

        A path of length 0 has the fewest arcs, and is the lexicographically least of those. So it
        has no shortcut, and O(n³) such paths saturate the arcs of length 0.
        """
        size = self._size
        alpha = self.alpha
        first, second = self._weights()
        never = math.inf if alpha.dtype == object else 2**62
        distance = np.full(len(alpha), never, dtype=alpha.dtype)
        distance[self._sign > 0] = 0
        came_from = np.full(len(alpha), -1)
        self.reached = np.zeros(len(alpha), dtype=bool)
        while (level := distance[~self.reached].min(initial=never)) != never:
            tails = ((distance == level) & ~self.reached).nonzero()[0]
            if len(ends := tails[self._sign[tails] < 0]):
                path = [int(ends[0])]
                while came_from[path[-1]] >= 0:
                    path.append(int(came_from[path[-1]]))
                return distance, path[::-1]
            self.reached[tails] = True
            # The reduced length of each arc from these nodes: plain, then red, then blue.
            reach = np.where(self._plain[tails], alpha + (level - alpha[tails, None]), never)
            elements = tails[tails < size]
            exchanges = reach[: len(elements), :size]
            red = (level + first[elements, None]) - first
            np.minimum(exchanges, red, out=exchanges, where=self._x.may_replace[elements])
            blue = (level - second[elements, None]) + second
            np.minimum(exchanges, blue, out=exchanges, where=self._y.may_replace.T[elements])
            nearer = (reach.min(axis=0) < distance).nonzero()[0]
            best = reach[:, nearer].argmin(axis=0)
            distance[nearer] = reach[best, nearer]
            came_from[nearer] = tails[best]
        return distance, []

    def _augment(self, path: list[int]) -> bool:
        """Send all that a path of length 0 can take. False if one of its arcs proves to be none."""
        amount = min(self._excess[path[0]], -self._excess[path[-1]])
        first, _ = self._weights()
        plain: list[Arc] = []
        red: list[Arc] = []
        blue: list[Arc] = []
        for u, v in pairwise(path):
            if self._plain[u, v] and self.alpha[u] == self.alpha[v]:
                plain.append((u, v))
                capacity = self._flow[v, u] or amount
            elif self._x.may_replace[u, v] and first[u] == first[v]:
                red.append((u, v))
                capacity = self._x.capacity(u, v)
            else:
                blue.append((v, u))
                capacity = self._y.capacity(v, u)
            if not (amount := min(amount, capacity)):
                return False
        self._x.shift(red, amount)
        self._y.shift(blue, amount)
        for u, v in plain:
            arc, change = ((v, u), -amount) if self._flow[v, u] else ((u, v), amount)
            self._flow[arc] += change
            self._plain[arc[::-1]] = self._flow[arc] > 0
        for end, change in (path[0], -amount), (path[-1], amount):
            self._excess[end] += change
            self._sign[end] *= self._excess[end] != 0
        return True

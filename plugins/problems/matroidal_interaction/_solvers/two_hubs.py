"""The b-factor of Theorem 4.10 for two uniform matroids, by shortest augmenting paths.

Each element is in a state (x, y). A path passes each of the two hubs at most twice, so it changes
the states of at most three elements, and a heap for each kind of change finds the cheapest.
"""

import heapq
from functools import cache
from itertools import combinations, combinations_with_replacement, product

import numpy as np

import matroidal as mt
from matroidal_interaction._model.linearity import Vectors

Step = tuple[int, int]
Change = tuple[int, int, int]
"""The rise in cost, the element, and the number of changes that the element has had."""

_STATES = [(0, 0), (0, 1), (1, 0), (1, 1)]
_STEPS = [(x, y) for x, y in product((-1, 0, 1), repeat=2) if x or y]
_LONGEST = 3
_FINE = 2  # The prices of a matching are half-integers.


def cheapest(
    c: mt.Units, d: mt.Units, a: mt.Units, ranks: tuple[int, int], run: mt.Run
) -> tuple[mt.Positions, mt.Positions, Vectors | None]:
    """The cheapest sets of two given sizes, and the prices that prove it if any do."""
    factor = _Factor(c, d, a)
    both = min(ranks)
    goals = [(1, 1)] * both + [(1, 0)] * (ranks[0] - both) + [(0, 1)] * (ranks[1] - both)
    for done, goal in enumerate(goals):
        run.check()
        run.report("augmenting", done, len(goals))
        factor.augment(goal)
    x, y = np.array(factor.states, dtype=bool).reshape(-1, 2).T
    prices = None
    if (hubs := factor.hub_prices()) is not None:
        u, v = (hub - _FINE * cost.astype(object) for hub, cost in zip(hubs, (c, d), strict=True))
        prices = Vectors(u, v, _FINE)
    return np.flatnonzero(x), np.flatnonzero(y), prices


class _Factor:
    """States that are cheapest for their two sums."""

    def __init__(self, c: mt.Units, d: mt.Units, a: mt.Units) -> None:
        self._cost = {(x, y): (x * c + y * d + x * y * a).tolist() for x, y in _STATES}
        self.states = [(0, 0)] * len(a)
        self._age = [0] * len(a)
        self._heaps: dict[Step, list[Change]] = {step: [] for step in _STEPS}
        for element in range(len(a)):
            self._offer(element)

    def augment(self, goal: Step) -> None:
        """Raise the two sums by a step, at the least cost."""
        best = {step: self._best(step) for step in _STEPS}
        paths = (
            (sum(change[0] for change in changes), steps, changes)
            for steps in _recipes(goal)
            for changes in product(*(best[step][: len(steps)] for step in steps))
            if len({change[1] for change in changes}) == len(steps)
        )
        _, steps, changes = min(paths)
        for (dx, dy), (_, element, _) in zip(steps, changes, strict=True):
            x, y = self.states[element]
            self.states[element] = x + dx, y + dy
            self._age[element] += 1
            self._offer(element)

    def hub_prices(self) -> tuple[int, int] | None:
        """Rewards μ for x and ν for y, in fine units, under which no element would change state.

        Each step (s, t) asks that s·μ + t·ν be at most its cheapest change. Where no point keeps
        all eight, the proof needs a blossom, which a certificate cannot hold.
        """
        rises = {step: _FINE * best[0][0] for step in _STEPS if (best := self._best(step))}
        # A region with a corner has one on two of the lines, and any other meets an axis.
        lines = [*rises.items(), ((1, 0), 0), ((0, 1), 0)]
        for ((s, t), rise), ((other_s, other_t), other_rise) in combinations(lines, 2):
            if determinant := s * other_t - t * other_s:
                mu = (rise * other_t - t * other_rise) // determinant
                nu = (s * other_rise - rise * other_s) // determinant
                if all(x * mu + y * nu <= most for (x, y), most in rises.items()):
                    return mu, nu
        return None

    def _offer(self, element: int) -> None:
        state = self.states[element]
        for other in _STATES:
            if other != state:
                rise = self._cost[other][element] - self._cost[state][element]
                heap = self._heaps[other[0] - state[0], other[1] - state[1]]
                heapq.heappush(heap, (rise, element, self._age[element]))

    def _best(self, step: Step) -> list[Change]:
        heap = self._heaps[step]
        best = list[Change]()
        while heap and len(best) < _LONGEST:
            change = heapq.heappop(heap)
            if change[2] == self._age[change[1]]:
                best.append(change)
        for change in best:
            heapq.heappush(heap, change)
        return best


@cache
def _recipes(goal: Step) -> list[tuple[Step, ...]]:
    """The ways to add up to a goal in which no part adds up to nothing, as that could not gain."""

    def total(steps: tuple[Step, ...]) -> Step:
        return sum(x for x, _ in steps), sum(y for _, y in steps)

    return [
        steps
        for length in range(1, _LONGEST + 1)
        for steps in combinations_with_replacement(_STEPS, length)
        if total(steps) == goal and (0, 0) not in map(total, combinations(steps, 2))
    ]

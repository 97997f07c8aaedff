"""The b-factor of Theorem 4.10 for two uniform matroids, by shortest augmenting paths.

Each element is in a state (x, y). A path passes each of the two hubs at most twice, so it changes
the states of at most three elements, and a heap for each kind of change finds the cheapest.
"""

import heapq
from functools import cache
from itertools import combinations, combinations_with_replacement, product

import numpy as np

import matroidal as mt

Step = tuple[int, int]
Change = tuple[int, int, int]
"""The rise in cost, the element, and the number of changes that the element has had."""

_STATES = [(0, 0), (0, 1), (1, 0), (1, 1)]
_STEPS = [(x, y) for x, y in product((-1, 0, 1), repeat=2) if x or y]
_LONGEST = 3


def cheapest(
    c: mt.Units, d: mt.Units, a: mt.Units, ranks: tuple[int, int], run: mt.Run
) -> tuple[mt.Positions, mt.Positions]:
    """The cheapest sets of two given sizes."""
    factor = _Factor(c, d, a)
    both = min(ranks)
    goals = [(1, 1)] * both + [(1, 0)] * (ranks[0] - both) + [(0, 1)] * (ranks[1] - both)
    for done, goal in enumerate(goals):
        run.check()
        run.report("augmenting", done, len(goals))
        factor.augment(goal)
    x, y = np.array(factor.states, dtype=bool).reshape(-1, 2).T
    return np.flatnonzero(x), np.flatnonzero(y)


class _Factor:
    """States that are cheapest for their two sums."""

    def __init__(self, c: mt.Units, d: mt.Units, a: mt.Units) -> None:
        self._cost = {(x, y): (x * c + y * d + x * y * a).tolist() for x, y in _STATES}
        self.states, self._age = [(0, 0)] * len(a), [0] * len(a)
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

    def _offer(self, element: int) -> None:
        state = self.states[element]
        for other in _STATES:
            if other != state:
                rise = self._cost[other][element] - self._cost[state][element]
                heap = self._heaps[other[0] - state[0], other[1] - state[1]]
                heapq.heappush(heap, (rise, element, self._age[element]))

    def _best(self, step: Step) -> list[Change]:
        heap, best = self._heaps[step], list[Change]()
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

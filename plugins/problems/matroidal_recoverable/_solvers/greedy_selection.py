"""Algorithm 6.1 of Lendl's thesis: the greedy algorithm with a growing selection parameter."""

from heapq import heappop, heappush

import numpy as np

import matroidal as mt
from matroidal_recoverable._solvers.roles import BOTH, FIRST, SECOND

_STEPS_A_LOOK = 4096


def select_greedily(costs: mt.Units, p: int, q: int, run: mt.Run) -> mt.Positions:
    """The roles in the cheapest sets A and B of p elements each that share at least q."""
    roles = bytearray(costs.shape[1])
    first, second, both = (_Queue(costs[role], role, roles) for role in (FIRST, SECOND, BOTH))
    shared = 0
    for step in range(1, p + 1):
        if step % _STEPS_A_LOOK == 1:
            run.check()
            run.report("selecting", step - 1, p)
        a, b = first.greedy(), second.greedy()
        if shared < q - (p - step) and not (a == b or roles[a] or roles[b]):
            # Neither has been chosen before, so this pair would put the overlap out of reach.
            pairs = [(unused := both.greedy(), unused)]
            if (filling := first.filling()) is not None:
                pairs.append((filling, b))
            if (filling := second.filling()) is not None:
                pairs.append((a, filling))
            a, b = min(pairs, key=lambda pair: first.cost[pair[0]] + second.cost[pair[1]])
        for element, own, other in (a, first, second), (b, second, first):
            roles[element] |= own.role
            if roles[element] == BOTH:
                shared += 1
            else:
                other.offer(element)
    return np.array(roles, dtype=np.int64)


class _Queue:
    """The elements by one cost: those that lack a role, and those that the other side has alone."""

    def __init__(self, cost: mt.Units, role: int, roles: bytearray) -> None:
        self.cost: list[int] = cost.tolist()
        self.role, self._roles = role, roles
        order = mt.ascending(cost)
        self._order: list[int] = order.tolist()
        self._place: list[int] = mt.ascending(order).tolist()
        self._next, self._offered = 0, list[int]()

    def greedy(self) -> int:
        """The cheapest element that has no part of this role."""
        while self._roles[self._order[self._next]] & self.role:
            self._next += 1
        return self._order[self._next]

    def offer(self, element: int) -> None:
        """Note that the other side has chosen an element."""
        heappush(self._offered, self._place[element])

    def filling(self) -> int | None:
        """The cheapest element that only the other side has."""
        offered = self._offered
        while offered and self._roles[self._order[offered[0]]] == BOTH:
            heappop(offered)
        return self._order[offered[0]] if offered else None

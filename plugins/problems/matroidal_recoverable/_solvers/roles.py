"""`recoverable` on a uniform matroid, as giving each element one of four roles.

An element is unused, in X only, in Y only, or in both. A plan is optimal for its number of
elements in each role exactly when no cycle of changes of role saves anything.
"""

from heapq import heapify, heappop, heappush
from itertools import pairwise, permutations

import numpy as np

import matroidal as mt

UNUSED, FIRST, SECOND, BOTH = ROLES = range(4)
CHANGES = list(permutations(ROLES, 2))


def role_costs(first: mt.Units, second: mt.Units) -> mt.Units:
    """For each role, what each element costs in it."""
    return np.array([np.zeros_like(first), first, second, first + second])


def prices(costs: mt.Units, roles: mt.Positions) -> list[int]:
    """For an optimal plan, a refund on each role under which every element has its cheapest."""
    members = [costs[:, roles == role] for role in ROLES]
    arcs = [
        (old, new, int((members[old][new] - members[old][old]).min()))
        for old, new in CHANGES
        if members[old].size
    ]
    price = [0] * len(ROLES)
    for _ in ROLES:
        for old, new, length in arcs:
            price[new] = min(price[new], price[old] + length)
    return [each - price[UNUSED] for each in price]


class Reassignment:
    """Changes the numbers in the roles of an optimal plan, one at a time, and keeps it optimal."""

    def __init__(self, costs: mt.Units, roles: mt.Positions, moves: int) -> None:
        """Prepare for at most so many moves, for which as many offers of each change suffice."""
        self.roles, self._costs = roles, costs
        self._offers: dict[tuple[int, int], list[tuple[int, int]]] = {}
        for old, new in CHANGES:
            members = np.flatnonzero(roles == old)
            rises = costs[new, members] - costs[old, members]
            best = np.argpartition(rises, moves)[:moves] if moves < len(members) else slice(None)
            offers = list(zip(rises[best].tolist(), members[best].tolist(), strict=True))
            heapify(offers)
            self._offers[old, new] = offers

    def move(self, source: int, target: int) -> int:
        """Have one fewer in a role and one more in another; return the least cost of that."""
        best = {change: offer for change in CHANGES if (offer := self._best_offer(*change))}
        a, b = (role for role in ROLES if role not in (source, target))
        routes = ([source, *via, target] for via in ((), (a,), (b,), (a, b), (b, a)))
        rise, route = min(
            (sum(best[change][0] for change in pairwise(route)), route)
            for route in routes
            if all(change in best for change in pairwise(route))
        )
        for old, new in pairwise(route):
            element = best[old, new][1]
            self.roles[element], cost = new, self._costs[:, element].tolist()
            for role in ROLES:
                if role != new:
                    heappush(self._offers[new, role], (cost[role] - cost[new], element))
        return rise

    def _best_offer(self, old: int, new: int) -> tuple[int, int] | None:
        offers = self._offers[old, new]
        while offers and self.roles[offers[0][1]] != old:
            heappop(offers)
        return offers[0] if offers else None

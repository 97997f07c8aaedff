"""What the searches share: the best pair so far, best replies, and a bound for a stopped run."""

import contextlib
from collections.abc import Callable, Iterable
from itertools import islice

import numpy as np

import matroidal as mt
from matroidal_interaction._model.instance import Instance
from matroidal_interaction._problem.interaction import InteractionSolution

_BATCH_CELLS = 100_000


class Search:
    """The best pair of an instance so far.

    Attributes:
        value: The objective of the best pair.
        bound: A lower bound on the optimum.
    """

    def __init__(self, instance: Instance, run: mt.Run, stage: str, trusts: bool = True) -> None:
        """Unless it `trusts` the second family's minimiser to be exact, no bound rests on that."""
        self.instance, self.run, self._stage, self._trusts = instance, run, stage, trusts
        self.pair: tuple[mt.Positions, mt.Positions]
        self.value = self.bound = 0

    def offer(self, x: mt.Positions, y: mt.Positions) -> int:
        """Keep a pair if it is the best so far, and give its value."""
        value = self.instance.value(x, y)
        if value < self.value:
            self.pair, self.value = (x, y), value
            self.report()
        return value

    def report(self, done: int | None = None, total: int | None = None) -> None:
        """Tell of the best value and the bound."""
        value, bound = map(self.instance.scale.objective, (self.value, self.bound))
        self.run.report(self._stage, done, total, objective=value, bound=bound)

    def minimize(self, side: int, cost: mt.Units) -> mt.Positions:
        """A cheapest member of one family, which is known to have members."""
        family = self.instance.families[side]
        return present(family.minimize_within(mt.as_units(cost), self.run), family)

    def reply(self, x: mt.Positions) -> None:
        """Offer x with the best y for it."""
        self.offer(x, self.minimize(1, self.instance.cost_against(x)))

    def reply_to_each(self, xs: Iterable[mt.Positions], total: int | None = None) -> None:
        """`reply` to every x that a bound, taken for many at once, does not rule out."""
        instance, stream, done = self.instance, iter(xs), 0
        (m, n), largest = (len(instance.c), len(instance.d)), 1
        while batch := list(islice(self._in_time(stream), largest)):
            masks = np.zeros((len(batch), m), dtype=bool)
            masks[np.arange(len(batch)).repeat(list(map(len, batch))), np.concatenate(batch)] = True
            costs = instance.d + instance.coupling.row_sums(masks)
            floors = masks @ instance.c + _plain_floor(instance.families[1], costs)
            for place in mt.ascending(floors).tolist():
                if floors[place] >= self.value:
                    break
                self.reply(batch[place])
            self.report(done := done + len(batch), total)
            largest = min(2 * largest, 1 + _BATCH_CELLS // (m + n + 1))

    def complete(
        self, explore: "Callable[[Search], object]", structure: str, *, proves: bool = True
    ) -> InteractionSolution:
        """Begin, let a method explore until it ends or the run stops, and give the best pair.

        If the method `proves`, then at its end no better pair is left.
        """
        if not self._begin():
            return InteractionSolution(status="infeasible")
        with contextlib.suppress(mt.Stopped):
            if self.bound < self.value:
                explore(self)
            if proves:
                self.bound = self.value
        return InteractionSolution.of(self.instance, *self.pair, structure, bound=self.bound)

    def _begin(self) -> bool:
        """Find a first pair and a first bound, without a search. False if there is no pair."""
        instance, (first, second) = self.instance, self.instance.families
        if (x := rough_minimum(first, instance.c, self.run)) is None:
            return False
        if (y := rough_minimum(second, instance.cost_against(x), self.run)) is None:
            return False
        least_d = instance.d + instance.coupling.least_row_sum()
        self.bound = floor(first, instance.c, self.run) + (
            floor(second, least_d, self.run) if self._trusts else int(least_d[least_d < 0].sum())
        )
        self.pair, self.value = (x, y), instance.value(x, y)
        self.report()
        return True

    def _in_time(self, xs: Iterable[mt.Positions]) -> Iterable[mt.Positions]:
        for x in xs:
            self.run.check()
            yield x


def present(member: mt.Positions | None, family: mt.FeasibleFamily) -> mt.Positions:
    """The answer of a minimiser that has found a member before."""
    if member is None:
        raise mt.OracleError(f"{type(family).__name__}.minimize found a member, and then none")
    return member


def rough_minimum(family: mt.FeasibleFamily, cost: mt.Units, run: mt.Run) -> mt.Positions | None:
    """A cheapest member if that is quick, and otherwise one that is blind to negative costs."""
    cost = mt.as_units(cost)
    return family.minimize_within(cost if family.minimizes_quickly(cost) else cost.clip(0), run)


def floor(family: mt.FeasibleFamily, cost: mt.Units, run: mt.Run) -> int:
    """A lower bound on the cost of every member, which is the least cost if that is quick."""
    member = present(rough_minimum(family, cost, run), family)
    if family.minimizes_quickly(cost):
        return int(cost[member].sum())
    return int(cost.clip(0)[member].sum() + np.minimum(cost, 0).sum())


def span(family: mt.FeasibleFamily, vector: mt.Units, run: mt.Run) -> tuple[int, int]:
    """Bounds on a linear function over the members."""
    return floor(family, vector, run), -floor(family, -vector, run)


def _plain_floor(family: mt.FeasibleFamily, costs: mt.Units) -> mt.Units:
    if isinstance(family, mt.Matroid):
        return np.asarray(np.sort(costs, axis=1)[:, : family.full_rank].sum(axis=1))
    return np.asarray(np.minimum(costs, 0).sum(axis=1))

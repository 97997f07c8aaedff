"""The problem `build-order` and its check."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal import checks, fields
from matroidal_build_order._replay import first_fault, replay
from matroidal_build_order._schedule import Schedule


@mt.record
class BuildOrderSolution(mt.Solution):
    """A schedule. It is its own certificate: what each period saves is the dual price of building.

    Attributes:
        order: Every element that does not exist, in the order of building.
        retired: For each of them the element that it replaces, or None if it saves nothing.
        initial: The base of period 0, among the existing elements.
        period_costs: The cost of the cheapest base in each period, from period 0.
    """

    name = "build-order"

    order: list[Hashable] | None = fields.result_elements()
    retired: list[Hashable | None] | None = fields.result_elements()
    initial: list[Hashable] | None = fields.result_elements()
    period_costs: list[mt.Number] | None = fields.result_numbers()

    @classmethod
    def proved(
        cls,
        problem: "BuildOrder",
        initial: mt.Positions,
        retired: mt.Positions,
        built: mt.Positions,
    ) -> Self:
        """An optimal solution from the positions of the first base and of its exchanges."""
        indexing, cost = problem.matroid.indexing, problem.cost
        order = np.concatenate([built, np.flatnonzero(~(problem.exists | indexing.mask(built)))])
        schedule = Schedule.of(len(indexing), order, initial, np.arange(len(built)), retired)
        return cls(
            status="optimal",
            objective=cost.scale.objective(schedule.total(cost.units)),
            order=indexing.labels_at(order),
            retired=[*indexing.labels_at(retired), *[None] * (len(order) - len(retired))],
            initial=indexing.subset(initial),
            period_costs=schedule.shown_costs(cost),
        )


def _as_spanning(value: object, problem: "BuildOrder") -> list[Hashable]:
    matroid = problem.matroid
    given = matroid.indexing.positions(value)
    base = matroid.greedy_at(np.concatenate([given, matroid.indexing.complement(given)]))
    if len(lacking := base[~matroid.indexing.mask(given)[base]]):
        raise mt.InputError(
            f"they do not span element {matroid.element_name(lacking[0])}: "
            f"their rank is {len(base) - len(lacking):,} of {len(base):,}"
        )
    return matroid.indexing.subset(given)


@mt.record
class BuildOrder(mt.Problem[BuildOrderSolution]):
    """In which order to build, one element a period, so that running costs fall soonest.

    Each period costs as much as the cheapest base of what exists by then. Minimises their sum.
    """

    name = "build-order"
    solution_type = BuildOrderSolution
    flags = (
        mt.Flag("cost", "The column of running costs for one period.", required=True),
        mt.Flag("existing", "The yes/no column of the links that exist.", required=True),
    )

    matroid: fields.Field[mt.Matroid, fields.StructureLike] = fields.structure(mt.Matroid)
    cost: fields.Field[mt.Costs, fields.CostsLike] = fields.costs()
    existing: fields.Field[list[Hashable], Iterable[Hashable]] = fields.field(_as_spanning)

    @cached_property
    def exists(self) -> NDArray[np.bool_]:
        """For each position, whether its element exists in period 0."""
        return self.matroid.indexing.mask(self.matroid.indexing.positions(self.existing))

    @classmethod
    def from_table(cls, table: mt.Table, **flags: Any) -> Self:
        matroid = mt.matroid("graphic", edges=table)
        existing = matroid.indexing.subset(np.flatnonzero(table.switches(flags.pop("existing"))))
        return cls(matroid=matroid, existing=existing, **flags)

    def verify(self, solution: BuildOrderSolution) -> bool:
        """Replay the order, then show that each period is as cheap as any order could make it."""
        checks.require(solution.status != "infeasible", "every order is feasible")
        cost, claimed = self.cost, self._claimed(solution)
        schedule = replay(self.matroid, cost.units, claimed)
        self._check_period_costs(solution, schedule)
        if solution.retired is not None:
            self._check_exchanges(claimed, schedule)
        value = schedule.total(cost.units)
        checks.objective(solution, value, cost.scale)
        if solution.bound is None:
            return True
        fault = first_fault(self.matroid, cost.units, schedule)
        checks.require(solution.status != "optimal" or not fault, f"it is not optimal: {fault}")
        return not fault

    def enumerated_optimum(self) -> mt.Exact:
        bases = [(set(base.tolist()), self.cost.total(base)) for base in self.matroid.members_at()]

        @cache
        def least(unbuilt: frozenset[int]) -> int:
            now = min(cost for base, cost in bases if unbuilt.isdisjoint(base))
            return now + min((least(unbuilt - {each}) for each in unbuilt), default=0)

        everything = frozenset(np.flatnonzero(~self.exists).tolist())
        return Fraction(least(everything), self.cost.scale.denominator)

    def describe(self, solution: BuildOrderSolution) -> Iterator[str | mt.Listing]:
        schedule, name = self._claimed(solution), self.matroid.element_name
        costs = schedule.costs(self.cost.units)

        def shown(units: int) -> str:
            return mt.pretty(self.cost.scale.objective(units))

        yield f"Cost of period 0: {shown(costs[0])}"
        if len(costs) > 1:
            yield f"Cost from period {len(costs) - 1:,} on: {shown(costs[-1])}"
            exchanges = zip(schedule.steps.tolist(), schedule.retired.tolist(), strict=True)
            lines = [
                f"Period {step + 1:,}: build {name(schedule.order[step])}, retire {name(retired)}; "
                f"saves {shown(costs[step] - costs[step + 1])}"
                for step, retired in exchanges
            ]
            yield mt.Listing("Schedule", lines)
        if len(idle := np.delete(schedule.order, schedule.steps)):
            yield mt.Listing.of("Not worth building", self.matroid, idle)

    def roles(self, solution: BuildOrderSolution) -> Mapping[str, Sequence[Any]]:
        schedule = self._claimed(solution)
        used, is_new = schedule.enters < schedule.leaves, ~self.exists
        retired = self.matroid.indexing.mask(schedule.retired)
        parts = {"retired": retired, "built": used & is_new, "kept": used, "spare": self.exists}

        def periods(values: mt.Positions, where: NDArray[np.bool_]) -> list[int | None]:
            return [period or None for period in (values * where).tolist()]

        return {
            "plan": np.select(list(parts.values()), list(parts), "unused").tolist(),
            "built_in": periods(schedule.enters, is_new),
            "retired_in": periods(schedule.leaves, retired),
        }

    def _claimed(self, solution: BuildOrderSolution) -> Schedule:
        """The schedule that a solution states. Without `retired`, only its order means anything."""
        indexing, name = self.matroid.indexing, self.matroid.element_name
        with fields.located("order"):
            order = indexing.positions(solution.order)
            if len(wrong := np.flatnonzero(indexing.mask(order) == self.exists)):
                fault = "exists already" if self.exists[wrong[0]] else "is never built"
                raise mt.InputError(f"element {name(wrong[0])} {fault}")
        if solution.retired is None and solution.initial is None:
            return Schedule.of(len(indexing), order, order[:0], order[:0], order[:0])
        with fields.located("initial"):
            initial = indexing.positions(solution.initial)
            if len(unbuilt := initial[~self.exists[initial]]):
                raise mt.InputError(f"element {name(unbuilt[0])} does not exist in period 0")
        with fields.located("retired"):
            labels = fields.listed(solution.retired, "elements")
            if len(labels) != len(order):
                raise mt.InputError(f"there are {len(labels):,} for {len(order):,} steps")
            steps = np.flatnonzero([label is not None for label in labels])
            retired = indexing.positions([labels[step] for step in steps.tolist()])
            schedule = Schedule.of(len(indexing), order, initial, steps, retired)
            used = indexing.mask(np.concatenate([initial, order[steps]]))
            if len(idle := retired[~used[retired] | (schedule.enters[retired] > steps)]):
                raise mt.InputError(f"element {name(idle[0])} is not in use when it is retired")
        return schedule

    def _check_exchanges(self, claimed: Schedule, true: Schedule) -> None:
        if len(wrong := np.flatnonzero(claimed.leaves != true.leaves)):
            period = np.minimum(claimed.leaves, true.leaves)[wrong].min()
            field = "retired" if period else "initial"
            raise mt.VerificationError(f"{field}: period {period} is left without a cheapest base")

    def _check_period_costs(self, solution: BuildOrderSolution, schedule: Schedule) -> None:
        true, units = schedule.shown_costs(self.cost), schedule.costs(self.cost.units)
        with fields.located("period_costs"):
            claimed = fields.listed(solution.period_costs, "numbers")
            if len(claimed) != len(true):
                raise mt.InputError(f"there are {len(claimed):,} for {len(true):,} periods")
            for period, (given, shown) in enumerate(zip(claimed, true, strict=True)):
                if type(given) is not type(shown) or given != shown:
                    unrounded = self.cost.scale.number(units[min(period, len(units) - 1)])
                    if mt.exact(given) not in (mt.exact(shown), mt.exact(unrounded)):
                        raise mt.InputError(f"period {period} costs {shown}, not {given}")

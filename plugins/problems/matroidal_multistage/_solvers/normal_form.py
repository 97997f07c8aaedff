"""The problem with one price for each change, as every solver sees it."""

from typing import Self, TypeAlias

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal import toolkit
from matroidal_budgeted import SparseRows
from matroidal_multistage._problem.multistage import Multistage

Plan: TypeAlias = NDArray[np.bool_]
"""For each period and each element, whether it is used."""


@attrs.frozen(eq=False)
class NormalForm:
    """Minimise constant + Σ costs[t](Bₜ) + Σ prices[t](Bₜ ∖ Bₜ₋₁).

    Since drop(Bₜ₋₁ ∖ Bₜ) = drop(Bₜ₋₁) − drop(Bₜ) + drop(Bₜ ∖ Bₜ₋₁), a drop cost becomes part of two
    periods' costs and of the price for coming in. The price of the first change, whose start is
    known, becomes part of the first period's costs. Then α ranges over [0, price + λ].

    Attributes:
        family: The matroid or feasible family.
        scale: The unit of all costs.
        costs: A row for each period.
        prices: A row for each period, at least 0. The first is 0.
        usable: Whether each period can use each element.
        caps: For each period the most that may come in; None where that is no restriction.
        existing: What does not count towards the first cap.
        limits: The rows of all periods' limits, on the variables t·m + e.
        constant: The rest of the objective.
        largest_value: No plan's objective is larger in size, so a bound above it proves that
            there is no plan.
        fineness: Multipliers are multiples of one unit over this. Rounding them then costs a
            bound far less than a unit.
    """

    family: mt.FeasibleFamily
    scale: mt.Scale
    costs: mt.Units
    prices: mt.Units
    usable: NDArray[np.bool_]
    caps: tuple[int | None, ...]
    existing: NDArray[np.bool_]
    limits: SparseRows
    constant: int
    largest_value: int
    fineness: int

    @classmethod
    def of(cls, problem: Multistage) -> Self:
        """The normal form of a problem, in its units."""
        data, family = problem.data, problem.structure()
        size = len(family.indexing)
        existing = np.ones(size, dtype=bool) if data.existing is None else data.existing
        prices = data.add + data.drop
        costs = data.costs - data.drop
        costs[:-1] += data.drop[1:]
        costs[0] += prices[0] * ~existing
        prices[0] = 0
        has_rank = isinstance(family, mt.Matroid) and problem.k is not None
        most = family.full_rank if isinstance(family, mt.Matroid) and has_rank else size
        parts = [
            attrs.evolve(rows.matrix, size=costs.size, element=rows.matrix.element + period * size)
            for period, rows in enumerate(data.limits)
        ]
        limits = SparseRows.stacked(costs.size, parts)
        weight_digits = toolkit.magnitude(limits.weight).bit_length() * 3 // 10
        return cls(
            family=family,
            scale=data.scale,
            costs=costs,
            prices=prices,
            usable=data.usable,
            caps=tuple(None if cap is None or cap >= most else cap for cap in data.caps),
            existing=existing,
            limits=limits,
            constant=int(data.drop[0][existing].sum()),
            largest_value=data.largest_value,
            fineness=1000 * 10**weight_digits,
        )

    @property
    def never(self) -> int:
        """A cost that takes any plan that pays it beyond `largest_value`."""
        return 4 * self.largest_value + 1

    def penalized_costs(self, period: int) -> mt.Units:
        """A period's costs, with `never` added for the elements that it cannot use."""
        if self.usable[period].all():
            return mt.as_units(self.costs[period])
        penalty = toolkit.multiply((~self.usable[period]).astype(np.int64), self.never)
        return mt.as_units(self.costs[period] + penalty)

    def arrivals(self, plan: Plan) -> NDArray[np.bool_]:
        """What comes in at the change into each period."""
        return np.asarray(plan & ~np.vstack([self.existing, plan[:-1]]))

    def value(self, plan: Plan) -> int:
        """The objective of a plan."""
        charged = int(self.costs[plan].sum()) + int(self.prices[self.arrivals(plan)].sum())
        return self.constant + charged

    def allows(self, plan: Plan) -> bool:
        """Whether members of the family, one for each period, keep to all other conditions."""
        counts = self.arrivals(plan).sum(axis=1)
        return (
            all(cap is None or count <= cap for count, cap in zip(counts, self.caps, strict=True))
            and not (plan & ~self.usable).any()
            and not (self.limits.excess(np.flatnonzero(plan)) > 0).any()
        )

    def minor(self, kept: mt.Positions, contracted: mt.Positions) -> Self:
        """The problem on the elements `kept` of a matroid, when every period holds `contracted`."""
        assert isinstance(self.family, mt.Matroid)
        first_cap = self.caps[0]
        if first_cap is not None:
            first_cap -= int((~self.existing[contracted]).sum())
        return attrs.evolve(
            self,
            family=self.family.minor_at(kept, contracted),
            costs=self.costs[:, kept],
            prices=self.prices[:, kept],
            usable=self.usable[:, kept],
            caps=(first_cap, *self.caps[1:]),
            existing=self.existing[kept],
            limits=self.limits.minor(self.variables(kept), self.variables(contracted)),
            constant=self.constant + int(self.costs[:, contracted].sum()),
        )

    def variables(self, elements: mt.Positions) -> mt.Positions:
        """The variables t·m + e of some elements, period by period."""
        periods, size = self.costs.shape
        return np.ravel(size * np.arange(periods)[:, None] + elements)

    def plan_of(self, bases: list[mt.Positions] | tuple[mt.Positions, ...]) -> Plan:
        """A plan from the positions of each period's member."""
        plan = np.zeros(self.costs.shape, dtype=bool)
        for row, base in zip(plan, bases, strict=True):
            row[base] = True
        return plan

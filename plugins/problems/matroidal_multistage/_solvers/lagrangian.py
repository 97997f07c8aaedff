"""The Lagrangian relaxation, in exact arithmetic: under multipliers, each period stands alone."""

import math
from fractions import Fraction
from typing import Self

import attrs
import numpy as np

import matroidal as mt
from matroidal import toolkit
from matroidal_multistage._period_costs import penalized
from matroidal_multistage._solvers.normal_form import NormalForm, Plan
from matroidal_search import FREE, Bound, Fixed, Incumbent, ReducedCosts, minimum_base


@attrs.frozen(eq=False)
class Multipliers:
    """A point of the dual, in 1/`fineness` of the problem's unit.

    Attributes:
        alpha: α for the change into each period. It counts as cut to [0, price + λ].
        swaps: λ for the change into each period.
        limits: μ for each row of the limits.
    """

    alpha: mt.Units
    swaps: mt.Units
    limits: mt.Units
    fineness: int = 1

    @classmethod
    def zero(cls, form: NormalForm, fineness: int = 1) -> Self:
        """The multipliers under which every change is free."""
        sizes = form.costs.shape, len(form.costs), len(form.limits)
        alpha, swaps, limits = (np.zeros(size, dtype=np.int64) for size in sizes)
        return cls(alpha, swaps, limits, fineness)

    def weights_in(self, form: NormalForm, fixed: Fixed) -> mt.Units:
        """For each period, cₜ + αₜ − αₜ₊₁ + μ·A."""
        alpha = self.alpha_in(form, fixed)
        weights = toolkit.multiply(form.costs, self.fineness) + alpha
        weights[:-1] -= alpha[1:]
        if len(form.limits):
            weights = weights + form.limits.priced(self.limits).reshape(weights.shape)
        return mt.as_units(weights)

    def alpha_in(self, form: NormalForm, fixed: Fixed) -> mt.Units:
        """α within its range; next to a variable that a node fixes, at the end that is best."""
        highest = toolkit.multiply(form.prices, self.fineness) + self.swaps[:, None]
        before = np.vstack([form.existing, fixed[:-1]])
        alpha = np.minimum(np.maximum(self.alpha, 0), highest)
        alpha = np.where((before == 0) | (fixed == 1), highest, alpha)
        alpha = np.where((before == 1) | (fixed == 0), 0, alpha)
        alpha[0] = np.where(form.existing, 0, highest[0])
        return alpha


@attrs.frozen(eq=False)
class Lagrangian:
    """The relaxation of one node under some multipliers.

    Attributes:
        multipliers: Those multipliers.
        weights: Each period's weights, in the unit of the multipliers.
        plan: Each period's lightest member. None if some period has none.
        bound: The lower bound on the node's plans, in the problem's units.
    """

    multipliers: Multipliers
    weights: mt.Units
    plan: Plan | None
    bound: Bound

    @classmethod
    def of(
        cls, form: NormalForm, multipliers: Multipliers, run: mt.Run, fixed: Fixed | None = None
    ) -> Self:
        """Solve each period of a node, by default of the root."""
        fixed = root_of(form) if fixed is None else fixed
        weights = multipliers.weights_in(form, fixed)
        bases = []
        for weight, node in zip(weights, np.where(form.usable, fixed, 0), strict=True):
            if (base := lightest(form.family, weight, node, run)) is None:
                return cls(multipliers, weights, None, math.inf)
            bases.append(base)
        plan = form.plan_of(bases)
        total = int(weights[plan].sum()) - form.limits.allowance(multipliers.limits)
        total -= sum(int(p) * (k or 0) for p, k in zip(multipliers.swaps, form.caps, strict=True))
        bound = form.constant + Fraction(total, multipliers.fineness)
        return cls(multipliers, weights, plan, bound)

    def fixings(self, form: NormalForm, fixed: Fixed, best: Incumbent[Plan]) -> Fixed:
        """The node, with every variable fixed that is the same in all its better plans."""
        decided = np.where(form.usable, fixed, 0).astype(np.int8)
        if not isinstance(form.family, mt.Matroid) or isinstance(self.bound, float):
            return decided
        slack = best.slack(self.bound, self.multipliers.fineness)
        for weight, node in zip(self.weights, decided, strict=True):
            reduced = ReducedCosts.of(form.family, mt.as_units(weight), node)
            assert reduced is not None
            zero, one = reduced.fixings(slack)
            node[zero] = 0
            node[one] = 1
        return decided


def root_of(form: NormalForm) -> Fixed:
    """The node in which nothing is fixed, with a row for each period."""
    return np.full(form.costs.shape, FREE, dtype=np.int8)


def lightest(
    family: mt.FeasibleFamily, weight: mt.Units, fixed: Fixed, run: mt.Run
) -> mt.Positions | None:
    """A member of least weight among those that keep to a node; None if there is none."""
    if isinstance(family, mt.Matroid):
        return minimum_base(family, weight, fixed)
    away = (fixed == 0).astype(np.int64) - (fixed == 1)
    member = family.minimize_within(penalized(weight, away), run)
    if member is None or not family.indexing.mask(member)[fixed == 1].all():
        return None
    return None if (fixed[member] == 0).any() else member

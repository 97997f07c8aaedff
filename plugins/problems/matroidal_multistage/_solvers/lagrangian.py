"""The Lagrangian relaxation, in exact arithmetic: under multipliers, each period stands alone."""

import math
from fractions import Fraction
from typing import Self

import attrs
import numpy as np

import matroidal as mt
from matroidal import toolkit
from matroidal_multistage._solvers.normal_form import NormalForm, Plan
from matroidal_search import FREE, Bound, Fixed, minimum_base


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
    def zero(cls, form: NormalForm) -> Self:
        """The multipliers under which every change is free."""
        sizes = form.costs.shape, len(form.costs), len(form.limits)
        alpha, swaps, limits = (np.zeros(size, dtype=np.int64) for size in sizes)
        return cls(alpha, swaps, limits)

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
        weights: For each period, cₜ + αₜ − αₜ₊₁ + μ·A, in the unit of the multipliers.
        plan: Each period's lightest member. None if some period has none.
        bound: The lower bound on the node's plans, in the problem's units.
    """

    weights: mt.Units
    plan: Plan | None
    bound: Bound

    @classmethod
    def of(
        cls, form: NormalForm, multipliers: Multipliers, run: mt.Run, fixed: Fixed | None = None
    ) -> Self:
        """Solve each period of a node, by default of the root."""
        fixed = root_of(form) if fixed is None else fixed
        alpha = multipliers.alpha_in(form, fixed)
        weights = toolkit.multiply(form.costs, multipliers.fineness) + alpha
        weights[:-1] -= alpha[1:]
        if len(form.limits):
            weights = weights + form.limits.priced(multipliers.limits).reshape(weights.shape)
        weights = mt.as_units(weights)
        bases = []
        for weight, node in zip(weights, np.where(form.usable, fixed, 0), strict=True):
            if (base := lightest(form.family, weight, node, run)) is None:
                return cls(weights, None, math.inf)
            bases.append(base)
        plan = form.plan_of(bases)
        total = int(weights[plan].sum()) - form.limits.allowance(multipliers.limits)
        total -= sum(int(p) * (k or 0) for p, k in zip(multipliers.swaps, form.caps, strict=True))
        return cls(weights, plan, form.constant + Fraction(total, multipliers.fineness))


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
    pinned = weight + toolkit.multiply(away, 2 * int(np.abs(weight).sum()) + 1)
    member = family.minimize_within(mt.as_units(pinned), run)
    if member is None or not family.indexing.mask(member)[fixed == 1].all():
        return None
    return None if (fixed[member] == 0).any() else member

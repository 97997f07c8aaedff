"""The rows that the LP of a node and the MIP have in common."""

import numpy as np

import matroidal as mt
from matroidal_budgeted import SparseRows
from matroidal_mip import Model
from matroidal_multistage._solvers.normal_form import NormalForm
from matroidal_search import FREE, Fixed


class Formulation:
    """A model with a variable x for each free choice of a node, and y for each free arrival.

    Each period's x choose a member. The rows y − s = xₜ − xₜ₋₁, with s ≥ 0, follow. The rows of
    caps and limits are left for the caller to add.

    Attributes:
        model: The model.
        free: The places t·m + e of the node's free variables.
        chosen: Their x.
        linked: The places whose own variable and that of the period before are both free. Every
            other arrival is linear in x.
        arrivals: Their y.
        departures: Their s.
        first_link: The number of the first of those rows.
        capped: The periods that have a cap.
        rows: A row for each of those and then the limits, on x and then y.
    """

    def __init__(self, form: NormalForm, fixed: Fixed, *, integer: bool) -> None:
        self.model = model = Model()
        size = fixed.shape[1]
        is_free = fixed == FREE
        self.free = np.flatnonzero(is_free)
        members = [_member(model, form.family, node, integer) for node in fixed]
        self.chosen = np.concatenate(members)

        self.linked = size + np.flatnonzero(is_free[1:] & is_free[:-1])
        self.arrivals = model.variables(len(self.linked), integer=integer)
        self.departures = model.variables(len(self.linked))
        self.first_link = model.row_count
        links = np.arange(len(self.linked))
        model.constrain_many(
            len(links),
            (links, self.arrivals, 1),
            (links, self.departures, -1),
            (links, self.chosen[self._numbers(self.linked)], -1),
            (links, self.chosen[self._numbers(self.linked - size)], 1),
            lower=0,
            upper=0,
        )
        self.capped = [period for period, cap in enumerate(form.caps) if cap is not None]
        caps = [self._cap(form, fixed, period) for period in self.capped]
        limits = form.limits.minor(self.free, np.flatnonzero(fixed == 1))
        self.rows = SparseRows.stacked(len(self.free) + len(links), [*caps, limits])

    @property
    def columns(self) -> mt.Positions:
        """The variables of `rows`."""
        return np.concatenate([self.chosen, self.arrivals])

    def _numbers(self, places: mt.Positions) -> mt.Positions:
        return np.searchsorted(self.free, places)

    def _cap(self, form: NormalForm, fixed: Fixed, period: int) -> SparseRows:
        """The row that counts what comes in at one change."""
        size = fixed.shape[1]
        before = fixed[period - 1] if period else form.existing.astype(np.int8)
        now = fixed[period]
        if_chosen = period * size + np.flatnonzero((before == 0) & (now == FREE))
        unless_held = (period - 1) * size + np.flatnonzero((before == FREE) & (now == 1))
        arrivals = len(self.free) + np.flatnonzero(self.linked // size == period)
        columns = np.concatenate([self._numbers(if_chosen), arrivals, self._numbers(unless_held)])
        signs = np.repeat([1, -1], [len(if_chosen) + len(arrivals), len(unless_held)])
        left = (form.caps[period] or 0) - int(((before != 1) & (now == 1)).sum())
        return SparseRows(0, np.zeros_like(columns), columns, signs, [left])


def _member(model: Model, family: mt.FeasibleFamily, node: Fixed, integer: bool) -> mt.Positions:
    """Variables for the free elements of one period."""
    free = np.flatnonzero(node == FREE)
    if isinstance(family, mt.Matroid):
        if not len(free):
            return free
        return model.members(family.minor_at(free, np.flatnonzero(node == 1)), integer=integer)
    chosen = model.members(family, integer=integer)
    model.set_bounds(chosen, node == 1, node != 0)
    return chosen[free]

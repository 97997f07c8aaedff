"""The solver `enumeration`."""

from itertools import islice

import numpy as np

import matroidal as mt
from matroidal import toolkit
from matroidal_multistage._problem.multistage import Multistage, MultistageSolution
from matroidal_multistage._solvers.lagrangian import Lagrangian, Multipliers
from matroidal_multistage._solvers.normal_form import NormalForm, Plan
from matroidal_multistage._solvers.results import certificate_of, partial, solution_of

_MOST_ELEMENTS = 14  # No matroid of this size has more than 3,432 bases.
_MOST_MEMBERS = 2**_MOST_ELEMENTS


class Enumeration(mt.Solver[Multistage]):
    """List all members, and find a shortest path through a layer of them for each period.

    Source: Bellman, "Dynamic programming". It leaves no proof of its optimum.
    Complexity: O(T·N²·m) for T periods and N members.
    """

    name = "enumeration"
    problem = Multistage

    def objection(self, problem: Multistage) -> str | None:
        is_small = len(problem.structure().indexing) <= _MOST_ELEMENTS
        return None if is_small else f"it takes at most {_MOST_ELEMENTS} elements"

    def priority(self, problem: Multistage) -> float:
        return -20

    def solve(self, problem: Multistage, run: mt.Run) -> MultistageSolution:
        form = NormalForm.of(problem)
        plan = _shortest_path(problem, form, run)
        optimum = form.never if plan is None else form.value(plan)
        multipliers = Multipliers.zero(form)
        certificate = certificate_of(problem, form, multipliers)
        if (proved := Lagrangian.of(form, multipliers, run).bound) < optimum:
            certificate = partial(problem, certificate, proved)
        return solution_of(problem, form, plan, optimum, certificate)


def _shortest_path(problem: Multistage, form: NormalForm, run: mt.Run) -> Plan | None:
    listed = list(islice(form.family.members_at(), _MOST_MEMBERS))
    members = np.array([form.family.indexing.mask(member) for member in listed], dtype=bool)
    # Each row of `ends` is a member, with the least total of a plan so far that ends in it.
    ends, totals = form.existing[None], np.zeros(1, dtype=form.costs.dtype)
    layers = []
    for period, cap in enumerate(form.caps):
        limits = problem.data.limits[period].matrix
        kept, best, parents = [], [], []
        for number, member in enumerate(members):
            run.check()
            arrivals = member & ~ends
            sources = np.flatnonzero(arrivals.sum(axis=1) <= (len(member) if cap is None else cap))
            is_allowed = form.usable[period][member].all()
            if len(sources) and is_allowed and not (limits.excess(listed[number]) > 0).any():
                paid = toolkit.matmul(arrivals[sources].astype(np.int64), form.prices[period])
                paid = paid + totals[sources]
                kept.append(number)
                best.append(int(paid.min()) + int(form.costs[period][member].sum()))
                parents.append(sources[paid.argmin()])
        if not kept:
            return None
        ends, totals = members[kept], mt.as_units(best)
        layers.append((ends, parents))
    rows, place = [], int(totals.argmin())
    for ends, parents in reversed(layers):
        rows.append(ends[place])
        place = parents[place]
    return np.array(rows[::-1]).reshape(form.costs.shape)

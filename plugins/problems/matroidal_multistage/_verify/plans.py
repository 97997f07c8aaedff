"""What makes a plan feasible, and two simple ways to find one."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

import matroidal as mt

if TYPE_CHECKING:
    from matroidal_multistage._problem.multistage import Multistage


def breaches(
    problem: "Multistage", period: int, before: NDArray[np.bool_], chosen: NDArray[np.bool_]
) -> Iterator[str]:
    """The conditions that a member breaks in one period, each as the predicate of a sentence."""
    data = problem.data
    for position in np.flatnonzero(chosen & ~data.usable[period])[:1].tolist():
        yield f"uses element {problem.structure().element_name(position)}, whose cost is inf"
    added = int((chosen & ~before).sum())
    if (cap := data.caps[period]) is not None and added > cap:
        yield f"brings in {added:,} elements, more than {cap:,}"
    if (breach := data.limits[period].breach(np.flatnonzero(chosen))) is not None:
        yield breach


def greedy_objective(problem: "Multistage") -> mt.Exact | None:
    """The best feasible one of three plans: never change, follow each period, or keep what is."""
    data, family = problem.data, problem.structure()
    never = 2 * data.largest_value + 1
    costs = data.costs + mt.toolkit.multiply((~data.usable).astype(np.int64), never)
    total = costs.sum(axis=0)
    choices = [[total], list(costs)]
    if data.existing is not None:
        choices.append([total + mt.toolkit.multiply((~data.existing).astype(np.int64), never)])
    values = []
    for weights in choices:
        if not all(map(family.minimizes_quickly, weights)):
            continue
        members = [family.minimize_at(mt.as_units(weight)) for weight in weights]
        masks = [family.indexing.mask(member) for member in members if member is not None]
        if not masks:
            return None
        chosen = np.broadcast_to(masks, costs.shape)
        periods = enumerate(zip(data.before(chosen), chosen, strict=True))
        if not any(any(breaches(problem, period, *pair)) for period, pair in periods):
            values.append(data.value(chosen))
    return Fraction(min(values), data.scale.denominator) if values else None


def enumerated_optimum(problem: "Multistage") -> mt.Exact | None:
    """For each member in turn, the least cost of the periods so far that end with it."""
    data, family = problem.data, problem.structure()
    members = [family.indexing.mask(member) for member in family.members_at()]
    reached = [(member, 0) for member in (members if data.existing is None else [data.existing])]
    for period in range(len(data.costs)):
        earlier, reached = reached, []
        for member in members:
            totals = [
                total
                + int(data.add[period][member & ~before].sum())
                + int(data.drop[period][before & ~member].sum())
                for before, total in earlier
                if data.caps[period] is None or (member & ~before).sum() <= data.caps[period]
            ]
            if totals and not any(breaches(problem, period, member, member)):
                reached.append((member, min(totals) + int(data.costs[period][member].sum())))
    if not reached:
        return None
    return Fraction(min(total for _, total in reached), data.scale.denominator)

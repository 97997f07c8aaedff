"""Minimising over the loads in an integer program, with prices of any length."""

import math
from collections.abc import Callable

import numpy as np

import matroidal as mt
from matroidal_failures._solvers.cores import Core
from matroidal_failures._solvers.search import Search
from matroidal_mip import Model, Outcome

_RADIX = 4096
_SLACK = 1e-4  # Taken off a bound of HiGHS before it is rounded up.


def branch(search: Search, run: mt.Run, core: Core) -> None:
    """Settle a search whose better bases all lie in a core, with a 0/1 variable an element."""
    exposure, model = search.exposure, Model()
    variable = np.full(exposure.size, -1)
    variable[core.open] = chosen = model.members(core.minor)
    variable[core.fixed] = model.variables(1, lower=1)
    counted = variable[exposure.elements]
    loads = exposure.scenarios[counted >= 0], counted[counted >= 0]
    minimize_loads(search, run, model, loads, lambda outcome: core.whole(outcome.chosen(chosen)))


def minimize_loads(
    search: Search,
    run: mt.Run,
    model: Model,
    loads: tuple[mt.Positions, mt.Positions],
    base_of: Callable[[Outcome], mt.Positions],
) -> None:
    """Find a better base than the search has, or prove that there is none.

    Args:
        search: It is offered each base, and told each bound.
        run: The clock.
        model: One whose solutions stand for bases, and for all that are better than the search's.
        loads: Pairs of a scenario and a variable that counts towards its load.
        base_of: The base for which a solution stands.
    """

    def solve(shown: Callable[[int], int]) -> int | None:
        """Solve, and pass on the result; `shown` turns a bound of the model into the search's."""
        outcome = model.solve(run)
        if outcome.status == "infeasible":
            search.raise_bound(search.cutoff)
        elif math.isfinite(outcome.bound):
            search.raise_bound(min(search.cutoff, shown(math.ceil(outcome.bound - _SLACK))))
        if outcome.values is not None:
            search.offer(base_of(outcome))
        return round(outcome.objective) if outcome.status == "optimal" else None

    count = search.exposure.count
    rows, (scenarios, variables) = np.arange(count), loads
    if search.prices is None:
        worst = model.variables(
            1, lower=search.bound, upper=search.cutoff - 1, cost=1, integer=True
        )
        model.constrain_many(count, (scenarios, variables, 1), (rows, worst, -1), upper=0)
        solve(lambda bound: bound)
        return
    counts = model.variables(count, upper=search.k, integer=True)
    model.constrain_many(count, (scenarios, variables, 1), (rows, counts, -1), lower=0, upper=0)
    # Floats cannot tell long prices apart, so their digits are taken a few at a time. The lower
    # digits add less than one unit for each exchange, which bounds the excess that they can repay.
    unit, reached, excess = 1, 0, model.variables(1, upper=0)
    while unit * _RADIX <= max(search.prices):
        unit *= _RADIX
    while unit and not search.is_settled:
        terms = np.concatenate([excess, counts])
        digits = [_RADIX, *(price // unit % _RADIX for price in search.prices)]
        model.set_costs(terms, digits)
        least = solve(lambda bound: (reached * _RADIX + bound) * unit)  # noqa: B023
        if least is None:
            return
        reached = reached * _RADIX + least
        model.set_costs(terms, 0)
        excess = model.variables(1, upper=search.cutoff // unit - reached, integer=True)
        model.constrain([*terms, *excess], [*digits, -1], lower=least, upper=least)
        unit //= _RADIX

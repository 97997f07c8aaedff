"""A plan as a schedule, and as columns of a table."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_recoverable import priced_listing

if TYPE_CHECKING:
    from matroidal_multistage._problem.multistage import Multistage, MultistageSolution

_CHANGE_ROLES = np.array(["unused", "dropped", "added", "kept"], dtype=object)


def describe_schedule(
    problem: "Multistage", solution: "MultistageSolution"
) -> Iterator[str | mt.Listing]:
    """For each period what it costs, what to build and what to retire."""
    data, structure = problem.data, problem.structure()
    chosen = problem.chosen(solution)
    for period, (before, now) in enumerate(zip(data.before(chosen), chosen, strict=True)):
        name = problem.period_name(period)
        added, dropped = now & ~before, before & ~now
        yield _costs(problem, period, now, added, dropped)
        yield from data.limits[period].describe(np.flatnonzero(now))
        if period < data.first_change:
            yield mt.Listing.of(f"Start {name} with", structure, np.flatnonzero(now))
        for verb, changed, prices in ("Build", added, data.add), ("Retire", dropped, data.drop):
            title, positions = f"{verb} for {name}", np.flatnonzero(changed)
            if prices[period][positions].any():
                price = mt.Costs(prices[period], data.scale)
                yield priced_listing(title, structure, positions, price)
            elif len(positions):
                yield mt.Listing.of(title, structure, positions)


def roles(problem: "Multistage", solution: "MultistageSolution") -> dict[str, list[str]]:
    """The column `plan` for the schedule as a whole, and then a column for each period."""
    chosen = problem.chosen(solution)
    before = problem.data.before(chosen)
    overall = _CHANGE_ROLES[before[0] + 2 * chosen[-1]]
    is_changed = (chosen != before).any(axis=0)
    overall[is_changed & ~before[0] & ~chosen[-1]] = "temporary"
    overall[is_changed & before[0] & chosen[-1]] = "paused"
    columns = {"plan": overall.tolist()}
    for period, column in enumerate(_CHANGE_ROLES[before + 2 * chosen]):
        if period < problem.data.first_change:
            column[chosen[period]] = "chosen"
        columns[f"plan {problem.period_name(period)}"] = column.tolist()
    return columns


def _costs(
    problem: "Multistage",
    period: int,
    now: NDArray[np.bool_],
    added: NDArray[np.bool_],
    dropped: NDArray[np.bool_],
) -> str:
    data = problem.data
    parts = {
        "to run": int(data.costs[period][now].sum()),
        "to build": int(data.add[period][added].sum()),
        "to retire": int(data.drop[period][dropped].sum()),
    }

    def shown(units: int) -> str:
        return mt.pretty(data.scale.objective(units))

    sentence = f"Cost of {problem.period_name(period)}: {shown(sum(parts.values()))}"
    if parts["to build"] or parts["to retire"]:
        shares = (f"{shown(units)} {purpose}" for purpose, units in parts.items() if units)
        return f"{sentence} ({', '.join(shares)})"
    is_unchanged = period >= data.first_change and not (added | dropped).any()
    return f"{sentence}, with no change" if is_unchanged else sentence

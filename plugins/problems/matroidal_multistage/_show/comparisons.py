"""What a schedule saves against two simpler ways of planning."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

import matroidal as mt

if TYPE_CHECKING:
    from matroidal_multistage._problem.multistage import Multistage, MultistageSolution


def comparisons(
    problem: "Multistage", solution: "MultistageSolution", run: mt.Run
) -> Iterator[str]:
    """The saving against the best plan of each period alone, and against never looking ahead."""
    data = problem.data
    if not problem.changes:
        return
    value = data.value(problem.chosen(solution))
    alone = _one_at_a_time(problem, run, heeds_changes=False)
    if alone is not None:
        added = (alone & ~data.before(alone)).sum(axis=1)
        if all(cap is None or count <= cap for count, cap in zip(added, data.caps, strict=True)):
            yield _saving(problem, value, data.value(alone), "planning each period by itself")
        else:
            total = mt.pretty(data.scale.objective(data.value(alone)))
            yield f"Planning each period by itself would cost {total}, and bring in more than k."
    if len(data.costs) == 1:
        return
    myopic = _one_at_a_time(problem, run, heeds_changes=True)
    if myopic is None:
        yield "Making each period's best changes without looking ahead leads to a dead end."
    elif alone is None or (myopic != alone).any():
        how = "making each period's best changes without looking ahead"
        yield _saving(problem, value, data.value(myopic), how)


def _one_at_a_time(
    problem: "Multistage", run: mt.Run, *, heeds_changes: bool
) -> NDArray[np.bool_] | None:
    """Solve each period in turn, perhaps from what the last one left. None at a dead end."""
    data, indexing = problem.data, problem.structure().indexing
    before, rows = data.existing, []
    for period, costs in enumerate(problem.costs):
        change: dict[str, Any] = {}
        if heeds_changes and before is not None:
            change = {
                "existing": indexing.subset(np.flatnonzero(before)),
                "add_cost": mt.Costs(data.add[period], data.scale),
                "drop_cost": mt.Costs(data.drop[period], data.scale),
                "k": data.caps[period],
            }
        limits = [{**limit, "period": None} for limit in data.limits[period].limits]
        one = type(problem)(
            matroid=problem.matroid, family=problem.family, costs=[costs], limits=limits, **change
        )
        plan = run.solve(one)
        if plan.bases is None:
            return None
        rows.append(before := one.chosen(plan)[0])
    return np.array(rows).reshape(data.costs.shape)


def _saving(problem: "Multistage", value: int, other: int, how: str) -> str:
    shown = problem.data.scale.objective
    if other < value:  # The search was stopped early.
        return f"{how.capitalize()} is better, at {mt.pretty(shown(other))}."
    share = f" ({(other - value) / other:.2%})" if other > 0 and value >= 0 else ""
    saving = mt.pretty(shown(other - value))
    return f"Saves {saving}{share} against {how}, which costs {mt.pretty(shown(other))}."

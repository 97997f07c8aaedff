"""What a user states: the existing elements, and the schedule of a saved solution."""

from collections.abc import Hashable
from typing import TYPE_CHECKING

import numpy as np

import matroidal as mt
from matroidal import fields
from matroidal_build_order._schedule import Schedule

if TYPE_CHECKING:
    from matroidal_build_order._problem import BuildOrder, BuildOrderSolution


FLAGS = (
    mt.Flag("cost", "The column of running costs for one period.", required=True),
    mt.Flag("existing", "The yes/no column of the links that exist.", required=True),
)


def read_existing(value: object, problem: "BuildOrder") -> list[Hashable]:
    """The elements of period 0, which must span the matroid."""
    matroid = problem.matroid
    given = matroid.indexing.positions(value)
    base = matroid.greedy_at(np.concatenate([given, matroid.indexing.complement(given)]))
    if len(lacking := base[~matroid.indexing.mask(given)[base]]):
        raise mt.InputError(
            f"they do not span element {matroid.element_name(lacking[0])}: "
            f"their rank is {len(base) - len(lacking):,} of {len(base):,}"
        )
    return matroid.indexing.subset(given)


def claimed_schedule(problem: "BuildOrder", solution: "BuildOrderSolution") -> Schedule:
    """The schedule that a solution states. Without `retired`, only its order means anything."""
    indexing = problem.matroid.indexing
    name = problem.matroid.element_name
    with fields.located("order"):
        order = indexing.positions(solution.order)
        if len(wrong := np.flatnonzero(indexing.mask(order) == problem.exists)):
            fault = "exists already" if problem.exists[wrong[0]] else "is never built"
            raise mt.InputError(f"element {name(wrong[0])} {fault}")
    if solution.retired is None and solution.initial is None:
        return Schedule.of_order(len(indexing), order)
    with fields.located("initial"):
        initial = indexing.positions(solution.initial)
        if len(unbuilt := initial[~problem.exists[initial]]):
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

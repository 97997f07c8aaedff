"""Paths and cycles for a person: their summary and their table."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import matroidal as mt
from matroidal_steiner._read import claimed_cut
from matroidal_steiner._verify.claims import islands

if TYPE_CHECKING:
    from matroidal_steiner._problem import SteinerProblem

_NAMED_IN_A_PATH = 20


def describe_cover(
    problem: "SteinerProblem[Any]", solution: mt.Solution
) -> Iterator[str | mt.Listing]:
    """The paths, and why there cannot be fewer."""
    lines = []
    for path in problem.walks(solution):
        line = " → ".join(map(problem.intervals.label, path[:_NAMED_IN_A_PATH]))
        if len(path) > _NAMED_IN_A_PATH:
            line += f" → … ({len(path):,} in all)"
        lines.append(line)
    yield mt.Listing("Paths", lines)
    if solution.certificate is not None:
        yield from _describe_cut(problem, solution)


def describe_cycle(
    problem: "SteinerProblem[Any]", solution: mt.Solution
) -> Iterator[str | mt.Listing]:
    """The cycle, or why there is none."""
    if walks := problem.walks(solution):
        yield mt.Listing("Cycle", list(map(problem.intervals.label, walks[0])))
    else:
        reasons = list(_describe_cut(problem, solution))
        yield from reasons or ["No three intervals share a point and include all the required."]


def roles(problem: "SteinerProblem[Any]", solution: mt.Solution) -> Mapping[str, Sequence[Any]]:
    """For each interval its part, the number of its path, and its step on that path."""
    is_required = problem.is_required()
    plan = ["unused"] * len(is_required)
    paths: list[int | None] = [None] * len(plan)
    steps = paths.copy()
    for number, walk in enumerate(problem.walks(solution), 1):
        for step, index in enumerate(walk, 1):
            plan[index] = "required" if is_required[index] else "connector"
            paths[index] = number
            steps[index] = step
    return {"plan": plan, "path": paths, "step": steps}


def tabulate(problem: "SteinerProblem[Any]", solution: mt.Solution) -> mt.Table:
    """A row for each interval: the input's columns, then those of `roles`."""
    intervals = problem.intervals
    table = intervals.table
    if table is None:
        rows = range(len(intervals))
        cells = [rows, intervals.numbers(0), intervals.numbers(1)]
        table = mt.Table("the plan", ["interval", "left", "right"], cells, rows)
    return table.extended(problem.roles(solution))


def _describe_cut(
    problem: "SteinerProblem[Any]", solution: mt.Solution
) -> Iterator[str | mt.Listing]:
    cut = claimed_cut(solution, problem.intervals)
    groups = islands(problem.intervals, problem.required, cut)
    if groups > 1:
        without = f"Without the {len(cut):,} of the cut set, the" if len(cut) else "The"
        yield f"{without} required intervals lie in {groups:,} separate groups."
        if len(cut):
            yield mt.Listing("Cut set", list(map(problem.intervals.label, cut.tolist())))

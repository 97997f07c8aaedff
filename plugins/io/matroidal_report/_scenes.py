"""What the map shows at each position of the slider."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

import matroidal as mt

_FIRST_KS = 10
_FURTHER_KS = 15
"""Each k on a slider costs a plan, so a long frontier offers the first few and then a spread."""


class Scene(NamedTuple):
    """One state of the map: a caption, and columns such as `Problem.roles` gives."""

    caption: str
    columns: Mapping[str, Sequence[Any]]


def solution_scenes(problem: mt.Problem[Any], solution: mt.Solution) -> Iterator[Scene]:
    """The plan as a whole, and then each period of a schedule against the one before it."""
    yield Scene("The whole plan", problem.roles(solution))
    structure = problem.structure()
    before = None
    for title, base in problem.bases_by_period(solution):
        assert structure is not None
        now = structure.indexing.mask(base)
        change = (now if before is None else before) + 2 * now.astype(np.int8)
        roles: Any = np.array(["unused", "dropped", "added", "kept"])[change]
        yield Scene(title, {"plan": roles})
        before = now


def frontier_scenes(frontier: mt.Frontier[Any]) -> Iterator[Scene]:
    """The plan for each k of `slider_ks`."""
    for k in slider_ks(frontier):
        solution = frontier.solution(k)
        caption = f"k = {k:,}: objective {mt.pretty(frontier.objectives[k])}"
        yield Scene(caption, solution.planned_problem().roles(solution))


def slider_ks(frontier: mt.Frontier[Any]) -> list[int]:
    """The values of k to offer, up to the last that gains anything."""
    enough = frontier.objectives.index(frontier.objectives[-1])
    if enough <= _FIRST_KS + _FURTHER_KS:
        return list(range(enough + 1))
    spread = np.geomspace(_FIRST_KS, enough, _FURTHER_KS + 1).round().astype(int)
    return sorted({*range(_FIRST_KS), *spread.tolist()})

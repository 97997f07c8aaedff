"""`ranked`: the next best plans."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from matroidal._base.numbers import pretty
from matroidal._model.annex import Annex
from matroidal._model.problems import Answer, Problem, require_method, require_problem
from matroidal._model.solutions import Solution
from matroidal._model.summary import Listing
from matroidal._structures.conditions import named
from matroidal._why.explanation import difference
from matroidal._why.plans import stages, structure_of


def ranked(problem: Problem[Answer]) -> Iterator[Answer]:
    """List all bases of a `min-base` problem, cheapest first and lazily, ties included.

    Args:
        problem: On any matroid, a constrained one too.

    Returns:
        An iterator over solutions. Each is `optimal`, or `feasible` with the optimum as its bound.

    Raises:
        InputError: The problem has no ranking.

    Examples:
        >>> import matroidal as mt
        >>> triangle = mt.matroid("graphic", edges=[["a", "b"], ["b", "c"], ["c", "a"]])
        >>> problem = mt.problem("min-base", matroid=triangle, cost=[1, 2, 9])
        >>> [(plan.objective, plan.base) for plan in mt.ranked(problem)]
        [(3, [0, 1]), (10, [0, 2]), (11, [1, 2])]
    """
    require_problem(problem)
    require_method(type(problem), "ranked_solutions", "ranking")
    return problem.ranked_solutions()


class Ranking(Annex):
    """The plans that come after the best one, each by how it differs from that."""

    def __init__(self, plans: Sequence[Solution], is_all: bool) -> None:
        self._plans = plans
        self._is_all = is_all
        self._problem = plans[0].planned_problem()

    def summary(self) -> Iterator[str | Listing]:
        """A line for each further plan."""
        for number in range(1, len(self._plans)):
            yield f"Plan {number + 1}: {self._line(number)}"
        if self._is_all:
            yield "There is no other plan."

    def columns(self) -> Mapping[str, Sequence[Any]]:
        """The columns of each further plan, with its number."""
        return {
            f"{name} {number}": column
            for number, plan in enumerate(self._plans[1:], 2)
            for name, column in self._problem.roles(plan).items()
        }

    def _line(self, number: int) -> str:
        best, plan = self._plans[0], self._plans[number]
        before, after = (next(stages(self._problem, each))[1] for each in (best, plan))
        name_of = structure_of(self._problem).element_name
        dropped = named(np.flatnonzero(before & ~after), name_of)
        added = named(np.flatnonzero(after & ~before), name_of)
        more = pretty(difference(plan, best))
        return f"{pretty(plan.objective or 0)} ({more} more); drop {dropped}; add {added}"

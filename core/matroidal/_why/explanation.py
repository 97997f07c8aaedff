"""`explain`: the best plan that decides otherwise on one element."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, cast

import numpy as np

from matroidal._base.numbers import Number, exact, pretty
from matroidal._model.annex import Annex
from matroidal._model.dispatch import solve_within
from matroidal._model.problems import Answer, Problem
from matroidal._model.run import Run, as_seconds
from matroidal._model.solutions import Solution
from matroidal._model.summary import Listing
from matroidal._structures.lookup import as_element
from matroidal._structures.plain import plain
from matroidal._why.plans import SolutionLike, optimal_plan, stages, structure_of


def explain(
    problem: Problem[Answer],
    solution: SolutionLike,
    element: object,
    *,
    time_limit: float | None = None,
    gap: Number | str | None = None,
) -> Answer:
    """Find the best plan without an element that a plan uses, or with one that it does not.

    Args:
        problem: Any problem that chooses bases.
        solution: An optimal solution of it, its `to_dict()` or the path of its file.
        element: Its label, or on a network the pair of its ends.
        time_limit: As in `solve`.
        gap: As in `solve`.

    Returns:
        A solution that has the element in no stage, or in every one. Its `problem` has that
        condition added. Printed, it says what the decision costs and which other elements change.
        Its status is `infeasible` where there is no such plan, and then it says why.

    Raises:
        InputError: The element is unknown, or the solution is not an optimum of the problem.

    Examples:
        >>> import matroidal as mt
        >>> triangle = mt.matroid("graphic", edges=[["a", "b"], ["b", "c"], ["c", "a"]])
        >>> problem = mt.problem("min-base", matroid=triangle, cost=[1, 2, 9])
        >>> other = mt.explain(problem, mt.solve(problem), ("a", "c"))
        >>> other.objective, other.base
        (10, [0, 2])
    """
    plan = optimal_plan(problem, solution)
    position = as_element(element, structure_of(problem))
    return explain_within(Run(as_seconds(time_limit), gap=gap), problem, plan, position)


def explain_within(run: Run, problem: Problem[Answer], plan: Answer, position: int) -> Answer:
    """`explain`, for a verified plan and on a given clock."""
    is_used = any(base[position] for _, base in stages(problem, plan))
    decided = problem.with_decision(position, not is_used)
    if isinstance(decided, str):
        other = cast(Answer, problem.solution_type(status="infeasible", solver=plan.solver))
        return other._annexed(Explanation(plan, other, position, is_used, decided))
    other = solve_within(run, decided, None, {})
    return other._annexed(Explanation(plan, other, position, is_used))


class Explanation(Annex):
    """How the best plan that decides otherwise differs from the optimum."""

    def __init__(
        self, plan: Solution, other: Solution, position: int, is_used: bool, reason: str = ""
    ) -> None:
        self._problem = plan.planned_problem()
        self._structure = structure_of(self._problem)
        self._plan = plan
        self._other = other
        self._position = position
        self._is_used = is_used
        self._reason = reason

    def summary(self) -> Iterator[str | Listing]:
        """What deciding otherwise costs, and what else changes."""
        other, name = self._other, self._structure.element_name(self._position)
        optimum = pretty(self._plan.objective or 0)
        verb = "uses" if self._is_used else "does not use"
        otherwise = "without it" if self._is_used else "with it"
        yield f"The optimal plan, at {optimum}, {verb} {name}."
        if other.status == "infeasible":
            yield f"There is no plan {otherwise}. {self._reason}".strip()
        elif other.objective is None:
            yield f"No plan {otherwise} was found in time."
        else:
            which = "best plan" if other.status == "optimal" else "best plan found"
            loss = difference(other, self._plan)
            worse = f"{pretty(loss)} worse" if loss else "just as good"
            yield f"The {which} {otherwise} is {worse}, at {pretty(other.objective)}."
            yield from self._changes()

    def columns(self) -> Mapping[str, Sequence[Any]]:
        """The optimal plan's columns, beside those of the other one."""
        roles = self._problem.roles(self._plan)
        return {f"optimal {name}": column for name, column in roles.items()}

    def document(self) -> Mapping[str, Any]:
        """The question, and the optimum to compare with."""
        found = {
            "element": self._structure.indexing.labels[self._position],
            "condition": "forbidden" if self._is_used else "required",
            "optimum": self._plan.objective,
            "reason": self._reason or None,
        }
        return {"explanation": plain(found)}

    def _changes(self) -> Iterator[Listing]:
        pairs = zip(*(stages(self._problem, s) for s in (self._plan, self._other)), strict=True)
        changes: dict[tuple[bytes, bytes], list[str]] = {}
        count = 0
        for (title, before), (_, after) in pairs:
            sides = np.flatnonzero(after & ~before), np.flatnonzero(before & ~after)
            changes.setdefault((sides[0].tobytes(), sides[1].tobytes()), []).append(title)
            count += 1
        for sides_as_bytes, titles in changes.items():
            where = "" if len(titles) == count else f" [{', '.join(titles)}]"
            for verb, side in zip(("Comes in", "Goes out"), sides_as_bytes, strict=True):
                if side:
                    yield Listing.of(verb + where, self._structure, np.frombuffer(side, np.int64))


def difference(one: Solution, other: Solution) -> Number:
    """How far apart two objectives are, without the noise of subtracting floats."""
    distance = exact(one.objective) - exact(other.objective)
    distance = max(distance, -distance)
    is_decimal = isinstance(one.objective, float) or isinstance(other.objective, float)
    return float(distance) if is_decimal else distance

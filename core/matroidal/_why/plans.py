"""What the questions have in common: a plan that is known to be optimal, and its elements."""

import os
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias, cast

import attrs
import numpy as np
from numpy.typing import NDArray

from matroidal._base.errors import InputError, VerificationError
from matroidal._model.documents import load_solution
from matroidal._model.problems import Answer, Problem, require_problem
from matroidal._model.solutions import Solution
from matroidal._model.verifying import verify
from matroidal._structures.structure import SetSystem

SolutionLike: TypeAlias = Solution | Mapping[str, Any] | str | os.PathLike[str]


def optimal_plan(problem: Problem[Answer], solution: SolutionLike) -> Answer:
    """A solution with its problem, once it has verified as an optimum of that problem."""
    require_problem(problem)
    plan = solution if isinstance(solution, Solution) else load_solution(solution, problem)
    if plan.name != problem.name:
        raise InputError(f"this solution is of {plan.name!r}, not of {problem.name!r}")
    if plan.status != "optimal":
        raise InputError(f"this needs an optimal solution, and the status is {plan.status}")
    try:
        verify(problem, plan)
    except VerificationError as error:
        raise InputError(f"the solution is no optimum of this problem: {error}") from None
    return cast(Answer, plan if plan.problem is problem else plan.replace(problem=problem))


def structure_of(problem: Problem[Any]) -> SetSystem:
    """The structure whose elements a plan chooses."""
    structure = problem.structure()
    if structure is None or not base_fields(type(problem)):
        raise InputError(f"{problem.name} chooses no bases, so it has no explanation")
    return structure


def base_fields(cls: type[Problem[Any]]) -> list["attrs.Attribute[Any]"]:
    """The fields of a problem's solutions that hold bases."""
    holding = [each for each in attrs.fields(cls.solution_type) if "label_depth" in each.metadata]
    return [each for each in holding if cls.base_fields is None or each.name in cls.base_fields]


def stages(problem: Problem[Any], solution: Solution) -> Iterator[tuple[str, NDArray[np.bool_]]]:
    """Each base of a plan as a mask, with what a person calls it."""
    indexing = structure_of(problem).indexing
    for field in base_fields(type(problem)):
        value = getattr(solution, field.name)
        if value is None:
            continue
        if field.metadata["label_depth"] == 1:
            yield field.name, indexing.mask(indexing.positions(value))
            continue
        titles = [title for title, _ in problem.bases_by_period(solution)][-len(value) :]
        for number, base in enumerate(value):
            title = titles[number] if len(titles) == len(value) else f"{field.name} {number}"
            yield title, indexing.mask(indexing.positions(base))


def noun_of(structure: SetSystem) -> str:
    """What a person calls an element."""
    return "element" if structure.as_network() is None else "link"

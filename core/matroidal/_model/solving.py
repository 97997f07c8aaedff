"""Choosing a solver, running it, and checking what any solver returned."""

import contextlib
import enum
import os
from collections.abc import Callable, Mapping
from typing import Any

from matroidal._base.errors import (
    InputError,
    Stopped,
    VerificationError,
    quoted,
    require,
)
from matroidal._base.numbers import Number, exact
from matroidal._io.files import read_document
from matroidal._model.dispatch import (
    applies,
    frontier_within,
    option_names,
    ranked_solvers,
    solve_within,
)
from matroidal._model.documents import load_solution
from matroidal._model.problems import Answer, Problem, require_problem
from matroidal._model.run import Progress, Run, as_seconds
from matroidal._model.solutions import Frontier, Solution
from matroidal._model.solvers import installed_solvers
from matroidal._model.summary import Listing, as_lines


def solve(
    problem: Problem[Answer],
    solver: str | None = None,
    *,
    time_limit: float | None = None,
    gap: Number | str | None = None,
    prove: bool | None = None,
    progress: Callable[[Progress], object] | None = None,
    **options: Any,
) -> Answer:
    """Solve a problem. With no solver and no time limit, the result is `optimal` or `infeasible`.

    Args:
        problem: From `problem` or `load`.
        solver: A name from `solvers`; by default the best exact one.
        time_limit: Seconds, after which the best plan so far is returned, or `unknown`.
        progress: Called now and then with a `Progress`.
        **options: The solver's own, such as `epsilon`.
    """
    given = {name: value for name, value in (("gap", gap), ("prove", prove)) if value is not None}
    wishes, options = split_options(problem, solver, {**given, **options})
    return solve_within(Run(as_seconds(time_limit), progress, **wishes), problem, solver, options)


def split_options(
    problem: Problem[Any], solver: str | None, options: Mapping[str, Any]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The keywords of the run, and those of the solver, whose own `gap` or `prove` wins."""
    shared = options.keys() & {"gap", "prove"}
    if shared:
        require_problem(problem)
        for name in [solver] if solver is not None else solvers(problem)[:1]:
            shared -= set(option_names(installed_solvers(problem.name).find(name)))
    own = {name: value for name, value in options.items() if name not in shared}
    return {name: options[name] for name in shared}, own


def compare(solution: Solution, *, time_limit: float | None = None) -> list[str]:
    """Say how a plan compares with simpler ways of planning. This solves those too.

    Args:
        solution: From `solve`, with a plan.
        time_limit: Seconds, after which the remaining comparisons are left out.

    Returns:
        The lines that the command line prints below the summary.

    Raises:
        InputError: The solution has no plan, or has no problem with it.

    Examples:
        >>> import matroidal as mt
        >>> net = mt.matroid("uniform", size=2, rank=1)
        >>> problem = mt.problem(
        ...     "recoverable", matroid=net, first_cost=[1, 2], second_cost=[9, 2], k=0
        ... )
        >>> mt.compare(mt.solve(problem))
        ["Saves 6 (60.00%) against building today's cheapest base ..."]
    """
    return list(as_lines(comparisons_within(Run(as_seconds(time_limit)), solution), None))


def comparisons_within(run: Run, solution: Solution) -> list[str | Listing]:
    """The comparisons of a plan that are finished before a run stops."""
    parts = []
    with contextlib.suppress(Stopped):
        for part in solution.planned_problem().comparisons(solution, run):
            parts.append(part)
    return parts


def solvers(problem: Problem[Any]) -> list[str]:
    """The names of the solvers that apply to a problem: the exact ones first, best first."""
    return [solver.name for solver in ranked_solvers(problem) if applies(solver, problem)]


def frontier(
    problem: Problem[Any],
    solver: str | None = None,
    *,
    progress: Callable[[Progress], object] | None = None,
) -> Frontier:
    """The optimum of a `recoverable` problem for every k, from one run."""
    return frontier_within(Run(progress=progress), problem, solver)


class Verdict(enum.StrEnum):
    """How much `verify` could show."""

    PROVED = "proved"
    """Every claim holds, the status and the bound among them."""
    VALID = "valid"
    """The plan and its value hold. The theory has no short proof of the status or the bound."""


def verify(
    problem: Problem[Any], solution: Solution | Mapping[str, Any] | str | os.PathLike[str]
) -> Verdict:
    """Check a solution, its `to_dict()` or its file, without solving.

    Raises:
        VerificationError: A claim is false. The message names the broken condition.
    """
    require_problem(problem)
    if not isinstance(solution, Solution | Mapping):
        solution = read_document(solution)
    try:
        if isinstance(solution, Mapping):
            solution = load_solution(solution, problem)
        require(solution.name == problem.name, f"it solves {solution.name}, not {problem.name}")
        _check_shared_claims(problem, solution)
        proved = solution.status != "unknown" and problem.verify(solution)
    except InputError as error:
        raise VerificationError(str(error)) from None
    return Verdict.PROVED if proved else Verdict.VALID


def _check_shared_claims(problem: Problem[Any], solution: Solution) -> None:
    status, objective, bound = solution.status, solution.objective, solution.bound
    require(
        status in ("optimal", "feasible", "infeasible", "unknown"), f"{quoted(status)} is no status"
    )
    require(exact(solution.tolerance or 0) >= 0, "the tolerance is negative")
    if status in ("infeasible", "unknown"):
        require(objective is None, f"the status is {status}, yet there is an objective")
        return
    require(objective is not None, f"the status is {status}, yet there is no objective")
    if status == "optimal":
        same = bound is not None and exact(bound) == exact(objective)
        require(same, f"the status is optimal, yet the bound {bound} is not the objective")
    elif bound is not None:
        slack = (exact(bound) - exact(objective)) * (1 if problem.maximizes else -1)
        require(slack >= 0, f"the bound {bound} lies beyond the objective {objective}")

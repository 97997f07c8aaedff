"""Choosing a solver, running it, and checking what any solver returned."""

import enum
import inspect
import math
import os
from collections.abc import Callable, Mapping
from typing import Any, cast

from matroidal._base.errors import InputError, Stopped, VerificationError, located, quoted, unknown
from matroidal._base.numbers import exact
from matroidal._io.files import read_document
from matroidal._model.documents import load_solution
from matroidal._model.problems import Answer, Problem
from matroidal._model.solutions import Frontier, Solution
from matroidal._model.solvers import Progress, Run, Solver
from matroidal._plugins.registry import registry
from matroidal.checks import require


def solve(
    problem: Problem[Answer],
    solver: str | None = None,
    *,
    time_limit: float | None = None,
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
    return solve_within(Run(as_seconds(time_limit), progress), problem, solver, options)


def solvers(problem: Problem[Any]) -> list[str]:
    """The names of the solvers that apply to a problem: the exact ones first, best first."""
    return [solver.name for solver in _ranked(problem) if solver.objection(problem) is None]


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


def solve_within(
    run: Run, problem: Problem[Answer], name: str | None, options: Mapping[str, Any]
) -> Answer:
    """`solve`, on a given clock."""
    return run_solver(run, problem, _choose(problem, name, _ranked(problem)), options)


def run_solver(
    run: Run, problem: Problem[Answer], solver: Solver[Any], options: Mapping[str, Any]
) -> Answer:
    """Run one solver, and fill in what every solution says of its origin."""
    known = list(inspect.signature(solver.solve).parameters)[2:]
    for option in options:
        if option not in known:
            with located(f"the solver {solver.name}"):
                raise unknown("option", option, known)
    try:
        solution = solver.solve(problem, run, **options)
    except Stopped:
        solution = problem.solution_type(status="unknown")
    bound = solution.objective if solution.status == "optimal" else solution.bound
    ran = solution.solver or solver.name  # A solver may have handed the problem on.
    return cast(Answer, solution.replace(bound=bound, solver=ran, problem=problem))


def frontier_within(run: Run, problem: Problem[Any], name: str | None) -> Frontier:
    """`frontier`, on a given clock."""
    able = [solver for solver in _ranked(problem) if has_frontier(solver)]
    if not able:
        raise InputError(f"{problem.name} has no frontier")
    if name is not None and not has_frontier(registry().solvers(problem.name).find(name)):
        raise InputError(f"the solver {name} gives no frontier; {_those_that_apply(problem, able)}")
    solver = _choose(problem, name, able)
    result = solver.frontier(problem, run)
    result.problem, result.solver = problem, solver.name
    return result


def has_frontier(solver: Solver[Any]) -> bool:
    """Whether a solver defines `frontier`."""
    return type(solver).frontier is not Solver.frontier


def as_seconds(time_limit: object) -> float | None:
    """A time limit, checked."""
    if time_limit is None or time_limit == math.inf:
        return None
    with located("time_limit"):
        if (seconds := exact(time_limit)) < 0:
            raise InputError(f"{time_limit} is negative")
    return float(min(seconds, 10**12))


def _ranked(problem: Problem[Any]) -> list[Solver[Any]]:
    require_problem(problem)
    candidates = registry().solvers(problem.name).values()
    return sorted(candidates, key=lambda each: (not each.exact, -each.priority(problem), each.name))


def _choose(problem: Problem[Any], name: str | None, ranked: list[Solver[Any]]) -> Solver[Any]:
    if name is None:
        for solver in ranked:
            if solver.exact and solver.objection(problem) is None:
                return solver
        reasons = [f"{each.name}: {each.objection(problem) or 'inexact'}" for each in ranked]
        raise InputError("; ".join([f"no exact solver applies to this {problem.name}", *reasons]))
    solver = registry().solvers(problem.name).find(name)
    if (reason := solver.objection(problem)) is not None:
        others = _those_that_apply(problem, ranked)
        raise InputError(f"the solver {name} does not apply: {reason}; {others}")
    return solver


def _those_that_apply(problem: Problem[Any], ranked: list[Solver[Any]]) -> str:
    names = [solver.name for solver in ranked if solver.objection(problem) is None]
    return f"these do: {', '.join(names)}" if names else "no other does"


def require_problem(problem: object) -> None:
    """Refuse anything else where a problem belongs."""
    if not isinstance(problem, Problem):
        raise InputError(f"{quoted(problem)} is no problem; make one with problem() or load()")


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

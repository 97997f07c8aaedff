"""A solver's answer against enumeration, and against the problem's own check."""

import contextlib
import json
import pickle
import warnings
from typing import Any

from matroidal._base.errors import InputError, VerificationError
from matroidal._base.numbers import Exact, exact
from matroidal._model.dispatch import applies, objection, option_names, ranked_solvers, run_solver
from matroidal._model.documents import load, load_solution
from matroidal._model.problems import Answer, Problem
from matroidal._model.run import Run
from matroidal._model.solvers import Solver, installed_solvers
from matroidal._model.verifying import Verdict, verify
from matroidal.testing._common import Counterexample

_UNCHECKED = (
    "the optimum of {} was not checked: {} has no other exact solver, and its verify proves "
    "nothing; define enumerated_optimum"
)


def check_solver(solver: str | Solver[Any], problem: Problem[Answer], **options: Any) -> Answer:
    """Solve a small problem, check the solution in every way, and return it.

    The solution must verify, also once it and the problem have been saved and loaded. It must agree
    with `problem.enumerated_optimum()`, or else with another exact solver. If the problem has
    neither, and `verify` proves nothing, a warning says that the optimum was not checked.

    Args:
        solver: A registry name, or an instance of a solver that need not be registered.
        problem: One that the solver applies to.
        **options: The solver's own.

    Returns:
        The solution.

    Raises:
        Counterexample: It gives the fault, with the problem as a document.

    Examples:
        >>> import matroidal as mt
        >>> two_of_three = mt.matroid("uniform", size=3, rank=2)
        >>> cheapest = mt.problem("min-base", matroid=two_of_three, cost=[4, 1, 2])
        >>> check_solver("greedy", cheapest).objective
        3
    """
    if isinstance(solver, str):
        solver = installed_solvers(problem.name).find(solver)
    if (reason := objection(solver, problem)) is not None:
        raise Counterexample(f"{solver.name} does not apply: {reason}")
    shared = options.keys() & {"gap", "prove"} - set(option_names(solver))
    run = Run(**{name: options.pop(name) for name in shared})
    solution: Answer = run_solver(run, problem, solver, options)
    try:
        is_proved = verify(problem, solution) is Verdict.PROVED
        try:
            _compare(problem, solution, _optimum(problem, solver), solver.exact and not run.gap)
        except NotImplementedError:
            if not is_proved:
                warnings.warn(_UNCHECKED.format(solver.name, problem.name), stacklevel=2)
        _check_saved(problem, solution)
    except (VerificationError, Counterexample) as error:
        raise Counterexample(f"{error}: {solution!r} of {_document(problem) or problem}") from None
    if solution.status != "unknown":
        list(problem.describe(solution))
    if solution.objective is not None:
        table = problem.tabulate(solution)
        if any(len(column) != len(table) for column in table.cells):
            raise Counterexample("its table is ragged")
    return solution


def _optimum(problem: Problem[Any], checked: Solver[Any]) -> Exact | None:
    """The optimum from anywhere but the solver under test. Raises `NotImplementedError` if none."""
    with contextlib.suppress(NotImplementedError):
        return problem.enumerated_optimum()
    for other in ranked_solvers(problem):
        is_same = other.name == checked.name or type(other).solve is type(checked).solve
        if other.exact and not is_same and applies(other, problem):
            solution = run_solver(Run(), problem, other, {})
            if solution.status in ("optimal", "infeasible") and solution.solver != checked.name:
                return None if solution.objective is None else exact(solution.objective)
    raise NotImplementedError


def _compare(
    problem: Problem[Answer], solution: Answer, best: Exact | None, is_exact: bool
) -> None:
    status, true = solution.status, "infeasible" if best is None else "optimal"
    allowed = {true} if is_exact else {true, "unknown", "feasible" if true == "optimal" else true}
    if status not in allowed:
        raise Counterexample(f"the status is {status}, where {true} is right")
    if best is None:
        return

    def excess(number: Any) -> Exact:
        gap = (exact(number) - best) * (-1 if problem.maximizes else 1)
        rounding = max(best, -best) / 10**12 if isinstance(number, float) else 0
        return 0 if max(gap, -gap) <= rounding + exact(solution.tolerance or 0) else gap

    if solution.objective is not None:
        gap = excess(solution.objective)
        if not (gap == 0 if status == "optimal" else gap >= 0):
            raise Counterexample(f"the optimum is {best}")
    if solution.bound is not None and excess(solution.bound) > 0:
        raise Counterexample(f"the bound cuts off the optimum, {best}")


def _check_saved(problem: Problem[Answer], solution: Answer) -> None:
    if pickle.loads(pickle.dumps(solution)) != solution:
        raise Counterexample("pickling changes it")
    if (document := _document(problem)) is not None:
        saved = json.loads(json.dumps(solution.to_dict()))
        if load_solution(saved) != solution:
            raise Counterexample("saving and loading changes it")
        verify(load(json.loads(document)), saved)


def _document(problem: Problem[Any]) -> str | None:
    """The problem as JSON, unless it holds a structure or a label that cannot be saved."""
    with contextlib.suppress(InputError, TypeError):
        return json.dumps(problem.to_dict())
    return None

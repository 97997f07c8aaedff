"""A solver's answer against enumeration, and against the problem's own check."""

import contextlib
import json
import pickle
from typing import Any

from matroidal._base.errors import InputError, VerificationError
from matroidal._base.numbers import Exact, exact
from matroidal._model.dispatch import objection, option_names, run_solver
from matroidal._model.documents import load, load_solution
from matroidal._model.problems import Answer, Problem
from matroidal._model.run import Run
from matroidal._model.solvers import Solver, installed_solvers
from matroidal._model.solving import solve
from matroidal._model.verifying import verify
from matroidal.testing._common import Counterexample


def check_solver(solver: str | Solver[Any], problem: Problem[Answer], **options: Any) -> Answer:
    """Solve a small problem, check the solution in every way, and return it.

    The solution must verify, also once it and the problem have been saved and loaded. It must agree
    with `problem.enumerated_optimum()`, or where the problem has none with the default solver.

    Args:
        solver: A registry name, or an instance of a solver that need not be registered.
        problem: One that the solver applies to.
        **options: The solver's own.
    """
    if isinstance(solver, str):
        solver = installed_solvers(problem.name).find(solver)
    if (reason := objection(solver, problem)) is not None:
        raise Counterexample(f"{solver.name} does not apply: {reason}")
    shared = options.keys() & {"gap", "prove"} - set(option_names(solver))
    run = Run(**{name: options.pop(name) for name in shared})
    solution: Answer = run_solver(run, problem, solver, options)
    try:
        verify(problem, solution)
        _compare(problem, solution, solver.exact and not run.gap)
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


def _compare(problem: Problem[Answer], solution: Answer, is_exact: bool) -> None:
    try:
        best: Exact | None = problem.enumerated_optimum()
    except NotImplementedError:
        objective = solve(problem).objective
        best = None if objective is None else exact(objective)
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

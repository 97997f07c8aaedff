"""Many problems at once, on local processes or on a cluster."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, overload

from matroidal._model.problems import Answer, Problem, require_problem
from matroidal._model.run import as_seconds
from matroidal._model.solutions import Solution

if TYPE_CHECKING:
    from concurrent.futures import Executor


@overload
def solve_all(
    problems: Iterable[Problem[Answer]],
    executor: "Executor | None" = None,
    *,
    solver: str | None = None,
    time_limit: float | None = None,
    **options: Any,
) -> list[Answer]: ...
@overload
def solve_all(
    problems: Iterable[Problem[Any]],
    executor: "Executor | None" = None,
    *,
    solver: str | None = None,
    time_limit: float | None = None,
    **options: Any,
) -> list[Solution]: ...
def solve_all(
    problems: Iterable[Problem[Any]],
    executor: "Executor | None" = None,
    *,
    solver: str | None = None,
    time_limit: float | None = None,
    **options: Any,
) -> list[Any]:
    """Solve many problems, and return their solutions in the same order.

    A problem that fails does not end the rest: its status is `unknown`, and its `error` says why.

    Args:
        problems: From `problem` or `load`. A network that several share is sent once to a worker.
        executor: Any `concurrent.futures.Executor`, or a dask `Client`; by default local processes.
        solver: As for `solve`.
        time_limit: Seconds for each problem.
        **options: `gap`, `prove`, `backend` and the solver's own, as for `solve`.

    Returns:
        A solution for each problem.

    Raises:
        InputError: Something given is not a problem, or not an executor.

    Examples:
        >>> import matroidal as mt
        >>> from concurrent.futures import ThreadPoolExecutor
        >>> town = mt.load("town.toml")
        >>> with ThreadPoolExecutor() as threads:
        ...     plans = mt.solve_all([town.replace(k=k) for k in range(3)], threads)
        >>> [plan.objective for plan in plans]
        [778, 757, 741]
    """
    from matroidal._batch.dispatch import Settings, solve_each

    listed = list(problems)
    for problem in listed:
        require_problem(problem)
    settings = Settings(solver, as_seconds(time_limit), options)
    solved = {n: solution for n, solution, _ in solve_each(enumerate(listed), executor, settings)}
    return [solved[n].replace(problem=problem) for n, problem in enumerate(listed)]

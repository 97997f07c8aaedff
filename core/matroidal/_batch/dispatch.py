"""Handing problems to workers, and their solutions back as they finish."""

import time
from collections.abc import Generator, Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from pickle import PicklingError
from typing import Any, TypeVar

import attrs

from matroidal._base.errors import MatroidalError
from matroidal._batch.workers import Workers, workers_of
from matroidal._model.problems import Problem
from matroidal._model.solutions import Solution
from matroidal._model.solving import solve

Tag = TypeVar("Tag")


@attrs.frozen
class Settings:
    """How each problem of a sweep is solved."""

    solver: str | None
    time_limit: float | None
    options: Mapping[str, Any]


def solve_each(
    tagged: Iterable[tuple[Tag, Problem[Any]]], executor: object, settings: Settings
) -> Generator[tuple[Tag, Solution, float], None, None]:
    """Each tag once, with its solution and its seconds, in the order in which they finish."""
    running: dict[Future[Any], tuple[Tag, Problem[Any]]] = {}

    def collect(workers: Workers, block: bool) -> Iterator[tuple[Tag, Solution, float]]:
        done = wait(running, None if block else 0, FIRST_COMPLETED).done
        if any(map(_is_broken, done)):
            done = wait(running).done
            if not workers.restart():
                raise MatroidalError("a worker died, and its executor takes no more work")
        for future in done:
            tag, problem = running.pop(future)
            if _is_broken(future):
                # One death fails all that was waiting. Alone, only the problem at fault dies again.
                future = _submit(workers, problem, settings)
                if _is_broken(future):
                    workers.restart()
            elif workers.lost_result(future):
                future = _submit(workers, problem, settings)
            yield tag, *_result(future, problem)

    with workers_of(executor) as workers:
        try:
            for tag, problem in tagged:
                running[_submit(workers, problem, settings)] = tag, problem
                yield from collect(workers, block=len(running) >= workers.window)
            while running:
                yield from collect(workers, block=True)
        finally:
            for future in running:
                future.cancel()


def _submit(workers: Workers, problem: Problem[Any], settings: Settings) -> Future[Any]:
    try:
        return workers.submit(_solve, problem, settings)
    except (BrokenExecutor, PicklingError, TypeError) as error:
        failed: Future[Any] = Future()
        failed.set_exception(error)
        return failed


def _is_broken(future: Future[Any]) -> bool:
    try:
        return isinstance(future.exception(), BrokenExecutor)
    except CancelledError:
        raise MatroidalError("the executor has cancelled the work, or is gone") from None


def _result(future: Future[Any], problem: Problem[Any]) -> tuple[Solution, float]:
    error = future.exception()
    return future.result() if error is None else (_failure(problem, error), 0.0)


def _solve(problem: Problem[Any], settings: Settings) -> tuple[Solution, float]:
    start = time.perf_counter()
    try:
        solution = solve(
            problem, settings.solver, time_limit=settings.time_limit, **settings.options
        )
    except Exception as error:
        solution = _failure(problem, error)
    return solution, time.perf_counter() - start


def _failure(problem: Problem[Any], error: BaseException) -> Solution:
    kind = "" if isinstance(error, MatroidalError) else f"{type(error).__name__}: "
    return problem.solution_type(status="unknown", error=f"{kind}{error}")

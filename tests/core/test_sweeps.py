import os
import signal
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from distributed import Client

import matroidal as mt
from matroidal_uniform import UniformMatroid

SIZE = 4


def problem(n, matroid=None):
    matroid = matroid or UniformMatroid(SIZE, 1)
    return mt.problem("min-base", matroid=matroid, cost=[n + 1] * (SIZE - 1) + [n])


def marked_matroid(folder, fatal=False):
    """A large matroid that leaves a file on arrival, and may kill its worker, once or always."""

    class Marked(UniformMatroid):
        def __setstate__(self, state):
            vars(self).update(state)
            with (folder / f"arrived-{os.getpid()}").open("a") as file:
                file.write("x")

        def minimize_at(self, cost):
            if fatal and cost[-1] == 6 and (fatal == "always" or not (folder / "killed").exists()):
                (folder / "killed").touch()
                os.kill(os.getpid(), signal.SIGKILL)
            return super().minimize_at(cost)

    matroid = Marked(SIZE, 1)
    matroid.ballast = np.arange(100_000)
    return matroid


def arrivals(folder):
    return {path.read_text() for path in folder.glob("arrived-*")}


class Immediate(Executor):
    def submit(self, function, *arguments):
        future = Future()
        future.set_result(function(*arguments))
        return future


@pytest.mark.parametrize(
    "make",
    [Immediate, ThreadPoolExecutor, lambda: ProcessPoolExecutor(1, get_context("spawn"))],
    ids=["any", "threads", "processes"],
)
def test_any_executor_keeps_the_order_and_outlives_a_bad_problem(make):
    problems = [problem(n) for n in range(5)]
    uniform, cost = UniformMatroid(1, 1), [0]
    problems[2] = mt.problem("recoverable", matroid=uniform, first_cost=cost, second_cost=cost)
    with make() as executor:
        solutions = mt.solve_all(problems, executor)
    assert [solution.objective for solution in solutions] == [0, 1, None, 3, 4]
    assert [solution.problem for solution in solutions] == problems
    assert "needs the field 'k'" in solutions[2].error


def test_local_processes_get_a_network_once_and_outlive_a_problem_that_kills_them(tmp_path):
    matroid = marked_matroid(tmp_path, fatal="always")
    solutions = mt.solve_all(problem(n, matroid) for n in range(12))
    assert [each.objective for each in solutions] == [n if n != 6 else None for n in range(12)]
    assert "TerminatedWorkerError" in solutions[6].error
    assert arrivals(tmp_path) == {"x"}


def test_a_dask_worker_killed_half_way_loses_and_doubles_nothing(tmp_path):
    matroid = marked_matroid(tmp_path, fatal="once")
    settings = {"host": "127.0.0.1", "dashboard_address": None}
    with Client(n_workers=2, threads_per_worker=1, **settings) as client:
        solutions = mt.solve_all([problem(n, matroid) for n in range(12)], client.get_executor())
    assert (tmp_path / "killed").exists()
    assert [solution.objective for solution in solutions] == list(range(12))
    assert arrivals(tmp_path) == {"x"}


def test_nothing_to_solve():
    assert mt.solve_all([]) == []

"""Small inputs must not take unbounded time or memory."""

import json

import pytest

import matroidal as mt
from matroidal._model import run as clock
from matroidal._model.dispatch import run_solver

TRIANGLE = {"type": "graphic", "edges": [[0, 1], [1, 2], [0, 2]]}


@pytest.fixture
def ticks(monkeypatch):
    """A clock that only the test moves."""
    now = [0.0]
    monkeypatch.setattr(clock.time, "monotonic", lambda: now[0])
    return now


def slow_oracle(ticks, calls):
    class Slow(mt.Matroid):
        ground = range(1000)

        def is_independent(self, subset):
            ticks[0] += 0.1
            calls.append(subset)
            return len(subset) <= 500

    return Slow()


def test_a_time_limit_reaches_the_greedy_algorithm(ticks):
    calls = []
    problem = mt.problem("min-base", matroid=slow_oracle(ticks, calls), cost=range(1000))
    assert mt.solve(problem, time_limit=1).status == "unknown"
    assert len(calls) < 20


def test_a_solver_with_a_plan_is_left_to_finish(ticks):
    problem = mt.problem("min-base", matroid=slow_oracle(ticks, []), cost=range(1000))

    class Polite(mt.Solver):
        name = "polite"

        def solve(self, problem, run):
            run.report("searching", objective=10**6)
            run.stop()
            assert run.stopped
            base = problem.matroid.minimize_at(problem.cost.units)
            return problem.solution_type(status="feasible", objective=0, base=base.tolist())

    assert run_solver(mt.Run(), problem, Polite(), {}).status == "feasible"


def test_a_union_of_unions_is_one_union():
    document = TRIANGLE
    for _ in range(40):
        document = {"type": "union", "of": [document, {"type": "uniform", "size": 1, "rank": 0}]}
    assert mt.solve(mt.problem("min-base", matroid=document, cost=[1, 2, 3])).objective == 3


def test_unions_that_alternate_with_duals_are_limited():
    document = TRIANGLE
    for _ in range(20):
        document = {"type": "union", "of": [{"type": "dual", "of": document}]}
    with pytest.raises(mt.InputError, match="limit of 6 unions"):
        mt.problem("min-base", matroid=document, cost=[1, 2, 3])


@pytest.mark.parametrize("operation", ["direct-sum", "union"])
def test_the_parts_of_an_operation_count_together(operation):
    part = {"type": "uniform", "size": 15_000_000, "rank": 1}
    with pytest.raises(mt.InputError, match="together they are past the limit"):
        mt.matroid(operation, of=[part, part])


def test_a_small_file_cannot_declare_millions_of_elements(tmp_path):
    part = {"type": "transversal", "size": "4e5", "sets": []}
    matroid = {"type": "direct-sum", "of": [part, part]}
    path = tmp_path / "problem.json"
    path.write_text(json.dumps({"problem": "min-base", "matroid": matroid, "cost": [1]}))
    with pytest.raises(mt.InputError, match="come to 1,600,000 elements"):
        mt.load(path)

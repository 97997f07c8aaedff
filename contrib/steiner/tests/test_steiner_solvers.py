import itertools
import random
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal.testing import check_solver
from matroidal_steiner import NoCycle, stream_cycle, stream_paths
from matroidal_steiner._solvers.order import RightEndOrder

PROBLEMS, SOLVERS = ("steiner-path-cover", "steiner-cycle"), ("greedy", "streaming")


def streams(size):
    """(left, right, required), sorted by right end."""
    lengths = st.integers(0, 2) | st.integers(0, 2 * size)
    items = st.lists(st.tuples(st.integers(-2, size), lengths, st.booleans()), max_size=size)
    return items.map(
        lambda each: [(r - d, r, yes) for r, d, yes in sorted(each, key=lambda t: t[0])]
    )


def problem_of(name, stream):
    required = [index for index, item in enumerate(stream) if item[2]]
    return mt.problem(name, intervals=[item[:2] for item in stream], required=required)


def nesting(stream):
    return max((sum(a <= x and y <= b for x, y, _ in stream) - 1 for a, b, _ in stream), default=0)


@given(streams(7).flatmap(st.permutations))
def test_solvers_agree_with_enumeration(stream):
    for name, solver in itertools.product(PROBLEMS, SOLVERS):
        check_solver(solver, problem_of(name, stream))


@given(streams(40).flatmap(st.permutations), st.sampled_from(PROBLEMS))
def test_both_solvers_give_one_proved_answer(stream, name):
    problem = problem_of(name, stream)
    greedy, streaming = (mt.solve(problem, solver) for solver in SOLVERS)
    assert mt.verify(problem, greedy) == "proved"
    assert streaming.replace(solver="greedy") == greedy


@given(streams(20))
def test_the_nesting_is_found(stream):
    problem = problem_of("steiner-cycle", stream)
    assert RightEndOrder(problem.intervals, problem.required, mt.Run()).nesting() == nesting(stream)


@given(streams(20), st.integers(0, 20))
def test_a_stream_of_paths_is_optimal_or_refuses_a_small_kappa(stream, kappa):
    try:
        steps = list(stream_paths(iter(stream), kappa))
    except mt.InputError:
        assert kappa < nesting(stream)
        return
    paths = [[i for _, i in path] for _, path in itertools.groupby(steps, lambda step: step[0])]
    best = mt.solve(problem_of("steiner-path-cover", stream))
    assert mt.verify(best.problem, best.replace(paths=paths)) == "proved"


@given(streams(12), st.integers(0, 12))
def test_a_stream_gives_a_cycle_where_there_is_one(stream, kappa):
    best = mt.solve(problem_of("steiner-cycle", stream))
    try:
        steps = list(stream_cycle(iter(stream), kappa, len(best.problem.required)))
    except mt.InputError:
        assert kappa < nesting(stream)
    except NoCycle:
        assert best.status == "infeasible"
    else:
        out, back = ([index for each, index in steps if each == strand] for strand in (0, 1))
        assert mt.verify(best.problem, best.replace(cycle=out + back[::-1])) == "proved"


def test_a_stream_is_lazy_and_its_memory_is_flat():
    def peak(length):
        rng = random.Random(1)
        endless = ((n - rng.randint(0, 5), n, rng.random() < 0.5) for n in itertools.count())
        tracemalloc.start()
        assert sum(1 for _ in itertools.islice(stream_paths(endless, 5), length)) == length
        memory = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return memory

    assert peak(20_000) < 2 * peak(2_000)


def test_a_float_in_a_stream_is_the_decimal_that_it_prints_as():
    assert list(stream_paths([(0, "1/10", True), (0.1, 1, True)], 0)) == [(0, 0), (0, 1)]


@pytest.mark.parametrize(
    ("stream", "message"),
    [
        ([(0, 5, True), (0, 4, True)], "interval 1: .* not sorted"),
        ([(3, 2, True)], "interval 0: it ends before it starts"),
        ([(0, 1)], "interval 0: expected"),
        ([(0, 1, "no")], "neither true nor false"),
        ([(0, float("nan"), True)], "not a finite number"),
        ([(0, 1, True)], "held 1 such intervals, not 2"),
    ],
)
def test_bad_streams(stream, message):
    with pytest.raises(mt.InputError, match=message):
        list(stream_cycle(stream, 3, 2))


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("name", "intervals", "required", "objective"),
    [
        ("steiner-path-cover", [[0, 8], [1, 1], [3, 3], [5, 5], [7, 7]], [1, 2, 3, 4], 3),
        ("steiner-path-cover", [[0, 1], [2, 3]], [0], 1),
        ("steiner-path-cover", [[0, 0.3], [0.30000000000000004, 1]], [0, 1], 2),
        ("steiner-path-cover", [[0.5, 10**30], [10**30 + 1, "1e31"]], [0, 1], 2),
        ("steiner-cycle", [[0, 1], [1, 2]], [0, 1], None),
        ("steiner-cycle", [[0, 1], [1, 3], [1, 4]], [1, 2], 0),
        ("steiner-cycle", [[3, 3], [6, 6], [3, 6], [1, 6]], [0, 1], 0),
    ],
)
def test_known_answers(solver, name, intervals, required, objective):
    problem = mt.problem(name, intervals=intervals, required=required)
    assert check_solver(solver, problem).objective == objective
    assert mt.solve(problem, solver, time_limit=0).status == "unknown"

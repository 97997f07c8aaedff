from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal.testing import check_solver
from matroidal_completion._solvers import monge

KINDS = ("large", "monotone", "monge", "bottleneck-monge")
VALUES = ([0, 1], [0, 1, 2, 3], [-1, 0, "1/3", 1], [1e-9, 0.3, 0.30000000000000004, 1e30])


@st.composite
def matrices(draw, least, most, values=VALUES):
    cell = st.sampled_from([*draw(st.sampled_from(values)), None])
    height, width = (draw(st.integers(least, most)) for _ in "hw")
    return [[draw(cell) for _ in range(width)] for _ in range(height)]


def completion(matrix, kind, **switches):
    return mt.problem("matrix-completion", matrix=matrix, kind=kind, **switches)


def proved_status(problem, solver=None):
    plan = mt.solve(problem, solver)
    assert mt.verify(problem, plan) == "proved"
    return plan.status


@pytest.mark.parametrize("kind", KINDS)
@given(matrices(1, 3), st.booleans(), st.booleans())
def test_solvers_agree_with_enumeration(kind, matrix, permuted, binary):
    problem = completion(matrix, kind, permuted=permuted, binary=binary)
    for solver in mt.solvers(problem):
        check_solver(solver, problem)


@given(matrices(3, 6), st.sampled_from(KINDS), st.booleans(), st.booleans())
def test_larger_answers_are_proved(matrix, kind, permuted, binary):
    proved_status(completion(matrix, kind, permuted=permuted, binary=binary))


@given(matrices(3, 6, [[0, 1]]), st.sampled_from(["monotone", "monge"]))
def test_the_zero_one_methods_agree_with_the_search(matrix, kind):
    problem = completion(matrix, kind, permuted=True, binary=True)
    plan = mt.solve(problem)
    mt.verify(problem, plan)
    assert (plan.solver, plan.status) == (f"zero-one-{kind}", proved_status(problem, "sat"))


@given(matrices(2, 6))
def test_a_start_from_floating_point_changes_no_answer(matrix):
    problem = completion(matrix, "monge")
    status = proved_status(problem)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(monge, "_GUESSED_FROM", 1)
        assert proved_status(problem) == status


def test_monge_sees_a_fault_far_below_floating_point():
    lines = np.array([3**40 * n * n for n in range(12)], dtype=object)
    matrix = np.add.outer(lines, lines)
    matrix[np.random.default_rng(1).random(matrix.shape) < 0.4] = None
    matrix[0, 11], matrix[11, 0], matrix[0, 0], matrix[11, 11] = (
        lines[11],
        lines[11],
        0,
        2 * lines[11],
    )
    assert proved_status(completion(matrix, "monge")) == "optimal"
    matrix[0, 0] = Fraction(1, 10**9)
    assert proved_status(completion(matrix, "monge")) == "infeasible"


@pytest.mark.parametrize("kind", KINDS[1:])
def test_a_planted_order_is_found(kind):
    rng, line = np.random.default_rng(1), np.arange(20.0)
    planted = np.add.outer(line, line) if kind == "monotone" else np.subtract.outer(line, line) ** 2
    matrix = rng.permutation(rng.permutation(planted), axis=1)
    matrix[rng.random(matrix.shape) < 0.3] = np.nan
    problem = completion(matrix, kind, permuted=True)
    assert proved_status(problem) == "optimal"
    assert mt.solve(problem, time_limit=0).status == "unknown"


@pytest.mark.parametrize(
    ("matrix", "kind", "free", "status"),
    [
        ([[0, 1, 0], [0, 1, 1]], "bottleneck-monge", False, "infeasible"),
        ([[1, 0, None], [None, 0, 0], [0, None, 0]], "monge", False, "infeasible"),
        ([[0, 0, 0], [0, 0, 1], [1, 1, 1]], "monge", True, "optimal"),
        ([[0, 0, 0], [0, 1, 1], [1, 0, 1]], "monge", True, "optimal"),
        ([[0, 0, 0], [0, 0, 1], [0, 1, 1]], "monge", True, "infeasible"),
        ([[0.25, None, 0.5]], "monotone", True, "optimal"),
    ],
)
def test_known_answers(matrix, kind, free, status):
    assert proved_status(completion(matrix, kind, permuted=free, binary=free)) == status


@pytest.mark.parametrize(("kind", "count"), [("large", 3), ("monotone", 2), ("monge", 4)])
def test_few_entries_are_named(kind, count):
    line = np.arange(30.0)
    matrix = np.maximum.outer(line, line)
    matrix[np.random.default_rng(1).random(matrix.shape) < 0.3] = np.nan
    matrix[12, 17] = 99
    entries = mt.solve(completion(matrix, kind)).certificate["entries"]
    assert [12, 17] in entries and len(entries) == count

import math
import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal.testing import check_polymatroid
from matroidal_polymatroids import CappedPolymatroid, CoveragePolymatroid, Submodular, tightest
from matroidal_polymatroids._minimization import wolfe
from matroidal_polymatroids._minimization.schrijver import schrijver
from matroidal_polymatroids._minimization.slack import Slack
from support.polymatroid_strategies import capped, coverages, hidden, polymatroids
from support.strategies import sizes, vectors
from support.structure_checks import all_subsets, assert_survives_saving

WILD = st.sampled_from([1, 2, 0, Fraction(1, 3), 10**30, 1e-9, 0.1 + 0.2])


@given(sizes(6).flatmap(lambda size: capped(size) | coverages(size)))
def test_the_types_pass_the_kit_and_can_be_saved(polymatroid):
    check_polymatroid(polymatroid)
    check_polymatroid(hidden(polymatroid))
    assert_survives_saving(polymatroid, mt.polymatroid)


def test_ranks_are_exact():
    tanks = CappedPolymatroid([0.1, 0.2, "1/3"], 0.5, labels=["a", "b", "c"])
    assert [tanks.rank(s) for s in ({"a", "b"}, {"b", "c"})] == [Fraction(3, 10), Fraction(1, 2)]
    masts = CoveragePolymatroid([[0, 1], [1, 1, 2], []], [1, "1/2", 10**30, 7])
    assert [masts.rank(s) for s in ({0}, {2}, {0, 1})] == [1.5, 0, 10**30 + Fraction(3, 2)]


@st.composite
def minimizations(draw):
    """A polymatroid, a point on or near its base polytope, and some taken and free positions."""
    size = draw(sizes(7))
    polymatroid = draw(polymatroids(size) | polymatroids(size, WILD))
    orders = draw(vectors(st.permutations(range(size)), 3))
    point = [
        Fraction(sum(each), 3) for each in zip(*map(polymatroid.vertex_at, orders), strict=True)
    ]
    nudges = st.sampled_from([0, 0, 0, Fraction(1, 4), -1, Fraction(1, 10**25)])
    point = [share + draw(nudges) for share in point]
    cut = draw(st.integers(0, min(size, 2)))
    return polymatroid, point, orders[0][:cut], orders[0][cut:]


def assert_is_least(found, polymatroid, point, taken, free):
    def slack(part):
        return polymatroid.rank_at([*taken, *part]) - sum(point[e] for e in part)

    assert set(found) <= set(free)
    assert slack(found) == min(map(slack, all_subsets(free)))


@given(minimizations())
def test_tightest_agrees_with_enumeration(case):
    assert_is_least(tightest(*case), *case)


@pytest.mark.parametrize("method", [wolfe.wolfe, schrijver])
@given(case=minimizations().filter(lambda case: case[3]))
def test_each_method_on_oracles_agrees_with_enumeration(method, case):
    places = method(Slack(*case, mt.Run()))
    assert_is_least([case[3][place] for place in places], *case)


def test_schrijver_takes_over_when_wolfe_runs_out_of_rounds(monkeypatch):
    monkeypatch.setattr(wolfe, "_ROUNDS_PER_ELEMENT", 0)
    rng = random.Random(0)
    sizes = [rng.randint(1, 50) for _ in range(9)]
    root = Submodular(lambda subset: math.sqrt(sum(sizes[e] for e in subset)), range(9))
    case = root, [Fraction(rng.randint(8, 25), 10) for _ in sizes], [], list(range(9))
    assert wolfe.wolfe(Slack(*case, mt.Run())) is None
    assert_is_least(tightest(*case), *case)


def test_a_function_has_a_name_but_no_document():
    polymatroid = mt.polymatroid("submodular", function=len, ground="abc")
    assert polymatroid.full_rank == 3
    with pytest.raises(mt.InputError, match="cannot be saved"):
        polymatroid.to_dict()


@pytest.mark.parametrize(
    ("name", "fields", "message"),
    [
        ("capped", {"capacities": [1, -2], "total": 1}, "capacities: element 1: -2 is negative"),
        ("capped", {"capacities": [1], "total": "-1/2"}, "total: '-1/2' is negative"),
        ("capped", {"capacities": [1], "total": None}, "total: a number is missing"),
        ("capped", {"capacities": [1], "total": 1, "labels": []}, "labels: there are 0 for 1"),
        ("coverage", {"covers": [[0], [1]], "weights": [1]}, "element 1: there is no item 1"),
        ("coverage", {"covers": [[-1]], "weights": [1]}, "element 0: -1 is negative"),
        ("coverage", {"covers": [0], "weights": [1]}, "element 0: expected a list of items"),
        ("coverage", {"covers": [], "weights": [-0.5]}, "weights: item 0: -0.5 is negative"),
        ("submodular", {"function": "len", "ground": [0]}, "expected a Python function"),
    ],
)
def test_bad_input(name, fields, message):
    with pytest.raises(mt.InputError, match=message):
        mt.polymatroid(name, **fields)

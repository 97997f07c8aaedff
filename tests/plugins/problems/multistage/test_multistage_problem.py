import math

import pytest

import matroidal as mt

LINKS = """from,to,y1,y2,y3,build,stands
North,Mill,1,4,9,5,yes
Mill,Bay,2,2,2,5,yes
Bay,North,3,3,3,5,no
"""
TRIANGLE = mt.matroid("graphic", edges=[("a", "b"), ("b", "c"), ("c", "a")])


@pytest.fixture
def from_flags(tmp_path):
    (tmp_path / "links.csv").write_text(LINKS)
    cls = type(mt.problem("multistage", matroid=TRIANGLE, costs=[[1, 2, 3]]))
    table = mt.read(tmp_path / "links.csv")
    return lambda **flags: cls.from_table(table, cost=["y1", "y2", "y3"], **flags)


def test_the_summary_is_a_schedule(from_flags):
    problem = from_flags(add_cost=["build"], existing="stands")
    text = str(mt.solve(problem))
    assert "Cost of y1: 3, with no change" in text
    assert "Cost of y2: 10 (5 to run, 5 to build)" in text
    assert text.index("Build for y2") < text.index("Bay – North") < text.index("Retire for y2")


def test_the_table_has_a_column_for_each_period(from_flags):
    problem = from_flags(add_price=5, existing="stands")
    table = problem.tabulate(mt.solve(problem))
    assert table.column("plan") == ["dropped", "kept", "added"]
    assert table.column("plan y1") == ["kept", "kept", "unused"]
    assert table.column("plan y2") == ["dropped", "kept", "added"]


def test_the_saving_is_against_each_period_by_itself():
    problem = mt.problem(
        "multistage", matroid=TRIANGLE, costs=[[1, 2, 3], [4, 2, 3], [1, 2, 3]], add_cost=5
    )
    lines = list(problem.comparisons(mt.solve(problem), mt.Run()))
    assert lines[0].startswith("Saves 9 (42.86%) against planning each period by itself")


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"costs": []}, "at least one period"),
        ({"costs": [1, 2, 3]}, "a vector for each period"),
        ({"costs": [[1, 2, 3], [1, 2]]}, "period 1"),
        ({"k": [1, 1]}, "one for each change"),
        ({"add_cost": [[1, 1, 1]] * 2}, "one for each change"),
        ({"add_cost": 1, "drop_cost": [0, -2, 0]}, "below 0 for element b – c"),
        ({"existing": [7]}, "7"),
        ({"limits": [{"degree": 1, "period": 2}]}, "no period 2"),
    ],
)
def test_bad_fields_are_named(fields, message):
    with pytest.raises(mt.InputError, match=message):
        mt.problem("multistage", matroid=TRIANGLE, **{"costs": [[1, 2, 3]] * 2, **fields})


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"costs": [[1, 2, 3], [math.inf, math.inf, 1]]}, "In period 1 every plan needs"),
        ({"existing": [], "k": 1}, "At least 2 new elements must come in"),
        ({"limits": [{"weight": [3, 4, 5], "at_most": 6}]}, "needs at least 7"),
    ],
)
def test_the_summary_names_why_there_is_no_plan(fields, cause):
    problem = mt.problem("multistage", matroid=TRIANGLE, **{"costs": [[1, 2, 3]] * 2, **fields})
    plan = mt.solve(problem)
    assert plan.status == "infeasible" and cause in str(plan)

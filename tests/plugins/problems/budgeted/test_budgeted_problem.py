"""The fields, the check, the summary and the command line of `budgeted-base`."""

import copy
import json

import pytest
from click.testing import CliRunner

import matroidal as mt
from matroidal._cli import program

TABLE = """\
from,to,upkeep,build,contractor,barred
Hub,A,1,90,north,no
Hub,B,1.5,80,north,no
Hub,C,2,70,north,no
A,B,5,10,south,yes
B,C,6,20,south,no
C,A,9,5,,no
"""
STAR = [["Hub", "A"], ["Hub", "B"], ["Hub", "C"]]


@pytest.fixture
def run(tmp_path):
    path = tmp_path / "links.csv"
    path.write_text(TABLE)

    def invoke(*flags):
        arguments = ["solve", "budgeted-base", str(path), "--cost", "upkeep", *flags]
        return CliRunner().invoke(program, arguments)

    return invoke


def knapsack(**changes):
    fields = {
        "matroid": mt.matroid("uniform", size=8, rank=4),
        "cost": [1, 4, 9, 14, 22, 27, 35, 41],
        "limits": [{"weight": [40, 37, 30, 26, 17, 13, 6, 1], "at_most": 85}],
    }
    return mt.problem("budgeted-base", **fields | changes)


@pytest.mark.parametrize(
    ("flags", "objective"),
    [
        ((), 4.5),
        (("--limit", "build=170"), 8),
        (("--max-degree", "2"), 8),
        (("--quota", "contractor=1"), 15),
        (("--max-degree", "2", "--forbidden", "barred"), 8.5),
        (("--max-degree", "1", "--root", "A", "--root", "Hub"), 7),
    ],
)
def test_flags(run, flags, objective):
    assert json.loads(run(*flags, "--json").stdout)["objective"] == objective


def test_the_summary_gives_the_use_and_the_price_of_the_limits(run):
    text = run("--limit", "build=175", "--max-degree", "2").stdout
    assert "Within the budget of 175 on build: uses 170." in text
    assert "Within the degree limit of 2: the most is 2 links at Hub." in text
    assert "the cheapest plan costs 4.5, which is 3.5 less" in text


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (("--limit", "build=50"), "budget of 50 on build: every plan needs at least 85."),
        (("--limit", "build=200", "--max-degree", "1"), "No plan keeps to the degree limit of 1."),
        (("--quota", "contractor=0"), "every plan needs at least 1 link of contractor 'north'"),
        (("--limit", "build=100", "--limit", "upkeep=9"), "these limits together"),
    ],
)
def test_the_summary_names_what_cannot_be_kept(run, flags, cause):
    result = run(*flags)
    assert result.exit_code == 3
    assert cause in " ".join(result.stdout.split())


def test_the_summary_names_the_one_vertex_at_fault():
    graph = mt.matroid("graphic", edges=[["A", "D"], ["D", "E"], ["E", "A"], *STAR])
    problem = mt.problem("budgeted-base", matroid=graph, cost=[1] * 6, limits=[{"degree": 2}])
    for solver in mt.solvers(problem):
        assert "every plan needs at least 3 links at Hub" in str(mt.solve(problem, solver))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--limit", "build"), "expected COLUMN=NUMBER"),
        (("--limit", "build>=3"), "the most allowed"),
        (("--limit", "biuld=3"), "biuld"),
        (("--limit", "build=much"), "--limit"),
        (("--quota", "firm=2"), "firm"),
        (("--max-degree", "-1"), "--max-degree"),
    ],
)
def test_bad_flags(run, flags, message):
    result = run(*flags)
    assert result.exit_code == 2
    assert message in result.stderr


@pytest.mark.parametrize(
    ("limit", "message"),
    [
        ({"weight": [1, 2], "at_most": 3}, "limit 0: weight"),
        ({"weight": [1] * 8}, "a limit has 'weight' and 'at_most'"),
        ({"weight": [1] * 8, "at_most": float("nan")}, "at_most"),
        ({"weight": [1] * 8, "at_least": 3}, "at_least"),
        ({"degree": 2}, "not the links of a network"),
        ({"groups": "abc", "at_most": 1}, "the elements have no columns"),
        ({"groups": [1, 2], "at_most": 1}, "2 values for 8 elements"),
        ({"weight": [1] * 8, "at_most": 3, "period": 0}, "multistage"),
        (3, "expected a mapping"),
    ],
)
def test_bad_limits(limit, message):
    with pytest.raises(mt.InputError, match=message):
        knapsack(limits=[limit])


def cut_off_a_branch(saved):
    nodes = saved["certificate"]["tree"]["nodes"]
    del nodes[
        next(place for place, node in enumerate(nodes) if isinstance(node, int) and node >= 0)
    ]


def change_the_multipliers(saved):
    for leaf in saved["certificate"]["tree"]["leaves"]:
        leaf["numerators"] = [3 * each for each in leaf["numerators"]]


def leaf(**fields):
    tree = {"nodes": [-1], "leaves": [{"rows": [0], "numerators": [1], "denominator": 1} | fields]}
    return lambda saved: saved.update(certificate={"tree": tree})


@pytest.mark.parametrize(
    ("forge", "message"),
    [
        (cut_off_a_branch, "after the end of the tree"),
        (change_the_multipliers, "proves a bound of"),
        (leaf(numerators=[-1]), "not an integer of at least 0"),
        (leaf(rows=[1]), "there is no row 1"),
        (leaf(rows=[0, 0], numerators=[1, 1]), "each row must come once"),
        (leaf(denominator=0), "rules out nothing"),
        (lambda saved: saved.update(base=[0, 1, 2, 3]), "breaks the budget of 85, with 133"),
        (lambda saved: saved.update(base=[6, 7]), "not a base"),
        (lambda saved: saved.update(objective=1, bound=1), "the objective is"),
        (
            lambda saved: saved.update(status="infeasible", base=None, objective=None, bound=None),
            "does not rule out every base",
        ),
        (
            lambda saved: saved.update(
                status="infeasible", base=None, objective=None, bound=None, certificate=None
            ),
            "it is not infeasible",
        ),
    ],
)
def test_a_forged_solution_is_rejected(forge, message):
    saved = copy.deepcopy(mt.solve(knapsack(), prove=True).to_dict())
    assert mt.verify(knapsack(), saved) == "proved"
    forge(saved)
    with pytest.raises(mt.VerificationError, match=message):
        mt.verify(knapsack(), saved)


def test_a_proof_does_not_serve_another_problem():
    solution = mt.solve(knapsack(), prove=True)
    looser = knapsack(limits=[{**knapsack().limits[0], "at_most": 95}])
    with pytest.raises(mt.VerificationError, match=r"proves a bound of|rules out nothing"):
        mt.verify(looser, solution.to_dict())


def test_a_start_is_kept_if_there_is_no_time_and_must_keep_to_the_limits():
    assert mt.solve(knapsack(), time_limit=0, start=[4, 5, 6, 7]).objective == 125
    with pytest.raises(mt.InputError, match="start: it breaks the budget of 85"):
        mt.solve(knapsack(), start=[0, 1, 2, 3])


def test_a_proof_that_falls_short_by_one_is_rejected():
    one_of_two = mt.matroid("uniform", size=2, rank=1)
    problem = knapsack(matroid=one_of_two, cost=[3, 4], limits=[{"weight": [1, 1], "at_most": 1}])
    worse = {"status": "optimal", "objective": 4, "bound": 4, "base": [1]}
    leaf(numerators=[0])(worse)
    with pytest.raises(mt.VerificationError, match="proves a bound of 3, not 4"):
        mt.verify(problem, worse)
    refusal = {"status": "infeasible"}
    leaf(denominator=0)(refusal)
    with pytest.raises(mt.VerificationError, match="does not rule out every base"):
        mt.verify(problem, refusal)

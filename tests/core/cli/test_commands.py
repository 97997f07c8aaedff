import csv
import json
from pathlib import Path

import pytest

import matroidal as mt
from matroidal._model.problems import installed_problems
from matroidal._model.solvers import installed_solvers

TOWN = "recoverable town.csv --first-cost build --second-cost later"


def test_the_summary_answers_a_planner(matroidal):
    done = matroidal(f"solve {TOWN} -k 2")
    assert (done.exit_code, done.stderr) == (0, "")
    for line in "Status: optimal", "Cost now: 411", "Cost later: 330", "Glen – Kiln", "Saves 79":
        assert line in done.stdout


def test_long_lists_are_cut_short_unless_asked_for(matroidal):
    line = "solve min-base town.csv --cost build"
    assert "… and 5 more" in matroidal(line).stdout
    assert matroidal(f"{line} --all").stdout.count(" – ") == 15


def test_json_outputs_and_verify(matroidal):
    done = matroidal(f"solve {TOWN} -k 2 --json -o plan.json -o plan.csv --save-problem q.json")
    printed = json.loads(done.stdout)
    assert printed == json.loads(Path("plan.json").read_text())
    assert printed == mt.solve(mt.load("q.json")).to_dict()
    assert printed == json.loads(matroidal("solve --json q.json").stdout)
    rows = list(csv.DictReader(Path("plan.csv").read_text("utf-8-sig").splitlines()))
    assert [n for n, row in enumerate(rows) if row["plan"] in ("kept", "added")] == printed[
        "second"
    ]
    for line in "verify q.json plan.json", f"verify {TOWN} plan.json -k 2":
        assert matroidal(line).stdout == "Verified: optimal, with objective 741.\n"
    refused = matroidal(f"verify {TOWN} plan.json -k 1")
    assert refused.exit_code == 1
    assert "plan.json does not verify: 2 exchanges" in refused.stderr


def test_frontier(matroidal):
    objectives = json.loads(matroidal(f"frontier {TOWN} --json -o f.csv").stdout)["objectives"]
    solved = (json.loads(matroidal(f"solve {TOWN} -k {k} --json").stdout) for k in range(16))
    assert objectives == [solution["objective"] for solution in solved]
    assert Path("f.csv").read_text("utf-8-sig").split()[:2] == ["k,objective", "0,778"]
    assert "More than 8 swaps gain nothing." in matroidal(f"frontier {TOWN}").stdout


def test_exit_statuses_without_a_plan(matroidal):
    pair = "solve base-pair town.csv --first-cost build --second-cost later"
    done = matroidal(f"{pair} --at-least 16 -o plan.csv")
    assert (done.exit_code, Path("plan.csv").exists()) == (3, False)
    assert matroidal(f"solve {TOWN} -k 0 --time-limit 0").exit_code == 4


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        (f"solve {TOWN} -k -1", "k: -1 is negative"),
        (f"solve {TOWN} -k 1 --second-cost latter", "did you mean 'later'"),
        (f"solve {TOWN} -k 1 --solver tre", "did you mean 'tree'"),
        (f"solve {TOWN} -k 1 --solver selection", "does not apply"),
        (f"solve {TOWN} -k 1 --option epsilon", "expected NAME=VALUE"),
        (f"solve {TOWN} -k 1 --time-limit nan", "--time-limit"),
        (f"solve {TOWN} -k 1 -o plan.txt", "ends in one of .json, .csv"),
        (f"solve {TOWN} -k 1 -o town.csv", "is the input"),
        (f"solve {TOWN} -k 1 -o nowhere/plan.csv", "there is no folder nowhere"),
        (f"solve {TOWN} -k 1 --plot plan.bmp", "the name of a picture"),
        (f"solve {TOWN} -k 1 --plot plan.png --picture mpa", "did you mean 'map'"),
        ("solve recoverble town.csv", "did you mean 'recoverable'"),
        ("solve town.csv --first-cost build", "name the problem"),
        ("solve missing.json", "missing.json"),
        ("frontier min-base town.csv", "min-base has no frontier"),
        (f"sweep {TOWN} -k 5:1 -o out.jsonl", "no range"),
        (f"sweep {TOWN} -k 0:1e12 -o out.jsonl", "past the limit"),
        (f"sweep {TOWN} -k 1 -o town-places.csv", "line 1: no result of a sweep"),
    ],
)
def test_bad_input_gets_one_line(matroidal, line, complaint):
    done = matroidal(line)
    assert (done.exit_code, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert complaint in done.stderr


def test_names_cannot_steer_the_terminal(matroidal):
    Path("odd.csv").write_text('from,to,cost\n"\x1b[2Jwipe","[red]b\u202e",1\n')
    assert "\\x1b[2Jwipe – [red]b\\u202e" in matroidal("solve min-base odd.csv --cost cost").stdout


@pytest.mark.parametrize("problem", list(installed_problems()))
def test_every_problem_has_its_help_and_is_listed(matroidal, problem):
    words = matroidal("list").stdout.replace(",", " ").split()
    assert {problem, *installed_solvers(problem)} <= set(words)
    for command in "solve", "verify", "sweep":
        assert matroidal(f"{command} {problem} --help").exit_code == 0


def test_version(matroidal):
    assert matroidal("--version").stdout == f"matroidal, version {mt.__version__}\n"

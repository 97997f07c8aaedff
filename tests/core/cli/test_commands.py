import csv
import json
import re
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
        (
            "solve recoverable town.csv --first-cost build --second-cost latter -k 1",
            "did you mean 'later'",
        ),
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
        (f"sweep {TOWN} -k 5:1 -o out.jsonl", "not a rising range"),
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


def test_a_claim_without_proof_does_not_read_like_one(matroidal, monkeypatch):
    matroidal("solve town.toml -o plan.json")
    assert matroidal("verify town.toml plan.json --require-proof").exit_code == 0
    monkeypatch.setattr(type(mt.load("town.toml")), "verify", lambda *_: False)
    done = matroidal("verify town.toml plan.json")
    assert (done.exit_code, done.stdout.split(",")[0]) == (0, "Consistent")
    assert matroidal("verify town.toml plan.json --require-proof").exit_code == 1


def test_a_repeated_flag_gets_a_warning(matroidal):
    done = matroidal(f"solve {TOWN} -k 1 -k 2 -o a.json -o b.json")
    assert done.stderr == "warning: -k is given 2 times; only the last counts\n"
    assert "Objective: 741" in done.stdout


def test_negative_costs_are_pointed_out(matroidal):
    Path("odd.csv").write_text("from,to,cost\na,b,3\nb,c,-1\n")
    printed = matroidal("solve min-base odd.csv --cost cost").stdout
    assert "cost is negative for 1 link: b – c" in printed
    assert "negative" not in matroidal("solve town.toml").stdout


def test_help_shows_only_the_opening_of_a_docstring(matroidal):
    for problem in installed_problems():
        assert not re.search(">>>|Attributes:|Args:", matroidal(f"solve {problem} --help").stdout)


def test_the_limit_on_denominators_counts_across_columns(matroidal):
    Path("long.csv").write_text(f"from,to,a,b\nx,y,1/{10**2200 + 1},1/{10**2200 + 3}\n")
    done = matroidal("solve recoverable long.csv --first-cost a --second-cost b -k 0 --json")
    assert done.exit_code == 2
    assert "second_cost: the common denominator is past the limit" in done.stderr

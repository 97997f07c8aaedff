"""Files saved by a release open, whole, in every later one. Never edit the files in saved/."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import matroidal as mt
from matroidal._model.problems import installed_problems

SAVED = sorted((Path(__file__).parent / "saved").glob("*/*.problem.json"))
SWEEPS = [
    (path.parent, command.split())
    for path in sorted((Path(__file__).parent / "saved").glob("*/sweeps/commands.txt"))
    for command in path.read_text().splitlines()
]


@pytest.mark.parametrize("path", SAVED, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_saved_problem_and_its_solution(path):
    answer = path.with_name(path.name.replace(".problem.", ".solution."))
    problem, solution = mt.load(path), mt.load_solution(answer)
    for opened, file in (problem, path), (solution, answer):
        now, then = json.loads(json.dumps(opened.to_dict())), json.loads(file.read_text())
        assert {field: now[field] for field in then} == then
    mt.verify(problem, solution)
    again = mt.solve(problem)
    assert (again.status, again.objective) == (solution.status, solution.objective)


def test_every_problem_has_been_saved():
    assert {mt.load(path).name for path in SAVED} == set(installed_problems())


@pytest.mark.parametrize(("folder", "command"), SWEEPS, ids=[each[-1] for _, each in SWEEPS])
def test_a_saved_sweep_resumes_without_solving_again(folder, command, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(folder, tmp_path / "sweeps"))
    log = Path(command[-1])
    lines = log.read_text().splitlines()
    shown = subprocess.check_output([sys.executable, "-m", "matroidal", "sweep", *command])
    assert f"{len(lines)} were there already" in shown.decode()
    assert log.read_text().splitlines() == lines
    for line in lines:
        then = json.loads(line)["solution"]
        now = json.loads(json.dumps(mt.load_solution(then).to_dict()))
        assert {field: now[field] for field in then} == then

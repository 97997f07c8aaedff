"""Files saved by a release open, whole, in every later one. Never edit the files in saved/."""

import json
from pathlib import Path

import pytest

import matroidal as mt
from matroidal._model.problems import installed_problems

SAVED = sorted((Path(__file__).parent / "saved").glob("*/*.problem.json"))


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

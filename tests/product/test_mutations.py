"""Whatever is changed in a problem or a solution, the result is sound or one of our own errors."""

import contextlib
import copy
import json
import os
import random
from fractions import Fraction
from pathlib import Path

import pytest

import matroidal as mt

FILES = sorted((Path(__file__).parent / "cases").glob("*.jsonl"))
ROUNDS = int(os.environ.get("MATROIDAL_MUTATIONS", "60"))
ODD = [
    None,
    True,
    -1,
    0,
    1,
    2,
    1.5,
    "1/3",
    "x",
    "",
    [],
    [[]],
    [None],
    {},
    {"a": 1},
    1e30,
    10**40,
    1e-9,
]


def places(value):
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in keys:
        yield [(value, key)]
        yield from ([(value, key), *path] for path in places(value[key]))


def mutated(document, rng):
    """A copy with one value replaced, dropped or doubled; each depth is about as likely."""
    document = copy.deepcopy(document)
    paths = list(places(document))
    depth = rng.choice(sorted(set(map(len, paths))))
    holder, key = rng.choice([path for path in paths if len(path) == depth])[-1]
    how = rng.random()
    if how < 0.15:
        del holder[key]
    elif how < 0.25 and isinstance(holder, list):
        holder.append(holder[key])
    elif how < 0.5 and type(holder[key]) is int:
        holder[key] += rng.choice([-1, 1])
    else:
        holder[key] = copy.deepcopy(rng.choice(ODD))
    return document


def draws(path):
    rng, cases = random.Random(path.stem), list(map(json.loads, path.read_text().splitlines()))
    return ((rng.choice(cases), rng) for _ in range(ROUNDS))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_a_changed_problem_is_refused_or_solved(path):
    solved = 0
    for case, rng in draws(path):
        document = mutated(case["problem"], rng)
        print(document)
        with contextlib.suppress(mt.InputError):
            problem = mt.load(document)
            solution = mt.solve(problem, time_limit=20)
            mt.verify(problem, json.loads(json.dumps(solution.to_dict())))
            solved += f"Status: {solution.status}" in str(solution)
    assert 0 < solved < ROUNDS


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_a_changed_solution_is_rejected_or_still_true(path):
    rejected = 0
    for case, rng in draws(path):
        problem = mt.load(case["problem"])
        claim = mutated(mt.solve(problem).to_dict(), rng)
        print(case["name"], claim)
        try:
            verdict = mt.verify(problem, claim)
        except mt.VerificationError:
            rejected += 1
            continue
        assert claim["status"] == case["status"]
        if verdict is mt.Verdict.PROVED and case["status"] == "optimal":
            assert mt.exact(claim["objective"]) == Fraction(str(case["objective"]))
    assert rejected

import json
import pickle
from fractions import Fraction

import networkx as nx
import pytest

import matroidal as mt
from support.strategies import Bare

UNIFORM = {"type": "uniform", "size": 3, "rank": 2}
SMALL = {"problem": "min-base", "matroid": UNIFORM, "cost": [4, 1, 2]}


def nested(depth):
    return {"type": "dual", "of": nested(depth - 1)} if depth else UNIFORM


def test_the_smallest_document():
    assert mt.solve(mt.load(SMALL)).to_dict() == {
        "status": "optimal",
        "objective": 3,
        "bound": 3,
        "solver": "greedy",
        "base": [1, 2],
        "certificate": None,
        "problem": "min-base",
        "format": 1,
    }


def test_toml_with_costs_by_element(tmp_path):
    path = tmp_path / "problem.toml"
    path.write_text(
        'problem = "min-base"\nmatroid = {type = "uniform", size = 3, rank = 2}\n'
        'cost = {2 = "1/3", 0 = 4, 1 = "1/6"}\n'
    )
    assert mt.solve(mt.load(path)).objective == Fraction(1, 2)


def test_a_problem_and_its_solution_survive_files_and_pickle(tmp_path):
    graph = nx.MultiGraph(nx.grid_2d_graph(2, 3))
    nx.set_edge_attributes(graph, {edge: n / 10 for n, edge in enumerate(graph.edges)}, "w")
    problem = mt.problem("min-base", matroid=mt.matroid("graphic", graph=graph), cost="w")
    solution = mt.solve(problem)
    mt.save(problem, tmp_path / "problem.json")
    mt.save(solution, tmp_path / "solution.json")
    assert mt.load_solution(tmp_path / "solution.json").base == solution.base
    for again in mt.load(tmp_path / "problem.json"), pickle.loads(pickle.dumps(problem)):
        assert mt.solve(again) == solution
        assert mt.verify(again, tmp_path / "solution.json") is mt.Verdict.PROVED
    assert json.loads((tmp_path / "problem.json").read_text())["format"] == 1


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"problem": "min_base"}, "unknown problem 'min_base'; did you mean 'min-base'"),
        ({"costs": [1]}, "unknown min-base field 'costs'; did you mean 'cost'"),
        ({"format": 2}, "format 2, .* upgrade"),
        ({"format": "1"}, "no format version"),
        ({"matroid": {"type": "unifrom"}}, "matroid: unknown matroid type .* 'uniform'"),
        ({"matroid": {"size": 3}}, "matroid: the field 'type' is missing"),
        ({"matroid": {"type": "uniform", "size": 3}}, "uniform needs the field 'rank'"),
        ({"matroid": {**UNIFORM, "size": 10**12}}, "matroid: size: .* past the limit"),
        ({"matroid": 3}, "matroid: expected a matroid"),
        ({"matroid": nested(60)}, "nested past the limit"),
        ({"cost": [1, 2]}, "cost: there are 2 costs for 3 elements"),
        ({"cost": [1, None, 2]}, "cost: element 1: a number is missing"),
        ({"cost": {0: 1, 1: 2}}, "cost: the element 2 has no cost"),
        ({"cost": {0: 1, "0": 2}}, "cost: the element 0 has two costs"),
        ({"cost": {7: 1}}, "cost: unknown element 7"),
        ({"cost": "length"}, "cost: 'length' names a column"),
        ({"cost": {1, 2, 3}}, "cost: expected a list"),
        ({"cost": range(10**30)}, "cost: past the limit"),
    ],
)
def test_bad_documents(change, complaint):
    with pytest.raises(mt.InputError, match=complaint):
        mt.load(SMALL | change)


def test_an_object_stands_in_for_a_document_but_is_not_saved_without_a_name():
    problem = mt.load(SMALL | {"matroid": Bare(mt.matroid("uniform", size=3, rank=2))})
    assert mt.solve(problem).base == [1, 2]
    with pytest.raises(mt.InputError, match="Bare cannot be saved"):
        problem.to_dict()


def test_a_matroid_without_ground_or_oracle_says_so():
    with pytest.raises(mt.InputError, match="must define ground"):
        type("Mine", (mt.Matroid,), {})().rank()
    with pytest.raises(mt.InputError, match="must define is_independent or rank"):
        type("Mine", (mt.Matroid,), {"ground": "abc"})().rank()

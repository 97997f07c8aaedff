"""The input of `intersection`, and what its check rejects."""

import pytest

import matroidal as mt

SQUARE = {"type": "graphic", "edges": [[0, 1], [1, 2], [2, 3], [3, 0], [0, 1]]}
COLOURS = {"type": "partition", "blocks": [[0, 1, 2], [3], [4]], "capacities": [1, 1, 1]}
PROBLEM = mt.problem("intersection", matroids=[SQUARE, COLOURS], weight=[6, 4, 1, -1, 5])


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"elements": [0, 4], "objective": 11, "bound": 11}, "circuit of the first"),
        ({"elements": [0, 1], "objective": 10, "bound": 10}, "circuit of the second"),
        ({"elements": [0], "objective": 6, "bound": 6}, "proves a bound of 9"),
        ({"elements": [0], "objective": 6, "bound": 8, "status": "feasible"}, "bound of 9"),
        ({"objective": 10, "bound": 10}, "the objective is 9"),
        ({"elements": [1, 4, 4]}, "twice"),
        ({"elements": [1, 9]}, "unknown element"),
        ({"elements": None}, "elements"),
        ({"certificate": None}, "lacks 'splitting'"),
        ({"certificate": {"splitting": [0] * 5}}, "proves a bound of 11"),
        ({"certificate": {"splitting": [0] * 4}}, "4 costs for 5"),
        ({"certificate": {"splitting": ["x"] * 5}}, "not a number"),
        ({"status": "infeasible", "objective": None}, "yet with elements"),
    ],
)
def test_a_false_claim_is_rejected(change, complaint):
    saved = mt.solve(PROBLEM).to_dict()
    assert saved["elements"] == [1, 4]
    with pytest.raises(mt.VerificationError, match=complaint):
        mt.verify(PROBLEM, saved | change)


def test_a_set_of_another_size_is_rejected():
    with pytest.raises(mt.VerificationError, match="2 elements, not 3"):
        mt.verify(PROBLEM.replace(size=3), mt.solve(PROBLEM))


@pytest.mark.parametrize("size", [None, 3])
def test_a_false_claim_of_infeasibility_is_rejected(size):
    too_large = PROBLEM.replace(size=4)
    solution = mt.solve(too_large)
    assert list(too_large.describe(solution)) == [
        "No common independent set has more than 3 elements."
    ]
    with pytest.raises(mt.VerificationError, match="allows a common independent set of 3"):
        mt.verify(PROBLEM.replace(size=size), solution)


def test_any_splitting_proves_its_own_bound():
    certificate = {"splitting": ["1/2", 0, 0, 0, "1/2"]}
    claim = {"status": "feasible", "bound": 10.5, "certificate": certificate}
    assert mt.verify(PROBLEM, mt.solve(PROBLEM).to_dict() | claim) == "proved"


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"matroids": [SQUARE]}, "expected two"),
        ({"matroids": [SQUARE, {"type": "uniform", "size": 4, "rank": 2}]}, "ground sets differ"),
        ({"weight": [1, 2]}, "weight: there are 2 costs for 5"),
        ({"size": -1}, "size: -1 is negative"),
    ],
)
def test_bad_input_is_named(change, complaint):
    with pytest.raises(mt.InputError, match=complaint):
        PROBLEM.replace(**change)


def test_a_table_gives_the_forests_with_few_links_of_each_colour():
    cells = [list("abca"), list("bcdd"), ["red", "red", "red", "blue"], [4, 3, 2, 1]]
    table = mt.Table("links", ["from", "to", "owner", "value"], cells, range(4))
    problem = type(PROBLEM).from_table(table, colour="owner", weight="value", capacity=2)
    roles = problem.roles(mt.solve(problem))
    assert roles == {"plan": ["chosen", "chosen", "unused", "chosen"]}


def test_a_cost_gives_the_cheapest_of_the_largest_sets():
    problem = PROBLEM.replace(weight=None, cost=[6, 4, 1, 9, 5])
    plan = mt.solve(problem)
    assert (plan.elements, plan.objective, problem.maximizes) == ([2, 3, 4], 15, False)
    assert mt.verify(mt.load(problem.to_dict()), plan.to_dict()) == "proved"
    smaller = mt.solve(problem.replace(size=2))
    assert smaller.objective == 6
    forged = smaller.to_dict()
    forged["certificate"]["subset"] = plan.certificate["subset"]
    with pytest.raises(mt.VerificationError, match="2 elements, not 3"):
        mt.verify(problem, forged)


def test_a_cost_and_a_weight_exclude_each_other():
    with pytest.raises(mt.InputError, match="either a weight to maximise or a cost to minimise"):
        PROBLEM.replace(cost=[1] * 5)


def with_required(required, **changes):
    square = {"type": "constrained", "of": SQUARE, "required": required}
    return PROBLEM.replace(matroids=[square, COLOURS], **changes)


def test_a_required_element_is_chosen_at_a_loss():
    problem = with_required([3])
    assert mt.solve(problem).elements == [1, 3, 4]
    with pytest.raises(mt.VerificationError, match=r"required element .* is missing"):
        mt.verify(problem, mt.solve(PROBLEM))


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (with_required([1, 2]), "closes a circuit of the second matroid"),
        (with_required([2, 3], size=1), "there are 2, and the size is 1"),
        (with_required([0], size=3), "with the required elements has more than 2"),
    ],
)
def test_required_elements_can_rule_out_every_set(problem, reason):
    solution = mt.solve(problem)
    assert solution.status == "infeasible" and mt.verify(problem, solution) == "proved"
    assert reason in next(problem.describe(solution))


@pytest.mark.parametrize(("element", "objective"), [(0, 6), (1, 6), (2, 6), (3, 8), (4, 6), (5, 9)])
def test_explain_decides_otherwise_even_for_a_coloop(element, objective):
    graph = SQUARE | {"edges": [*SQUARE["edges"], [3, 4]]}
    colours = {"type": "partition", "blocks": [[0, 1, 2], [3], [4], [5]], "capacities": [1] * 4}
    problem = mt.problem("intersection", matroids=[graph, colours], weight=[6, 4, 1, -1, 5, 2])
    plan = mt.solve(problem)
    other = mt.explain(problem, plan, element)
    assert (element in other.elements) != (element in plan.elements)
    assert other.objective == objective + (0 if element == 5 else 2)

"""The solvers `tree` on a matroid that brings its own thresholds, with no kernels."""

import subprocess
import sys

import pytest
from hypothesis import given

import matroidal as mt
from matroidal_trees._sides import representing
from support import networks, representable
from support.representable import Foreign


def recoverable(matroid, costs, k):
    return mt.problem(
        "recoverable", matroid=matroid, first_cost=costs[0], second_cost=costs[1], k=k
    )


@pytest.mark.usefixtures("route", "compiled_only")
@given(random=representable.generators)
def test_plain_searches_agree_with_the_kernels(random):
    size = int(random.integers(60))
    hidden = representable.matroid(random, size)
    problem = recoverable(hidden, representable.costs(random, size), int(random.integers(5)))
    plan = mt.solve(problem.replace(matroid=Foreign(hidden)), "tree")
    assert mt.verify(problem, plan.to_dict()) == "proved"
    assert plan.objective == mt.solve(problem, "tree").objective


@given(representable.generators)
def test_frontier_on_minors_agrees_with_the_kernels(random):
    hidden = representable.matroid(random, 40)
    problem = recoverable(hidden, random.integers(99, size=(2, 40)), None)
    frontier = mt.frontier(problem.replace(matroid=Foreign(hidden)), "tree")
    assert frontier.objectives == mt.frontier(problem, "tree").objectives


def test_a_large_problem_gets_the_warm_start_by_default():
    edges, *costs = networks.network("random", 2000, seed=1)
    matroid = Foreign(mt.matroid("graphic", edges=edges))
    plan = mt.solve(recoverable(matroid, costs, 50))
    assert plan.solver == "tree" and matroid.threshold_calls > 0
    networks.prove(edges, *costs, 50, plan.to_dict())


def test_wrong_exchanges_are_found_out():
    class Careless(Foreign):
        def working_base(self, base):
            return mt.matroid("uniform", size=len(self.indexing), rank=len(base)).working_base(base)

    edges, *costs = networks.network("random", 200, seed=1)
    with pytest.raises(mt.OracleError, match="not a matroid: its exchanges"):
        mt.solve(recoverable(Careless(mt.matroid("graphic", edges=edges)), costs, 3), "tree")


def test_constrained_and_rooted_graphs_stay_on_the_kernels():
    edges, *costs = networks.network("sites", 3000, seed=1)
    rooted = mt.matroid("graphic", edges=edges, roots=[0, 500])
    base = rooted.minimize_at(costs[1])
    graph = rooted.constrain_at(base[-20:], rooted.indexing.complement(base)[:20])
    assert representing.represent(graph) is not None
    assert representing.represent(graph.dual()) is not None
    plan = mt.solve(problem := recoverable(graph, costs, 10))
    assert plan.solver == "tree" and mt.verify(problem, plan) == "proved"
    assert set(base[-20:]) <= set(plan.first)


def test_it_needs_no_numba():
    script = (
        "import sys, matroidal as mt\n"
        "quotas = mt.matroid('partition', blocks=[[0, 1], [2, 3]], capacities=[2, 2], "
        "minima=[1, 0], total=2)\n"
        "problem = mt.problem('recoverable', matroid=quotas, first_cost=[5, 6, 1, 2], "
        "second_cost=[9, 1, 8, 1], k=1)\n"
        "print(mt.solve(problem, 'tree').objective, 'numba' in sys.modules)"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.stdout.split() == ["9", "False"], result.stderr

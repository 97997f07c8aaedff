"""The incumbent, the driver and the checker, on small knapsack problems."""

import itertools
import json
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal_search import FREE, BranchAndBound, Incumbent, ProofNode, Relaxation, proved_bound


class Knapsack:
    """Maximise sign · profit within a capacity, bounded by a price on the weight."""

    def __init__(self, items, capacity, sign):
        self.profits, self.weights = np.array(items, dtype=object).reshape(-1, 2).T
        self.capacity = capacity
        self.sign = sign

    def optimum(self):
        choices = map(np.array, itertools.product((0, 1), repeat=len(self.profits)))
        fitting = [x @ self.profits for x in choices if x @ self.weights <= self.capacity]
        return self.sign * max(fitting) if fitting else None

    def bound(self, price, fixed):
        if self.weights[fixed == 1].sum() > self.capacity:
            return -self.sign * math.inf
        gains = self.profits - price * self.weights
        taken = (fixed == 1) | ((fixed == FREE) & (gains > 0))
        return self.sign * (gains[taken].sum() + price * self.capacity)

    def search(self, run, node_limit=math.inf):
        best = Incumbent(run, maximizes=self.sign > 0)

        def relax(fixed, parent):
            if self.weights[fixed == 1].sum() <= self.capacity:
                best.offer(fixed == 1, self.sign * self.profits[fixed == 1].sum())
            price = min(
                (Fraction(halves, 2) for halves in range(5)),
                key=lambda price: self.sign * self.bound(price, fixed),
            )
            bound = self.bound(price, fixed)
            if best.rules_out(bound):
                return Relaxation(bound, price)
            gains = self.profits - price * self.weights
            slack = best.slack(bound, 2)
            is_decided = (fixed == FREE) & (2 * abs(gains) > (math.inf if slack is None else slack))
            return Relaxation(
                bound,
                price,
                zero=np.flatnonzero(is_decided & (gains < 0)),
                one=np.flatnonzero(is_decided & (gains > 0)),
                branch=next(iter(np.flatnonzero((fixed == FREE) & ~is_decided)), None),
            )

        search = BranchAndBound(len(self.profits), best, record=True)
        search.explore(relax, run, node_limit=node_limit)
        return best, json.loads(json.dumps(search.proof(str)))

    def proved(self, tree):
        size = len(self.profits)
        return proved_bound(tree, size, self.bound, read=mt.exact, maximizes=self.sign > 0)


knapsacks = st.builds(
    Knapsack,
    st.lists(st.tuples(st.integers(-2, 12), st.integers(0, 9)), max_size=7),
    st.integers(-1, 25),
    st.sampled_from([1, -1]),
)


@given(knapsacks)
def test_a_search_finds_and_proves_the_optimum(knapsack):
    best, tree = knapsack.search(mt.Run())
    assert best.value == knapsack.optimum()
    assert best.status == ("infeasible" if best.value is None else "optimal")
    assert best.rounded(knapsack.proved(tree)) == best.cutoff


@given(knapsacks, st.integers(1, 4))
def test_the_tree_of_an_unfinished_search_proves_its_bound(knapsack, nodes):
    best, tree = knapsack.search(mt.Run(), nodes)
    proved = best.rounded(knapsack.proved(tree))
    assert knapsack.sign * proved <= knapsack.sign * best.bound
    if (optimum := knapsack.optimum()) is not None:
        assert knapsack.sign * optimum <= knapsack.sign * proved


def test_reaching_the_gap_stops_the_run():
    run = mt.Run(gap=0.1)
    best = Incumbent(run)
    best.offer("plan", 100)
    best.prove(Fraction(177, 2))
    assert not run.stopped
    best.prove(Fraction(179, 2))
    assert run.stopped
    assert best.fields() == {"status": "feasible", "objective": 100, "bound": 90}


@given(
    st.sampled_from([None, 1, 3, Fraction(1, 2)]),
    st.booleans(),
    st.integers(-9, 9),
    st.fractions(-9, 9, max_denominator=6),
    st.integers(1, 5),
)
def test_the_slack_is_the_last_rise_that_is_not_ruled_out(step, maximizes, cutoff, bound, parts):
    best = Incumbent(mt.Run(), step=step, maximizes=maximizes, cutoff=cutoff)
    rise = Fraction(-1 if maximizes else 1, parts)
    slack = best.slack(bound, parts)
    assert not best.rules_out(bound + slack * rise)
    assert best.rules_out(bound + (slack + 1) * rise)


def test_a_node_that_cannot_be_split_keeps_the_gap_open():
    best = Incumbent(mt.Run())
    best.offer("plan", 9)
    BranchAndBound(1, best).explore(lambda fixed, parent: Relaxation(4), mt.Run())
    assert best.fields() == {"status": "feasible", "objective": 9, "bound": 4}


def test_a_deep_tree_is_saved_and_checked():
    root = node = ProofNode(1)
    for variable in range(5000):
        node = node.branch(variable)[0]
    tree = json.loads(json.dumps(root.saved()))
    assert proved_bound(tree, 5000, lambda _, fixed: -int((fixed == 0).sum())) == -5000


def test_the_checker_visits_each_part_of_the_space_once():
    visited = []
    nodes = [2, {"leaf": 0, "zero": [0], "one": [1]}, -1, 0, -1, -1]
    proved_bound({"nodes": nodes, "leaves": [0]}, 3, lambda _, x: visited.append(x.tolist()) or 0)
    assert visited == [[1, FREE, 0], [FREE, 0, 0], [0, 1, 0], [0, FREE, 1], [1, FREE, 1]]


@pytest.mark.parametrize(
    ("nodes", "complaint"),
    [
        (None, "lacks the list 'nodes'"),
        ([], "leaves out some plans"),
        ([0, -1], "leaves out some plans"),
        ([{"leaf": 0, "zero": [0], "one": []}], "leaves out some plans"),
        ([-1, -1], "node 1 of the proof comes after the end"),
        ([-3], "names leaf 2, but there are 2"),
        ([-2], "leaf 1 of the proof: 'x' is not a number"),
        ([2, -1, -1], "names variable 2, but there are 2"),
        ([0, 0, -1, -1, -1], "variable 0, which is fixed already"),
        ([True, -1, -1], "True, which is no node"),
        ([{"leaf": 0, "zero": [0], "one": [0]}, -1], "fixes a variable twice"),
        ([{"leaf": 0, "zero": [-1], "one": []}, -1], "names variable -1"),
        ([{"leaf": 0, "zero": [0]}, -1], "lacks the list 'zero' or 'one'"),
        ([{"zero": [0], "one": []}, -1], "names leaf None"),
    ],
)
def test_a_malformed_tree_is_refused(nodes, complaint):
    with pytest.raises(mt.VerificationError, match=complaint):
        proved_bound({"nodes": nodes, "leaves": [0, "x"]}, 2, lambda leaf, _: leaf, read=mt.exact)

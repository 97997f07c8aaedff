"""Reduced-cost fixing, and the checker's own bounds on bases, against enumeration."""

import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal_search import FREE, ReducedCosts, least_cost, least_cost_outside, minimum_base
from support.strategies import matroids, sizes, vectors


@st.composite
def nodes(draw):
    """A matroid, costs, a node, and the cost of each of the node's bases."""
    size = draw(sizes(7))
    matroid = draw(matroids(size))
    factor = draw(st.sampled_from([1, 10**17, 10**30]))
    cost = mt.as_units([factor * each for each in draw(vectors(st.integers(-3, 5), size))])
    fixed = np.array(draw(vectors(st.sampled_from([FREE] * 6 + [0, 1]), size)), dtype=np.int8)
    totals = {
        frozenset(base.tolist()): sum(cost[base].tolist())
        for base in matroid.members_at()
        if ((fixed == FREE) | (fixed == matroid.indexing.mask(base))).all()
    }
    return matroid, cost, fixed, totals


@given(nodes())
def test_the_minimum_base_of_a_node(node):
    matroid, cost, fixed, totals = node
    least = min(totals.values(), default=math.inf)
    base = minimum_base(matroid, cost, fixed)
    assert least == (math.inf if base is None else totals[frozenset(base.tolist())])
    assert least_cost(matroid, cost, fixed) == least


@given(nodes(), st.data())
def test_just_those_elements_are_fixed_on_which_all_near_bases_agree(node, data):
    matroid, cost, fixed, totals = node
    reduced = ReducedCosts.of(matroid, cost, fixed)
    if not totals:
        assert reduced is None
        return
    least = min(totals.values())
    limit = data.draw(st.sampled_from([math.inf, *sorted(totals.values())]))
    near = [base for base, total in totals.items() if total <= limit]
    zero, one = reduced.fixings(None if limit == math.inf else limit - least)
    free = set(np.flatnonzero(fixed == FREE).tolist())
    assert set(zero.tolist()) == free.difference(*near)
    assert set(one.tolist()) == free.intersection(*near)


@given(nodes(), st.data())
def test_the_checker_bounds_the_bases_that_break_any_fixings(node, data):
    matroid, cost, fixed, totals = node
    sides = np.array(data.draw(vectors(st.sampled_from([FREE, FREE, 0, 1]), len(cost))))
    zero, one = (np.flatnonzero((sides == side) & (fixed == FREE)) for side in (0, 1))
    outside = [
        total for base, total in totals.items() if base & set(zero) or not base.issuperset(one)
    ]
    assert least_cost_outside(matroid, cost, fixed, zero, one) == min(outside, default=math.inf)

from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal.testing import check_matroid
from support.strategies import Bare, graphs, matroids, sizes

any_matroid = sizes(7).flatmap(matroids)


def subsets(ground):
    return [frozenset(s) for n in range(len(ground) + 1) for s in combinations(ground, n)]


def independent_sets(matroid):
    return {subset for subset in subsets(list(matroid.ground)) if matroid.is_independent(subset)}


def minimal(sets):
    return {one for one in sets if not any(other < one for other in sets)}


@given(any_matroid)
def test_all_that_follows_from_the_oracle(matroid):
    check_matroid(matroid)
    ground, bases = frozenset(matroid.ground), set(matroid.bases())
    circuits = minimal(set(subsets(ground)) - independent_sets(matroid))
    cocircuits = minimal({s for s in subsets(ground) if all(s & base for base in bases)})
    assert sorted(map(sorted, matroid.circuits())) == sorted(map(sorted, circuits))
    assert set(matroid.cocircuits()) == cocircuits
    assert matroid.loops() == ground - frozenset().union(*bases)
    assert matroid.coloops() == ground.intersection(*bases)
    assert set(matroid.components()) == {
        frozenset({e}).union(*(circuit for circuit in circuits if e in circuit)) for e in ground
    }
    for subset in subsets(ground)[::5]:
        spanned = {e for e in ground if matroid.rank(subset | {e}) == matroid.rank(subset)}
        assert matroid.closure(subset) == spanned
    base = min(bases, key=sorted)
    assert all(matroid.fundamental_circuit(base, e) in circuits for e in ground - base)
    assert all(matroid.fundamental_cocircuit(base, e) in cocircuits for e in base)


@given(any_matroid)
def test_dual(matroid):
    check_matroid(matroid.dual())
    assert set(matroid.dual().bases()) == {frozenset(matroid.ground) - b for b in matroid.bases()}


@given(any_matroid, st.data())
def test_minor(matroid, data):
    fate = {e: data.draw(st.sampled_from("kkdc")) for e in matroid.ground}
    kept, deleted, contracted = ({e for e in fate if fate[e] == each} for each in "kdc")
    minor = matroid.minor(delete=deleted, contract=contracted)
    check_matroid(minor)
    assert set(minor.ground) == kept
    for subset in subsets(kept):
        assert minor.rank(subset) == matroid.rank(subset | contracted) - matroid.rank(contracted)


@given(any_matroid, st.integers(0, 8))
def test_truncation(matroid, rank):
    check_matroid(matroid.truncate(rank))
    expected = {subset for subset in independent_sets(matroid) if len(subset) <= rank}
    assert independent_sets(matroid.truncate(rank)) == expected


@given(sizes(4).flatmap(matroids), st.integers(1, 4).flatmap(matroids))
def test_direct_sum(one, other):
    total = one.direct_sum(other)
    check_matroid(total)
    tag = (lambda n, e: (n, e)) if list(one.ground) else (lambda n, e: e)
    assert set(total.bases()) == {
        frozenset([*(tag(0, e) for e in x), *(tag(1, e) for e in y)])
        for x, y in product(one.bases(), other.bases())
    }


@given(sizes(6).flatmap(matroids), sizes(6).flatmap(matroids))
def test_union(one, other):
    union = one.union(other)
    check_matroid(union)
    pairs = product(independent_sets(one), independent_sets(other))
    assert independent_sets(union) == {x | y for x, y in pairs}


@given(any_matroid)
def test_covering_and_packing_meet_edmonds_bounds(matroid):
    matroid = matroid.delete(matroid.loops())
    ground, rank = frozenset(matroid.ground), matroid.rank()
    parts = matroid.fewest_independent_sets()
    assert sorted(e for part in parts for e in part) == sorted(ground)
    assert all(map(matroid.is_independent, parts))
    densities = (-(-len(s) // matroid.rank(s)) for s in subsets(ground) if s)
    assert len(parts) == max(densities, default=0)
    bases = matroid.disjoint_bases()
    assert all(map(matroid.contains, bases))
    assert len(frozenset().union(*bases)) == rank * len(bases)
    short = [s for s in subsets(ground) if matroid.rank(s) < rank]
    assert len(bases) == min(
        (len(ground - s) // (rank - matroid.rank(s)) for s in short), default=1
    )


def test_a_loop_lies_in_no_independent_set():
    with pytest.raises(mt.InputError, match="element 1 is a loop"):
        mt.matroid("graphic", edges=[(0, 1), (1, 1)]).fewest_independent_sets()


@given(graphs(6))
def test_operations_on_a_graph_give_graphs_also_from_documents(graph):
    minor = mt.matroid("minor", of=graph.to_dict(), delete=[0], contract=[1])
    assert type(minor) is type(graph) is type(mt.matroid("direct-sum", of=[graph, graph]))
    assert set(minor.bases()) == set(Bare(graph).minor([0], [1]).bases())


def test_operations_survive_a_document():
    graph = mt.matroid("graphic", edges=[(0, 1), (1, 2), (2, 0), (2, 3), (3, 0)])
    built = graph.dual().contract([0]).truncate(1).union(mt.matroid("uniform", size=3, rank=1))
    fields = built.to_dict()
    assert set(mt.matroid(fields.pop("type"), **fields).bases()) == set(built.bases())


def test_an_element_is_not_both_deleted_and_contracted():
    with pytest.raises(mt.InputError, match="1 is both"):
        mt.matroid("uniform", size=3, rank=1).minor(delete=[1], contract=[1])

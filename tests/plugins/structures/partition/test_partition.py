import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal_partition import PartitionMatroid
from support.strategies import sizes, vectors
from support.structure_checks import all_subsets, assert_is, assert_survives_saving, checked_minor


@st.composite
def partitions(draw):
    """The fields of a partition matroid, plain or generalised."""
    home = draw(sizes(7).flatmap(lambda size: vectors(st.integers(0, 2), size)))
    blocks = [[e for e in range(len(home)) if home[e] == block] for block in range(3)]
    fields = {"blocks": blocks, "capacities": draw(vectors(st.integers(0, 4), 3))}
    if draw(st.booleans()):
        return fields
    most = [min(len(block), c) for block, c in zip(blocks, fields["capacities"], strict=True)]
    minima = [draw(st.integers(0, each)) for each in most]
    return fields | {"minima": minima, "total": draw(st.integers(sum(minima), sum(most)))}


def bases_by_definition(blocks, capacities, minima=(0, 0, 0), total=None):
    bounds = list(zip(map(set, blocks), minima, capacities, strict=True))
    allowed = [
        set(subset)
        for subset in all_subsets(set().union(*blocks))
        if all(low <= len(block & set(subset)) <= high for block, low, high in bounds)
    ]
    size = max(map(len, allowed)) if total is None else total
    return [subset for subset in allowed if len(subset) == size]


@given(partitions())
def test_it_is_the_matroid_of_its_definition(fields):
    bases = bases_by_definition(**fields)
    assert_is(mt.matroid("partition", **fields), lambda s: any(set(s) <= base for base in bases))


@given(partitions(), st.data())
def test_minors_and_duals_are_partition_matroids(fields, data):
    matroid = PartitionMatroid(**fields)
    dual, ground = matroid.dual(), frozenset(matroid.ground)
    assert set(dual.bases()) == {ground - base for base in matroid.bases()}
    assert type(dual) is type(checked_minor(matroid, data)) is PartitionMatroid


@given(partitions(), st.integers(0, 5))
def test_truncation(fields, rank):
    matroid = PartitionMatroid(**fields)
    truncated = matroid.truncate(rank)
    assert_is(truncated, lambda subset: len(subset) <= rank and matroid.is_independent(subset))
    assert isinstance(truncated, PartitionMatroid) or "minima" in fields


def test_a_sum_of_plain_ones_is_plain():
    one = PartitionMatroid([["b", "a"], ["c"]], [1, 1])
    total = one.direct_sum(PartitionMatroid([[0, 1, 2]], [2]))
    assert total.is_plain
    assert (list(total.ground), len(list(total.bases()))) == (["a", "b", "c", 0, 1, 2], 6)
    assert_survives_saving(total)
    assert len(list(one.direct_sum(one.truncate(1)).bases())) == 6


def test_the_attributes_that_solvers_read():
    matroid = PartitionMatroid([[30, 10], {20}, []], [1, 10**30, 2])
    assert list(matroid.ground) == [10, 20, 30]
    assert (matroid.block_of.tolist(), matroid.capacities.tolist()) == ([0, 1, 0], [1, 1, 0])
    assert matroid.is_plain
    assert not matroid.truncate(1).is_plain


def test_labels_that_do_not_compare_keep_their_order():
    matroid = PartitionMatroid([["x", (1, 2)], [0]], [1, 1])
    assert list(matroid.ground) == ["x", (1, 2), 0]
    assert_survives_saving(matroid)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"blocks": [[0, 1], [1, 2]]}, "blocks: blocks 0 and 1 overlap in the element 1"),
        ({"blocks": [[0, 0], [1]]}, "block 0: the element 0 occurs twice"),
        ({"blocks": ["ab", "c"]}, "expected a list of elements"),
        ({"capacities": [1]}, "capacities: there are 1 for 2 blocks"),
        ({"capacities": [1, -1]}, "capacities: block 1: -1 is negative"),
        ({"capacities": [1.5, 1]}, "block 0: 1.5 is not an integer"),
        ({"minima": [2, 0]}, "minima: block 0 can give no more than 1"),
        ({"total": 3}, "total: the blocks give between 0 and 2"),
        ({"minima": [1, 1], "total": 1}, "total: the blocks give between 2 and 2"),
        ({"order": [0, 1]}, "order: it must list exactly"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(mt.InputError, match=message):
        mt.matroid("partition", **{"blocks": [[0, 1], [2]], "capacities": [1, 1]} | change)

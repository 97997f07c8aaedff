"""What the tests of every matroid type ask: the kit, a reference, minors, and saving."""

import json
import pickle
from itertools import combinations

from hypothesis import strategies as st

import matroidal as mt
from matroidal.testing import check_matroid


def all_subsets(ground):
    ground = list(ground)
    return [part for size in range(len(ground) + 1) for part in combinations(ground, size)]


def ranks(structure):
    return list(structure.ground), [structure.rank(s) for s in all_subsets(structure.ground)]


def assert_survives_saving(structure, build=mt.matroid):
    document = json.loads(json.dumps(structure.to_dict()))
    loaded = build(document.pop("type"), **document)
    assert ranks(loaded) == ranks(pickle.loads(pickle.dumps(structure))) == ranks(structure)


def assert_is(matroid, is_independent):
    """The matroid has these independent sets, passes the kit, and can be saved."""
    for subset in all_subsets(matroid.ground):
        assert matroid.is_independent(subset) == is_independent(subset), subset
    check_matroid(matroid)
    assert_survives_saving(matroid)


def checked_minor(matroid, data):
    """A random minor in a random order, whose ranks are those of the definition."""
    order = data.draw(st.permutations(range(len(matroid.indexing))))
    cut, end = sorted(data.draw(st.integers(0, len(order))) for _ in range(2))
    contracted = matroid.indexing.labels_at(order[:cut])
    kept = matroid.indexing.labels_at(order[end:])
    minor = matroid.minor_at(*map(matroid.indexing.positions, (kept, contracted)))
    assert list(minor.ground) == kept
    below = matroid.rank(contracted)
    assert_is(minor, lambda subset: matroid.rank([*subset, *contracted]) - below == len(subset))
    return minor

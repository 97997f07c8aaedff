from math import comb

import pytest
from hypothesis import given

import matroidal as mt
from matroidal.testing import check_matroid
from matroidal_uniform import UniformMatroid
from support.strategies import sizes, uniforms


@given(sizes().flatmap(uniforms))
def test_conforms(matroid):
    check_matroid(matroid)
    assert len(list(matroid.bases())) == comb(len(matroid.ground), matroid.rank())


def test_operations_stay_uniform_and_keep_the_labels():
    result = UniformMatroid(5, 2, labels=list("abcde")).dual().contract(["b"]).truncate(1)
    assert result.to_dict() == {"type": "uniform", "size": 4, "rank": 1, "labels": list("acde")}


@pytest.mark.parametrize(
    ("fields", "complaint"),
    [
        ({"size": 2, "rank": 3}, "rank: 3 is more than the size"),
        ({"size": -1, "rank": 0}, "size: -1 is negative"),
        ({"size": 2.5, "rank": 0}, "size: 2.5 is not an integer"),
        ({"size": 2, "rank": 1, "labels": ["a", "a"]}, "'a' occurs twice"),
    ],
)
def test_bad_fields(fields, complaint):
    with pytest.raises(mt.InputError, match=complaint):
        mt.matroid("uniform", **fields)

import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal.testing import check_solver
from support.strategies import costs, matroids, sizes


@given(sizes().flatmap(lambda size: st.tuples(matroids(size), costs(size))))
def test_greedy(drawn):
    check_solver("greedy", mt.problem("min-base", matroid=drawn[0], cost=drawn[1]))


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"base": [0, 1], "objective": 5, "bound": 5}, "proves a bound of 3, not 5"),
        ({"base": [1]}, "does not span element 0"),
        ({"base": [0, 1, 2]}, "element 2 closes a circuit"),
        ({"status": "feasible", "base": [0, 1], "objective": 5, "bound": 4}, "3, not 4"),
        ({"status": "infeasible", "objective": None}, "every matroid has a base"),
    ],
)
def test_false_claims(change, complaint):
    problem = mt.problem("min-base", matroid=mt.matroid("uniform", size=3, rank=2), cost=[4, 1, 2])
    with pytest.raises(mt.VerificationError, match=complaint):
        mt.verify(problem, mt.solve(problem).replace(**change))

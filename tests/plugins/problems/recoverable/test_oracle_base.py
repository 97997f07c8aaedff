"""What the working base of a bare oracle remembers, against the oracle itself."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from support import strategies


@given(st.data())
def test_partial_answers_stay_true_through_swaps(data):
    size = data.draw(st.integers(2, 16))
    hidden = data.draw(strategies.matroids(size))
    cost = data.draw(strategies.vectors(st.integers(0, 3), size))
    base = set(hidden.minimize_at(np.array(cost)).tolist())
    working = strategies.Bare(hidden).working_base(np.array(sorted(base), dtype=np.int64))

    def partners(element):
        others = (e for e in range(size) if (e in base) != (element in base))
        return {e for e in others if hidden.is_independent_at(sorted(base ^ {e, element}))}

    for element in data.draw(strategies.vectors(st.integers(0, size - 1), 12)):
        limit, ignored = data.draw(st.integers(0, 3)), data.draw(st.integers(0, size))
        cheap = working.cheap_cocircuit if element in base else working.cheap_circuit
        found = set(cheap(element, cost, limit, lambda e, _, ignored=ignored: e != ignored))
        near = {e for e in partners(element) if abs(cost[e] - cost[element]) <= limit}
        assert found == near - {ignored}
        for other in [e for e in found if cost[e] == cost[element]][:1]:
            working.swap(*((element, other) if element in base else (other, element)))
            base ^= {element, other}
    for element in range(size):
        whole = working.cocircuit if element in base else working.circuit
        assert set(whole(element)) == partners(element)

"""The polymatroid axioms."""

import random
from itertools import combinations

from matroidal._structures.polymatroid import Polymatroid
from matroidal.testing._common import (
    EXHAUSTIVE,
    WINDOW,
    WINDOWS,
    Counterexample,
    random_cost,
    shown,
    shuffled,
    subsets,
)
from matroidal.testing._model import minimum


def check_polymatroid(polymatroid: Polymatroid, *, seed: int = 0) -> None:
    """Check that the rank is 0 on the empty set, monotone and submodular, and the LP model.

    Args:
        polymatroid: Up to 12 elements it is checked in full, and beyond that by samples.
        seed: Of the samples.

    Raises:
        Counterexample: It shows the sets that break a rule.

    Examples:
        >>> import matroidal as mt
        >>> check_polymatroid(mt.polymatroid("capped", capacities=[2, 3], total=4))
    """
    rng, size = random.Random(seed), len(polymatroid.indexing)
    empty = polymatroid.rank_at([])
    if empty != 0:
        raise Counterexample(f"the rank of the empty set is {empty}, not 0")
    if size <= EXHAUSTIVE:
        _check_axioms(polymatroid, [], list(range(size)))
    else:
        for _ in range(WINDOWS):
            order = shuffled(size, rng).tolist()
            _check_axioms(polymatroid, order[WINDOW : rng.randint(WINDOW, size)], order[:WINDOW])
    cost = random_cost(size, rng)
    order = cost.argsort().tolist()
    given, true = list(polymatroid.vertex_at(order)), Polymatroid.vertex_at(polymatroid, order)
    if given != true:
        raise Counterexample(f"vertex_at({order}) gives {given}, but the rank gives {true}")
    if size <= EXHAUSTIVE and type(polymatroid).formulate is not Polymatroid.formulate:
        least = float(sum(each * share for each, share in zip(cost.tolist(), true, strict=True)))
        found = minimum(polymatroid, cost, integer=False)
        if found is None or abs(found - least) >= 1e-4 * max(1, abs(least)):
            raise Counterexample(
                f"under the costs {cost.tolist()} formulate gives {found}, not {least}"
            )


def _check_axioms(polymatroid: Polymatroid, fixed: list[int], window: list[int]) -> None:
    sets = [fixed + subset for subset in subsets(window)]
    rank = [polymatroid.rank_at(each) for each in sets]

    def value(index: int) -> str:
        return f"f({shown(polymatroid, sets[index])}) = {rank[index]}"

    for index in range(len(sets)):
        larger = [index | 1 << place for place in range(len(window)) if not index >> place & 1]
        for one in larger:
            if rank[one] < rank[index]:
                raise Counterexample(f"not monotone: {value(index)}, {value(one)}")
        for one, other in combinations(larger, 2):
            if rank[one] + rank[other] < rank[one | other] + rank[index]:
                raise Counterexample(
                    "not submodular: " + ", ".join(map(value, (one, other, one | other, index)))
                )

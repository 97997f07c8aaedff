"""The agreement of a family's minimiser, enumeration and MIP model with its membership test."""

import random
from collections import Counter

from matroidal._structures.family import FeasibleFamily
from matroidal._structures.polymatroid import Polymatroid
from matroidal.testing._common import (
    EXHAUSTIVE,
    WINDOWS,
    Counterexample,
    random_cost,
    shown,
    subsets,
)
from matroidal.testing._model import minimum


def check_family(family: FeasibleFamily, *, seed: int = 0) -> None:
    """Check that `minimize`, `members` and `formulate` agree with `contains`.

    Args:
        family: Up to 12 elements it is checked in full, and beyond that by samples.
        seed: Of the random costs and samples.

    Raises:
        Counterexample: It shows the set or the costs on which two methods disagree.

    Examples:
        >>> import matroidal as mt
        >>> check_family(mt.family("subsets", size=4))
    """
    rng, size = random.Random(seed), len(family.indexing)
    if size <= EXHAUSTIVE:
        members = [each for each in subsets(list(range(size))) if family.contains_at(each)]
        check_overrides(family, members, rng, fractional=False)
        return
    found = (family.minimize_at(random_cost(size, rng)) for _ in range(WINDOWS))
    _check_minimiser(family, [each.tolist() for each in found if each is not None], rng)


def check_overrides(
    family: FeasibleFamily, members: list[list[int]], rng: random.Random, *, fractional: bool
) -> None:
    """Check a family against the list of all its members."""
    _check_minimiser(family, members, rng)
    listed = Counter(frozenset(each.tolist()) for each in family.members_at())
    true = Counter(map(frozenset, members))
    for each in (listed - true) | (true - listed):
        raise Counterexample(
            f"{shown(family, each)} is listed {listed[each]} times, not {true[each]}"
        )
    if type(family).formulate in (FeasibleFamily.formulate, Polymatroid.formulate):
        return
    for integer in (True, False) if fractional else (True,):
        cost = random_cost(len(family.indexing), rng)
        least = min((int(cost[each].sum()) for each in members), default=None)
        found = minimum(family, cost, integer)
        if not (found == least if found is None or least is None else abs(found - least) < 1e-4):
            raise Counterexample(
                f"under the costs {cost.tolist()} formulate gives {found}, not {least}"
            )


def _check_minimiser(family: FeasibleFamily, members: list[list[int]], rng: random.Random) -> None:
    for _ in range(10):
        cost = random_cost(len(family.indexing), rng)
        found = family.minimize_at(cost)
        best = min(members, key=lambda each: int(cost[each].sum()), default=None)
        under = f"under the costs {cost.tolist()} the minimiser gives"
        if found is None:
            if best is not None:
                raise Counterexample(f"{under} None, but there is {shown(family, best)}")
            continue
        if not family.contains_at(found):
            raise Counterexample(f"{under} {shown(family, found)}, no member")
        if best is not None and cost[found].sum() > cost[best].sum():
            raise Counterexample(
                f"{under} {shown(family, found)}, but {shown(family, best)} is cheaper"
            )

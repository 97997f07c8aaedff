"""How many members any family can have."""

import math
from itertools import islice

import matroidal as mt
from matroidal_families._family import KnownFamily

_FEW_ELEMENTS = 200
_COUNTING_STEPS = 20_000


def most_members(family: mt.FeasibleFamily, cap: int) -> int:
    """A quick upper bound on the number of members, or `cap` if that is less.

    Examples:
        >>> most_members(mt.family("subsets", size=4), cap=100)
        16
    """
    size = len(family.indexing)
    if isinstance(family, KnownFamily):
        return min(cap, family.most_members())
    if isinstance(family, mt.Matroid):
        choices = _choose(size, family.full_rank, cap)
        if choices <= _FEW_ELEMENTS or size > _FEW_ELEMENTS:
            return choices
        parts = (_choose(len(part), family.rank(part), cap) for part in family.components())
        return min(cap, math.prod(parts))
    enough = _COUNTING_STEPS // max(size, 1) ** (1 if _lists_itself(family) else 2)
    listed = sum(1 for _ in islice(family.members_at(), enough))
    return min(cap, listed if listed < enough else 1 << min(size, cap.bit_length()))


def _choose(size: int, count: int, cap: int) -> int:
    return min(cap, math.comb(size, min(count, size - count, cap.bit_length())))


def _lists_itself(family: mt.FeasibleFamily) -> bool:
    return type(family).members_at is not mt.FeasibleFamily.members_at

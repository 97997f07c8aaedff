"""The answers for a few intervals, by trying every set of them."""

from collections.abc import Sequence
from typing import Any

Ends = Sequence[Sequence[Any]]


def fewest_paths(ends: Ends, required: list[int]) -> int:
    """The Steiner path cover number."""
    fewest = [0] * (1 << len(ends))
    spanned = {visited for visited, _, _ in _paths(ends)}
    for visited in range(1, len(fewest)):
        fewest[visited] = 1 + min(fewest[visited ^ part] for part in spanned if not part & ~visited)
    wanted = sum(1 << index for index in required)
    return min(count for visited, count in enumerate(fewest) if not wanted & ~visited)


def has_cycle(ends: Ends, required: list[int]) -> bool:
    """Whether there is a Steiner cycle."""
    wanted = sum(1 << index for index in required)
    return any(
        visited.bit_count() >= 3 and not wanted & ~visited and _meet(ends[first], ends[last])
        for visited, first, last in _paths(ends)
    )


def _meet(one: Sequence[Any], other: Sequence[Any]) -> bool:
    return bool(one[0] <= other[1] and other[0] <= one[1])


def _paths(ends: Ends) -> set[tuple[int, int, int]]:
    """Every path, as the bits of its intervals, its first and its last."""
    found = layer = {(1 << index, index, index) for index in range(len(ends))}
    while layer:
        layer = {
            (visited | 1 << index, first, index)
            for visited, first, last in layer
            for index in range(len(ends))
            if not visited >> index & 1 and _meet(ends[last], ends[index])
        }
        found = found | layer
    return found

"""The optimum of a small problem, as a largest clique among the candidate points."""

from collections.abc import Sequence
from itertools import combinations

import networkx as nx

import matroidal as mt


def optimum(ends: Sequence[tuple[int, int]], lengths: list[int], delta: mt.Exact) -> int:
    """For δ = a/b, the most points at multiples of 1/2b that are δ apart (Lendl, Lemma 2.3)."""
    a, b = delta.as_integer_ratio()
    grid = nx.Graph()
    for edge, ((u, v), length) in enumerate(zip(ends, lengths, strict=True)):
        nx.add_path(grid, [u, *((edge, step) for step in range(1, 2 * b * length)), v])
    close = dict(nx.all_pairs_shortest_path_length(grid, cutoff=2 * a - 1))
    apart = nx.Graph((p, q) for p, q in combinations(grid, 2) if q not in close[p])
    apart.add_nodes_from(grid)
    return int(nx.max_weight_clique(apart, weight=None)[1])

"""Compiled spanning forests on plain arrays, for solvers that are compiled too. Loads numba.

Edges and vertices are int32, and arrays are contiguous and writable.
"""

from matroidal_graphic._thresholds.kruskal import KruskalOrder, kruskal
from matroidal_graphic._thresholds.rivals import sorted_rivals
from matroidal_graphic._thresholds.rooted import EDGE, PARENT, SIZE, rooted

__all__ = ["EDGE", "PARENT", "SIZE", "KruskalOrder", "kruskal", "rooted", "sorted_rivals"]

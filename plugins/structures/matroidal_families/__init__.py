"""Feasible families beyond the bases of a matroid, and the size and affine hull of any family."""

import matroidal as mt
from matroidal_families._blossom import heaviest_matching
from matroidal_families._counting import most_members
from matroidal_families._cuts import Cuts
from matroidal_families._hull import Hull, sample
from matroidal_families._matchings import Matchings
from matroidal_families._paths import Paths
from matroidal_families._subsets import Subsets

__all__ = [
    "Cuts",
    "Hull",
    "Matchings",
    "Paths",
    "Subsets",
    "heaviest_matching",
    "most_members",
    "sample",
]


@mt.hookimpl
def register_structures() -> list[type[mt.Structure]]:
    return [Subsets, Matchings, Paths, Cuts]

"""Gammoids and transversal matroids: what disjoint paths can reach, and what can be matched."""

import matroidal as mt
from matroidal_gammoid._matroids import Gammoid, TransversalMatroid

__all__ = ["Gammoid", "TransversalMatroid"]


@mt.hookimpl
def register_structures() -> list[type[mt.Structure]]:
    return [Gammoid, TransversalMatroid]

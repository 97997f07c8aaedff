"""Uniform matroids: choose any `rank` of `size` elements."""

import matroidal as mt
from matroidal_uniform._matroid import UniformMatroid

__all__ = ["UniformMatroid"]


@mt.hookimpl
def register_structures() -> list[type[mt.Structure]]:
    return [UniformMatroid]

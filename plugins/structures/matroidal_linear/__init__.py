"""Linear matroids: the columns of a matrix over the rationals, a finite field or a number field."""

import matroidal as mt
from matroidal_linear._matroid import LinearMatroid

__all__ = ["LinearMatroid"]


@mt.hookimpl
def register_structures() -> list[type[mt.Structure]]:
    return [LinearMatroid]

"""The terms that a search and its checker have in common."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

import matroidal as mt

FREE = -1
"""The entry of `Fixed` for a variable that may be 0 or 1."""

Fixed: TypeAlias = NDArray[np.int8]
"""A node of a search: for each binary variable 0, 1 or `FREE`."""

Bound: TypeAlias = mt.Exact | float
"""An exact bound. The only floats are `math.inf` and `-math.inf`."""


def all_free(size: int) -> Fixed:
    """The root of a search over so many variables.

    >>> all_free(2).tolist() == [FREE, FREE]
    True
    """
    return np.full(size, FREE, dtype=np.int8)

"""The little that a structure needs to know of an LP or MIP in order to describe itself."""

import math
from collections.abc import Callable
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from matroidal._base.indexing import Positions


class LinearModel(Protocol):
    """Variables, known by their numbers, and linear rows. `matroidal_mip.Model` is one."""

    def variables(
        self,
        count: int,
        *,
        lower: ArrayLike = 0,
        upper: ArrayLike = 1,
        cost: ArrayLike = 0,
        integer: bool = False,
    ) -> Positions:
        """Add variables, and return their numbers."""

    def are_integer(self, variables: ArrayLike) -> bool:
        """Whether all of these variables must be integers."""

    def constrain(
        self,
        variables: ArrayLike,
        coefficients: ArrayLike = 1,
        *,
        lower: float = -math.inf,
        upper: float = math.inf,
    ) -> None:
        """Add the row lower ≤ Σ coefficient · variable ≤ upper."""

    def constrain_many(
        self,
        count: int,
        *terms: tuple[ArrayLike, ArrayLike, ArrayLike],
        lower: ArrayLike = -math.inf,
        upper: ArrayLike = math.inf,
    ) -> None:
        """Add `count` rows. Each term is (rows, variables, coefficients), broadcast together."""

    def add_separator(self, separator: Callable[[NDArray[np.float64]], None]) -> None:
        """Have `separator` see the values of each solution, and add rows that those break."""

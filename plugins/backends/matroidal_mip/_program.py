"""What passes between a model and a back end. All of it is floating point."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int32]

Start: TypeAlias = tuple[Indices, Floats]
"""Some variables, and their values in a known solution."""


class Rows(NamedTuple):
    """Rows lower ≤ A·x ≤ upper, with A in compressed sparse row form.

    Attributes:
        lower: For each row its lower side, or minus infinity.
        upper: Its upper side, or infinity.
        starts: Row r has the entries from `starts[r]` up to `starts[r + 1]`.
        columns: For each entry its variable. No row names a variable twice.
        coefficients: For each entry its value.
    """

    lower: Floats
    upper: Floats
    starts: Indices
    columns: Indices
    coefficients: Floats

    def sums(self, terms: Floats) -> Floats:
        """For each row, the sum over its entries of some terms, one to an entry."""
        count = len(self.lower)
        row_of_entry = np.arange(count).repeat(np.diff(self.starts))
        return np.bincount(row_of_entry, terms, count).astype(float)


class Program(NamedTuple):
    """A model as it stands: minimise cost·x within the bounds and the rows.

    Attributes:
        cost: For each variable its cost.
        lower: Its lower bound, or minus infinity.
        upper: Its upper bound, or infinity.
        integers: The variables that must be integers. With none, the program is an LP.
        blocks: The rows, in the groups in which they were added.
    """

    cost: Floats
    lower: Floats
    upper: Floats
    integers: Indices
    blocks: Sequence[Rows]

    @property
    def entry_count(self) -> int:
        """How many coefficients the rows have."""
        return sum(len(block.columns) for block in self.blocks)

    def relaxed(self) -> "Program":
        """The same with no variable bound to be an integer."""
        return self._replace(integers=self.integers[:0])

    def rows(self, first_block: int = 0) -> Rows:
        """The rows of all blocks from one on, joined."""
        blocks = self.blocks[first_block:]
        if len(blocks) == 1:
            return blocks[0]
        lengths = np.concatenate([[0], *(np.diff(block.starts) for block in blocks)])
        return Rows(
            lower=np.concatenate([[], *(block.lower for block in blocks)]),
            upper=np.concatenate([[], *(block.upper for block in blocks)]),
            starts=np.cumsum(lengths, dtype=np.int32),
            columns=np.concatenate([np.zeros(0, np.int32), *(block.columns for block in blocks)]),
            coefficients=np.concatenate([[], *(block.coefficients for block in blocks)]),
        )


@attrs.frozen(eq=False)
class Outcome:
    """How a model's search ended, or where it stands.

    Attributes:
        status: As in a solution, to the tolerances of the back end.
        values: The best solution that breaks no row, lazy ones included; a vertex for an LP.
        objective: Its value, or infinity.
        bound: A lower bound on the optimum, or minus infinity.
        duals: For an LP, what a unit more on the active side of each row would add to the optimum.
    """

    status: mt.Status
    values: Floats | None = None
    objective: float = math.inf
    bound: float = -math.inf
    duals: Floats | None = None

    def chosen(self, variables: mt.Positions) -> mt.Positions:
        """The places in `variables` of those 0/1 variables that are 1.

        Raises:
            Stopped: There is no solution.
        """
        if self.values is None:
            raise mt.Stopped
        return np.flatnonzero(self.values[variables] > 0.5)

    def updated(self, news: "Outcome") -> "Outcome":
        """The better solution and the better bound of two outcomes of an unfinished search."""
        best = news if news.values is not None and news.objective < self.objective else self
        status: mt.Status = "unknown" if best.values is None else "feasible"
        return Outcome(status, best.values, best.objective, max(self.bound, news.bound))


Listener: TypeAlias = Callable[[Outcome], object]
"""Hears of a better solution, a better bound, or both."""

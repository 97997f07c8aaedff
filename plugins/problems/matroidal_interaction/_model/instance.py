"""An instance (F₁, F₂, Q, c, d) on positions and in integer units."""

from functools import cached_property
from typing import cast

import numpy as np

import matroidal as mt
from matroidal.toolkit import holding, magnitude
from matroidal_families import most_members
from matroidal_interaction._model.couplings import Coupling, Dense, Diagonal, Factors

Families = tuple[mt.FeasibleFamily, mt.FeasibleFamily]

MANY_MEMBERS = 2**40
MAX_ENTRIES = 2_000_000
"""The most entries of Q that become the arcs of a graph or the variables of a MIP."""
_MAX_BAND = 17


class Instance:
    """Minimise xᵀQy + c·x + d·y. Its arrays are of a type in which no such sum overflows.

    Attributes:
        is_swapped: Whether x is the problem's second choice.
    """

    def __init__(
        self,
        families: Families,
        costs: tuple[mt.Units, mt.Units],
        coupling: Coupling,
        scale: mt.Scale,
        is_swapped: bool = False,
    ) -> None:
        if isinstance(coupling, Dense) and len(set(coupling.matrix.shape)) == 1:
            diagonal = coupling.matrix.diagonal()
            if np.count_nonzero(diagonal) == coupling.entry_count():
                coupling = Diagonal(diagonal.copy())
        self.largest = coupling.most() + sum(magnitude(cost) * len(cost) for cost in costs)
        self.c, self.d = (holding(self.largest, cost) for cost in costs)
        self.coupling = coupling.holding(self.largest)
        self.families = families
        self.scale = scale
        self.is_swapped = is_swapped

    @cached_property
    def swapped(self) -> "Instance":
        """The same with the two sides exchanged."""
        families = self.families[::-1]
        coupling = self.coupling.transposed()
        return Instance(families, (self.d, self.c), coupling, self.scale, not self.is_swapped)

    @cached_property
    def factored(self) -> "Instance | None":
        """The same, in a finer unit, with Q as independent `Factors`; None if its rank is high."""
        if (found := self.coupling.factored()) is None:
            return None
        factors, divisor = found
        c, d = (holding((self.largest + 1) * divisor, cost) * divisor for cost in (self.c, self.d))
        scale = mt.Scale(self.scale.denominator * divisor, self.scale.decimal)
        return Instance(self.families, (c, d), factors, scale, self.is_swapped)

    @cached_property
    def rank(self) -> int | None:
        """The rank of Q, if it is low."""
        return None if self.factored is None else len(self.factored.factors)

    @property
    def factors(self) -> Factors:
        """The coupling of an instance that is `factored`."""
        return cast(Factors, self.coupling)

    @property
    def diagonal(self) -> mt.Units | None:
        """The diagonal of Q, if there is nothing else."""
        return self.coupling.a if isinstance(self.coupling, Diagonal) else None

    @cached_property
    def is_nonpositive(self) -> bool:
        """Whether Q ≤ 0, as far as it is small enough to write out."""
        fits = self.coupling.entry_count() <= MAX_ENTRIES
        return fits and bool(self.coupling.entries()[2].max(initial=0) <= 0)

    @cached_property
    def band(self) -> int | None:
        """Across how many columns the nonzeros of a row spread, if that is few and not all."""
        if self.coupling.entry_count() > _MAX_BAND * len(self.c):
            return None
        rows, columns, _ = self.coupling.entries()
        width = int((columns - columns[np.searchsorted(rows, rows)]).max(initial=0)) + 1
        return width if width <= min(_MAX_BAND, len(self.d) - 1) else None

    @property
    def structure(self) -> str:
        """What the entries of Q show by themselves."""
        if self.diagonal is not None:
            return "diagonal"
        return "general" if self.rank is None else f"rank {self.rank}"

    @cached_property
    def member_counts(self) -> list[int]:
        """For each family, an upper bound on its size, or `MANY_MEMBERS`."""
        return [most_members(family, MANY_MEMBERS) for family in self.families]

    @cached_property
    def replies_quickly(self) -> bool:
        """Whether the best y for every x is found without a search."""
        return self.families[1].minimizes_quickly(self.d + self.coupling.least_row_sum())

    def cost_against(self, x: mt.PositionsLike) -> mt.Units:
        """The cost vector of y once x is fixed: (4.2) in the thesis."""
        return mt.as_units(self.d + self.coupling.row_sum(x))

    def value(self, x: mt.Positions, y: mt.Positions) -> int:
        """The objective, in units."""
        return int(self.c[x].sum()) + int(self.cost_against(x)[y].sum())

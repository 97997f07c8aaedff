"""The elements that are nearly tied under the best weights, where a better base must be sought."""

import attrs
import numpy as np

import matroidal as mt
from matroidal_failures._solvers.search import LoadSearch
from matroidal_search import ReducedCosts

_NEARLY = 10**4  # Rounded weights separate tied elements by less than one part in this.


@attrs.frozen(eq=False)
class Core:
    """The minor on the elements `open`, with the elements `fixed` in every base."""

    minor: mt.Matroid
    open: mt.Positions
    fixed: mt.Positions

    def lifted(self, base: mt.Positions) -> mt.Positions:
        """A base of the core, with the fixed elements."""
        return np.concatenate([self.fixed, self.open[base]])


class Cores:
    """The cores of a search's best relaxation, by the reduced costs of the elements."""

    def __init__(self, search: LoadSearch) -> None:
        self._search = search
        self._minor = search.presolved.minor
        self._relaxation = search.relaxation
        reduced = ReducedCosts.of(self._minor, self._relaxation.cost)
        assert reduced is not None
        self._reduced = reduced
        self._sorted = np.sort(reduced.rises[reduced.is_movable])

    def largest_useful(self) -> int:
        """The largest reduced cost of an element in which a better base can differ."""
        slack = self._search.incumbent.slack(self._relaxation.bound, self._relaxation.unit)
        assert slack is not None
        return min(slack, int(self._sorted.max(initial=0)))

    def covering(self, count: int) -> int:
        """A reduced cost that so many elements have or stay below, with those that nearly do."""
        return int(self._sorted[:count].max(initial=0)) + self._relaxation.unit // _NEARLY

    def core(self, slack: int) -> Core:
        """The minor on the elements whose reduced cost is at most `slack`."""
        undecided = self._reduced.undecided(slack)
        _, fixed = self._reduced.fixings(slack)
        return Core(self._minor.minor_at(undecided, fixed), undecided, fixed)

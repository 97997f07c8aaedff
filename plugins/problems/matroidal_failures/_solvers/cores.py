"""The elements that are nearly tied under the best weights, where a better base must be sought."""

import math

import attrs
import numpy as np

import matroidal as mt
from matroidal_failures._solvers.search import Search


@attrs.frozen(eq=False)
class Core:
    """The minor on the elements `open`, with the elements `fixed` in every base."""

    minor: mt.Matroid
    open: mt.Positions
    fixed: mt.Positions

    def whole(self, base: mt.Positions) -> mt.Positions:
        """A base of the core, with the fixed elements."""
        return np.concatenate([self.fixed, self.open[base]])


class Regrets:
    """For each element, how much more a base costs that differs from the minimum base in it."""

    def __init__(self, search: Search, run: mt.Run) -> None:
        self._minor, self._weighing = search.exposure.minor, search.weighing
        base, cost = self._weighing.base, self._weighing.cost.tolist()
        working = self._minor.working_base(base)
        never = 2 * sum(cost) + 1
        regrets = [never] * len(cost)
        for entering in self._minor.indexing.complement(base).tolist():
            run.check()
            for leaving in working.circuit(entering):
                rise = cost[entering] - cost[leaving]
                regrets[entering] = min(regrets[entering], rise)
                regrets[leaving] = min(regrets[leaving], rise)
        self._regrets, self._never = mt.as_units(regrets), never

    def allowed_by(self, value: int) -> int:
        """The largest regret that a base of at most this value can bear."""
        slack = math.floor((value - self._weighing.bound) * self._weighing.unit)
        return min(slack, self._never - 1)

    def covering(self, count: int) -> int:
        """A regret that so many elements have or stay below, with those that rounding parted."""
        regret = int(np.sort(self._regrets)[:count][-1])
        return regret + self._weighing.unit // 10**4

    def core(self, regret: int) -> Core:
        """The minor on the elements whose regret is at most this."""
        is_open, base = self._regrets <= regret, self._weighing.base
        open_, fixed = np.flatnonzero(is_open), base[~is_open[base]]
        return Core(self._minor.minor_at(open_, fixed), open_, fixed)

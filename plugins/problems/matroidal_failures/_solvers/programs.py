"""Minimising over the loads in an integer program, with prices of any length."""

import math
from collections.abc import Callable

import attrs
import numpy as np

import matroidal as mt
from matroidal_failures._solvers.cores import Core
from matroidal_failures._solvers.search import LoadSearch
from matroidal_mip import Model, Outcome

_DIGIT_BITS = 14
_SLACK = 1e-3  # Taken off a bound of HiGHS before it is rounded up.


def branch(search: LoadSearch, run: mt.Run, core: Core) -> None:
    """Settle a search whose better bases all lie in a core, with a 0/1 variable an element."""
    presolved = search.presolved
    model = Model()
    variable = np.full(presolved.size, -1)
    variable[core.open] = chosen = model.members(core.minor)
    variable[core.fixed] = model.variables(1, lower=1)
    counted = variable[presolved.elements]
    program = Program(search, run, model, lambda outcome: core.lifted(outcome.chosen(chosen)))
    program.settle(presolved.scenarios[counted >= 0], counted[counted >= 0])


@attrs.frozen
class Program:
    """A model whose solutions stand for bases, and for all that are better than the search's."""

    search: LoadSearch
    run: mt.Run
    model: Model
    base_of: Callable[[Outcome], mt.Positions]

    def settle(self, scenarios: mt.Positions, variables: mt.Positions) -> None:
        """Find the optimum, given the pairs in which a variable adds to a scenario's load."""
        search = self.search
        model = self.model
        rows = np.arange(self.search.presolved.count)
        if search.prices is None:
            worst = model.variables(
                1, lower=search.bound, upper=search.cutoff - 1, cost=1, integer=True
            )
            model.constrain_many(len(rows), (scenarios, variables, 1), (rows, worst, -1), upper=0)
            self._least(unit=1)
        else:
            loads = model.variables(len(rows), upper=search.k, integer=True)
            terms = (scenarios, variables, 1), (rows, loads, -1)
            model.constrain_many(len(rows), *terms, lower=0, upper=0)
            self._by_digits(search.prices, loads)
        search.incumbent.prove(search.cutoff)

    def _by_digits(self, prices: list[int], loads: mt.Positions) -> None:
        """Floats cannot tell long prices apart, so branch on the sum of each place of digits.

        The sums of a place are tried in increasing order, for as long as they might still win.
        """
        search = self.search
        model = self.model
        shifts = [*range(max(prices).bit_length() - _DIGIT_BITS, 0, -_DIGIT_BITS), 0]
        most = search.k * len(prices) << _DIGIT_BITS
        sums = model.variables(len(shifts), upper=most, integer=True)
        for total, shift in zip(sums, shifts, strict=True):
            digits = [price >> shift for price in prices]
            prices = [price % (1 << shift) for price in prices]
            model.constrain([total, *loads], [-1, *digits], lower=0, upper=0)
        pending = [(0, 0, 0)]
        while pending and not search.is_settled:
            place, above, lowest = pending.pop()
            highest = min(most, (search.cutoff - 1 - above) >> shifts[place])
            model.set_costs(sums, sums == sums[place])
            model.set_bounds(sums[place + 1 :], 0, most)
            if lowest <= highest:
                model.set_bounds(sums[place], lowest, highest)
                if (least := self._least(unit=0 if place else 1 << shifts[0])) is not None:
                    pending.append((place, above, least + 1))
                    model.set_bounds(sums[place], least, least)
                    if shifts[place]:
                        pending.append((place + 1, above + (least << shifts[place]), 0))

    def _least(self, unit: int) -> int | None:
        """The model's optimum, if it has one. So many times its bound is a bound of the search."""
        search = self.search
        outcome = self.model.solve(self.run)
        if math.isfinite(outcome.bound):
            search.incumbent.prove(min(search.cutoff, unit * math.ceil(outcome.bound - _SLACK)))
        if outcome.values is not None:
            search.offer(self.base_of(outcome))
        if outcome.status not in ("optimal", "infeasible"):
            raise mt.Stopped
        return round(outcome.objective) if outcome.status == "optimal" else None

"""Plans that make no use of swaps. Against a fixed Y the adversary gains min Γπ + Σ (d − π)⁺."""

import heapq
from fractions import Fraction

import numpy as np

import matroidal as mt
from matroidal_robust._sets.intervals import Budgeted, CardinalitySet, VolumeSet
from matroidal_robust._solvers.master.state import Incumbent
from matroidal_robust._vectors import raised, total


def search_thresholds(best: Incumbent, run: mt.Run) -> None:
    """Solve k = 0. The cheapest base only falls as π rises, which rules out whole ranges of π."""
    problem, given = best.problem, best.problem.uncertainty
    assert isinstance(given, Budgeted)
    unit, everything = Fraction(1, given.deviation.scale.denominator), np.arange(problem.size)
    levels: list[int] = np.unique(np.append(given.deviation.units, 0)).tolist()
    if isinstance(given, VolumeSet):  # Either all of the base rises, or the budget is spent.
        levels, charges = [0, levels[-1]], [Fraction(0), given.budget]
    else:
        budget = given.count if isinstance(given, CardinalitySet) else given.budget
        charges = [budget * level * unit for level in levels]

    def cheapest(place: int) -> Fraction:
        run.check()
        costs = raised(problem.first_cost, everything, given.beyond(levels[place]))
        base = np.sort(problem.pair[0].minimize_at(costs.units))
        if total(costs, base) + charges[place] < best.value:
            best.examine(base, run, best.root.best.scenario)
        return total(costs, base)

    # A range holds the levels from `low` to just below `high`, whose base costs `least`.
    last = len(levels) - 1
    ranges = [(least := cheapest(last), 0, last, least)]
    while ranges and ranges[0][0] < best.value:
        best.prove(ranges[0][0])
        _, low, high, least = heapq.heappop(ranges)
        if low < high:
            middle = (low + high) // 2
            for part in (low, middle, cheapest(middle)), (middle + 1, high, least):
                heapq.heappush(ranges, (charges[part[0]] + part[2], *part))
    best.prove(best.value)
    best.settle(run)

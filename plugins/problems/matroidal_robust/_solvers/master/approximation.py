"""The papers' plans, and the ratios that they guarantee."""

import contextlib
import math
from fractions import Fraction

import numpy as np

import matroidal as mt
from matroidal_robust._problem.robust import Robust, RobustSolution
from matroidal_robust._sets.intervals import Intervals
from matroidal_robust._solvers.master.state import Master, solve_robust
from matroidal_robust._solvers.oracles import OracleResult
from matroidal_robust._vectors import combination, difference, total

_SHOWN_DENOMINATOR = 10**9


def approximate(problem: Robust, evaluation_time: float, run: mt.Run) -> RobustSolution:
    """The better of the nominal plan and that for the even spread S′."""
    uncertainty = problem.uncertainty.as_intervals()
    assert uncertainty is not None
    highest = uncertainty.highest_costs()
    beta = uncertainty.even_share()
    ratios: list[Fraction] = []

    def search(master: Master, run: mt.Run) -> None:
        results = [master.root.best]
        ratios.extend(_by_alpha(results[0], highest))
        if beta is not None:
            spread = combination([uncertainty.nominal, highest], [1 - beta, beta])
            results.append(master.root.evaluate(spread, run))
            ratios.extend([1 / beta] if beta else [])
        clock = run.within(evaluation_time)
        for left, result in reversed(list(enumerate(results, 1))):
            with contextlib.suppress(mt.Stopped):
                master.consider(result).solve(clock.within(clock.remaining / left))
        if beta is not None and master.value > (rise := _largest_rise(uncertainty)):
            ratios.append(master.value / (master.value - rise))

    solution = solve_robust(problem, search, run)
    is_signed = (problem.first_cost.units < 0).any() or (uncertainty.nominal.units < 0).any()
    if is_signed or not ratios:
        return solution
    return solution.replace(ratio=_shown(problem, min(ratios)))


def _by_alpha(result: OracleResult, highest: mt.Costs) -> list[Fraction]:
    """1/α, if α > 0. As the remark after Lemma 6 allows, α is taken over the sum on Ŷ."""
    low, high = (total(costs, result.column.second) for costs in (result.scenario, highest))
    if low == high:
        return [Fraction(1)]
    return [high / low] if low > 0 else []


def _largest_rise(uncertainty: Intervals) -> Fraction:
    """The most by which all costs together can rise: Γ itself for `volume`, if it can be spent."""
    size = len(uncertainty.nominal)
    worst = uncertainty.maximize(np.ones(size, dtype=np.int64))
    return total(difference(worst, uncertainty.nominal), np.arange(size))


def _shown(problem: Robust, ratio: Fraction) -> mt.Number:
    """The ratio itself; for decimals, a short one just above."""
    if not problem.scale.decimal:
        return mt.exact(ratio)
    return mt.Scale(_SHOWN_DENOMINATOR, decimal=True).number(math.ceil(ratio * _SHOWN_DENOMINATOR))

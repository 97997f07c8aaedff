"""The papers' plans, and the ratios that they guarantee."""

import contextlib
import math
from fractions import Fraction

import numpy as np

import matroidal as mt
from matroidal_robust._problem.robust import Robust, RobustSolution
from matroidal_robust._sets.intervals import FractionalSet, Intervals, VolumeSet
from matroidal_robust._solvers.adversary.search import bound_and_decide
from matroidal_robust._solvers.master.state import Incumbent, duel_after, plan
from matroidal_robust._solvers.oracles import Answer
from matroidal_robust._vectors import combination, difference, total

_SHOWN_DIGITS = 10**9


def approximate(problem: Robust, evaluation_time: float, run: mt.Run) -> RobustSolution:
    """The better of the nominal plan and that for the even spread S′."""
    given, ratios = problem.uncertainty, list[Fraction]()
    assert isinstance(given, Intervals)
    is_signed = (problem.first_cost.units < 0).any() or (given.nominal.units < 0).any()
    highest = _highest(given)

    def search(best: Incumbent, run: mt.Run) -> None:
        root = best.root
        answers = [
            root.best if root.best.is_exact else root.ask(root.best.scenario, run, roughly=False)
        ]
        ratios.extend(_by_alpha(answers[0], highest))
        if is_spread := isinstance(given, VolumeSet | FractionalSet):
            beta, most = _beta(given, highest), _largest_rise(given)
            spread = combination([given.nominal, highest], [1 - beta, beta])
            answers.append(root.ask(spread, run, roughly=False))
            ratios.extend([1 / beta] if beta else [])
        clock = run.within(evaluation_time)
        for left, answer in reversed(list(enumerate(answers, 1))):
            duel = duel_after(problem, answer)
            with contextlib.suppress(mt.Stopped):
                bound_and_decide(duel, clock.within(clock.remaining / left))
            best.consider(duel)
        if is_spread and best.value > most:
            ratios.append(best.value / (best.value - most))

    solution = plan(problem, search, run)
    if is_signed or not ratios:
        return solution
    return solution.replace(ratio=_shown(problem, min(ratios)))


def _highest(given: Intervals) -> mt.Costs:
    """The upper ends. No rise of `volume` passes its budget, and the ratios rely on that."""
    if not isinstance(given, VolumeSet):
        return given.at_upper_end()
    scale = given.scale
    cut = np.minimum(
        given.deviation.rescaled(scale).units.astype(object), int(scale.units(given.budget))
    )
    return combination([given.nominal, mt.Costs(cut, scale)], [1, 1])


def _by_alpha(answer: Answer, highest: mt.Costs) -> list[Fraction]:
    """1/α, if α > 0. As the remark after Lemma 6 allows, α is taken over the sum on Ŷ."""
    low, high = (total(costs, answer.move.second) for costs in (answer.scenario, highest))
    return [Fraction(1)] if low == high else [high / low] if low > 0 else []


def _beta(given: VolumeSet | FractionalSet, highest: mt.Costs) -> Fraction:
    """The share of its deviation by which the budget can raise every cost at once."""
    deviation = difference(highest, given.nominal)
    everything = total(deviation, np.arange(len(deviation)))
    needed = everything if isinstance(given, VolumeSet) else int(np.count_nonzero(deviation.units))
    return given.budget / needed if needed > given.budget else Fraction(1)


def _largest_rise(given: VolumeSet | FractionalSet) -> Fraction:
    """The most by which all costs together can rise: Γ itself for `volume`, if it can be spent."""
    size = len(given.nominal)
    rises = difference(given.maximize(np.ones(size, dtype=np.int64)), given.nominal)
    return total(rises, np.arange(size))


def _shown(problem: Robust, ratio: Fraction) -> mt.Number:
    """The ratio itself; for decimals, a short one just above."""
    scale = mt.Scale(_SHOWN_DIGITS, decimal=True)
    return (
        scale.number(math.ceil(ratio * _SHOWN_DIGITS)) if problem.scale.decimal else mt.exact(ratio)
    )

"""Plans on a matroid from a few greedy runs, guided by multipliers."""

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal import toolkit
from matroidal_multistage._period_costs import penalized
from matroidal_multistage._problem.multistage import Multistage
from matroidal_multistage._solvers.lagrangian import Multipliers, root_of
from matroidal_multistage._solvers.normal_form import NormalForm, Plan
from matroidal_recoverable import Incremental

_GAP_OF_A_PERIOD = 1e-4
_SECONDS_FOR_A_PERIOD = 20


def without_changes(matroid: mt.Matroid, form: NormalForm) -> Plan:
    """The best base to keep throughout, among those that bring in least if there is a cap."""
    periods = range(len(form.costs))
    total = np.array([form.penalized_costs(period) for period in periods]).sum(axis=0)
    order = mt.ascending(total)
    if form.caps[0] is not None:
        order = order[np.argsort(~form.existing[order], kind="stable")]
    return form.plan_of([matroid.greedy_at(order)] * len(periods))


def forwards(
    matroid: mt.Matroid, form: NormalForm, multipliers: Multipliers, noise: mt.Units, run: mt.Run
) -> Plan:
    """Each period's best base after the last one, with α in place of the future, μ of limits."""
    before, bases = form.existing, []
    alpha = multipliers.alpha_in(form, root_of(form))
    weights = multipliers.weights_in(form, root_of(form)) - alpha + noise
    for period, weight in enumerate(weights):
        run.check()
        price = toolkit.multiply(form.prices[period] * ~before, multipliers.fineness)
        cost = penalized(weight + price, ~form.usable[period])
        bases.append(best_step(matroid, cost, before, form.caps[period], run)[0])
        before = matroid.indexing.mask(bases[-1])
    return form.plan_of(bases)


def within_limits(
    problem: Multistage, form: NormalForm, multipliers: Multipliers, run: mt.Run
) -> Plan | None:
    """`forwards`, with each period as a `budgeted-base`. None at a dead end."""
    matroid = form.family
    assert isinstance(matroid, mt.Matroid)
    alpha = multipliers.alpha_in(form, root_of(form)) // multipliers.fineness
    future = np.vstack([alpha[1:], np.zeros_like(alpha[:1])])
    before, bases = form.existing, []
    for period, cap in enumerate(form.caps):
        limits = [{**limit, "period": None} for limit in problem.data.limits[period].limits]
        if cap is not None:
            limits.append({"weight": (~before).astype(np.int64), "at_most": cap})
        cost = form.costs[period] + form.prices[period] * ~before - future[period]
        cost = penalized(cost, ~form.usable[period])
        step = mt.problem("budgeted-base", matroid=matroid, cost=cost, limits=limits)
        base = run.attempt(step, _SECONDS_FOR_A_PERIOD, gap=_GAP_OF_A_PERIOD).base
        if base is None:
            return None
        bases.append(matroid.indexing.positions(base))
        before = matroid.indexing.mask(bases[-1])
    return form.plan_of(bases)


def polished(matroid: mt.Matroid, form: NormalForm, plan: Plan, run: mt.Run) -> Plan:
    """A feasible plan after each period, from the last, has taken its best base between two."""
    plan = plan.copy()
    for period in reversed(range(len(plan) - 1)):
        run.check()
        cost = form.costs[period] - form.prices[period + 1] * plan[period + 1]
        if period:
            cost = cost + form.prices[period] * ~plan[period - 1]
        kept = plan[period].copy()
        # Ties go to what the next period holds, which lets a change move to an earlier one.
        cost = penalized(2 * cost - plan[period + 1], ~form.usable[period])
        plan[period] = matroid.indexing.mask(matroid.minimize_at(cost))
        if not form.allows(plan):
            plan[period] = kept
    return plan


def best_step(
    matroid: mt.Matroid, cost: mt.Units, before: NDArray[np.bool_], cap: int | None, run: mt.Run
) -> tuple[mt.Positions, int | None]:
    """The cheapest base with at most `cap` new elements, and the multiplier of the cap.

    If there is no such base, it is the one with the fewest new elements, and None.
    """
    base = matroid.minimize_at(2 * cost - before)
    if cap is None or (~before[base]).sum() <= cap:
        return base, 0
    by_cost = mt.ascending(cost)
    base = matroid.greedy_at(by_cost[np.argsort(~before[by_cost], kind="stable")])
    # The optimum for each cap is the same as that for each number of swaps from this base.
    if (swaps := cap - int((~before[base]).sum())) < 0:
        return base, None
    labels = matroid.indexing.subset(base)
    best = run.solve(Incremental(matroid=matroid, base=labels, cost=cost, k=swaps))
    return matroid.indexing.positions(best.base), int(mt.checks.certificate(best, "multiplier"))

"""From a solver's plan and multipliers in normal form to the solution of the problem."""

import math
from typing import Any

import numpy as np

import matroidal as mt
from matroidal import toolkit
from matroidal_multistage._problem.multistage import Multistage, MultistageSolution
from matroidal_multistage._solvers.lagrangian import Multipliers, root_of
from matroidal_multistage._solvers.normal_form import NormalForm, Plan
from matroidal_search import Bound


def solution_of(
    problem: Multistage,
    form: NormalForm,
    plan: Plan | None,
    bound: Bound,
    certificate: dict[str, Any],
) -> MultistageSolution:
    """The solution with the status that a feasible plan, if there is one, and a bound make."""
    scale = problem.data.scale
    if plan is None and bound > form.largest_value:
        return MultistageSolution(status="infeasible", certificate=certificate)
    rounded = math.ceil(bound)
    if plan is None:
        shown = scale.objective(rounded)
        return MultistageSolution(status="unknown", bound=shown, certificate=certificate)
    value = form.value(plan)
    return MultistageSolution(
        status="optimal" if rounded >= value else "feasible",
        objective=scale.objective(value),
        bound=scale.objective(min(rounded, value)),
        bases=[form.family.indexing.labels_at(np.flatnonzero(row)) for row in plan],
        certificate=certificate,
    )


def certificate_of(
    problem: Multistage, form: NormalForm, multipliers: Multipliers
) -> dict[str, Any]:
    """Multipliers as the certificate states them: with drop costs and the first change put back."""
    data, fineness = problem.data, multipliers.fineness
    shift = -data.drop
    shift[0] = np.where(form.existing, shift[0], data.add[0])
    alpha = multipliers.alpha_in(form, root_of(form)) + toolkit.multiply(shift, fineness)
    certificate = {
        "alpha": [shown(problem, row, fineness) for row in alpha[data.first_change :]],
        "multipliers": shown(problem, multipliers.swaps[data.first_change :], fineness),
    }
    if len(form.limits):
        certificate["limits"] = shown(problem, multipliers.limits, fineness)
    return certificate


def partial(problem: Multistage, certificate: dict[str, Any], proved: Bound) -> dict[str, Any]:
    """A certificate that says what it proves, since that is less than its solution claims."""
    return {**certificate, "proves": problem.data.scale.objective(math.ceil(proved))}


def shown(problem: Multistage, units: mt.Units, fineness: int) -> list[mt.Number]:
    """Multipliers as exact numbers. A finer unit gives decimals where they are exact."""
    scale = problem.data.scale
    if fineness > 1:
        scale = mt.Scale.common(mt.Scale(scale.denominator * fineness, decimal=True))
    return mt.Costs(units, scale).numbers()

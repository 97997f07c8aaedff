"""From a solver's plan and multipliers in normal form to the solution of the problem."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

import matroidal as mt
from matroidal import toolkit
from matroidal_multistage._problem.multistage import Multistage, MultistageSolution
from matroidal_multistage._solvers.kernel import Kernel
from matroidal_multistage._solvers.lagrangian import Multipliers, root_of
from matroidal_multistage._solvers.normal_form import NormalForm, Plan
from matroidal_search import FREE, Bound, Incumbent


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
    rounded = math.ceil(min(bound, form.never))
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


def incumbent(problem: Multistage, form: NormalForm, run: mt.Run, stage: str) -> Incumbent[Plan]:
    """The incumbent of a search, with no plan yet."""
    shown = problem.data.scale.objective
    return Incumbent(run, shown, cutoff=form.largest_value + 1, stage=stage)


def reported(
    problem: Multistage,
    form: NormalForm,
    best: Incumbent[Plan],
    mip_bound: Bound,
    certificate: dict[str, Any],
    run: mt.Run,
) -> MultistageSolution:
    """The solution with the incumbent's bound, which the certificate proves, or with a MIP's.

    A MIP's bound is given only if it settles the question, or reaches the gap that was asked for.
    """
    mip_bound = min(mip_bound, best.cutoff)
    is_enough = best.rules_out(mip_bound)
    if run.gap and best.value is not None and not isinstance(mip_bound, float):
        is_enough = run.is_within_gap(best.value, mip_bound)
    if is_enough and mip_bound > best.bound:
        certificate = partial(problem, certificate, best.bound)
        return solution_of(problem, form, best.plan, mip_bound, certificate)
    return solution_of(problem, form, best.plan, best.bound, certificate)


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


def leaf_writer(
    problem: Multistage, form: NormalForm, kernel: Kernel, root: Multipliers
) -> Callable[[Multipliers], dict[str, Any]]:
    """Saves a kernel's multipliers by how they differ from the certificate's own."""
    fineness = root.fineness
    alpha = root.alpha_in(form, root_of(form))[:, kernel.elements]
    drop = toolkit.multiply(problem.data.drop[:, kernel.elements], fineness).ravel()
    # Next to a fixed variable, the checker takes an end of α's range anyway.
    is_linked = (kernel.fixed == FREE) & np.roll(kernel.fixed == FREE, 1, axis=0)
    is_linked[0] = False

    def write(leaf: Multipliers) -> dict[str, Any]:
        places = np.flatnonzero(is_linked & (leaf.alpha != alpha))
        saved = {
            "places": kernel.variables[places].tolist(),
            "alpha": shown(problem, leaf.alpha.ravel()[places] - drop[places], fineness),
            "multipliers": shown(problem, leaf.swaps[problem.data.first_change :], fineness),
        }
        if len(rows := np.flatnonzero(leaf.limits != root.limits)):
            saved |= {"rows": rows.tolist(), "limits": shown(problem, leaf.limits[rows], fineness)}
        return saved

    return write


def partial(problem: Multistage, certificate: dict[str, Any], proved: Bound) -> dict[str, Any]:
    """A certificate that says what it proves, since that is less than its solution claims."""
    return {**certificate, "proves": problem.data.scale.objective(math.ceil(proved))}


def shown(problem: Multistage, units: mt.Units, fineness: int) -> list[mt.Number]:
    """Multipliers as exact numbers. A finer unit gives decimals where they are exact."""
    scale = problem.data.scale
    if fineness > 1:
        scale = mt.Scale.common(mt.Scale(scale.denominator * fineness, decimal=True))
    return mt.Costs(units, scale).numbers()

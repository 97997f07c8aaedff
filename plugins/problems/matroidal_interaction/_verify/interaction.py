"""The check of a solution of `interaction`."""

import math
import re
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_interaction._model.instance import Instance
from matroidal_interaction._verify import members

if TYPE_CHECKING:
    from matroidal_interaction._problem.interaction import Interaction, InteractionSolution

_REPLIES = 4  # From each side, in `greedy_objective`.


def verify(problem: "Interaction", solution: "InteractionSolution") -> bool:
    """Check every claim, and return whether the status and the bound are proved."""
    if solution.status == "infeasible":
        no_plan = solution.first is None and solution.second is None
        checks.require(no_plan, "infeasible, yet with a plan")
        sides = zip(problem.families, problem.costs, strict=True)
        found = [family.minimize_at(0 * cost.units) for family, cost in sides]
        checks.require(any(each is None for each in found), "both families have a member")
        return True
    scale = problem.terms.scale
    x, y = members.plan(problem.families, solution)
    value = sum(problem.terms.parts(x, y))
    checks.objective(solution, value, scale)
    _check_structure(problem.instance, solution)
    if solution.certificate is not None and (proved := _bound(problem, solution)) is not None:
        checks.bound(solution, math.ceil(proved), value, scale)
        return True
    if solution.bound is not None:
        _check_replies(problem, solution, x, y, value)
    return False


def greedy_objective(problem: "Interaction") -> mt.Exact | None:
    """The best pair of a few best replies, as far as the families find those without a search."""
    values = []
    for view in problem.instance, problem.instance.swapped:
        member = _quick_minimum(view.families[0], view.c)
        for _ in range(_REPLIES):
            if member is None:
                break
            reply = _quick_minimum(view.families[1], view.cost_against(member))
            if reply is not None:
                values.append(view.value(member, reply))
            view = view.swapped
            member = reply
    return Fraction(min(values), problem.terms.scale.denominator) if values else None


def enumerated_optimum(problem: "Interaction") -> mt.Exact | None:
    """The optimum over all pairs of members."""
    terms = problem.terms
    c, d = terms.costs
    xs, ys = (list(family.members_at()) for family in problem.families)
    sums = zip(xs, map(terms.row_sum, xs), strict=True)
    values = (c.total(x) + q.total(y) + d.total(y) for x, q in sums for y in ys)
    return Fraction(min(values), terms.scale.denominator) if xs and ys else None


def _check_structure(instance: Instance, solution: "InteractionSolution") -> None:
    claim = solution.structure
    if claim == "linearizable":
        holds = solution.certificate is not None  # `_bound` checks its vectors.
    elif claim == "diagonal":
        holds = instance.diagonal is not None
    elif claim == "nonpositive":
        holds = instance.is_nonpositive
    elif claim == "banded":
        holds = instance.band is not None or instance.swapped.band is not None
    elif isinstance(claim, str) and re.fullmatch(r"rank \d", claim):
        holds = claim == f"rank {instance.rank}"
    else:
        holds = claim is None or claim == "general"
    checks.require(holds, f"the structure is not {fields.quoted(claim)}")


def _bound(problem: "Interaction", solution: "InteractionSolution") -> mt.Exact | None:
    """What the certificate proves, in units; None if that takes a search in one of the families.

    No plan costs less than min (c + u)·x + min (d + v)·y + min (xᵀQy − u·x − v·y). The last term
    is 0 for a linearization and for a splitting. On a diagonal it is bounded element by element.
    """
    instance = problem.instance
    scale = instance.scale
    is_split = solution.structure == "nonpositive"
    if is_split:
        prices = _shares(instance, solution)
    else:
        given = checks.certificate(solution, "vectors")
        prices = members.vector_pair(instance.families, given, "the certificate's vectors")
    c, d, u, v = mt.align(mt.Costs(instance.c, scale), mt.Costs(instance.d, scale), *prices)
    bound = 0
    if instance.diagonal is not None and solution.structure not in ("linearizable", "nonpositive"):
        both = mt.Costs(instance.diagonal, scale).rescaled(u.scale).units - u.units - v.units
        bound += int(np.minimum(np.minimum(both, 0), -np.maximum(u.units, v.units)).sum())
    elif not is_split:
        members.require_linearization(
            instance.families, lambda x: mt.Costs(instance.coupling.row_sum(x), scale), prices
        )
    for family, cost in zip(instance.families, (c.units + u.units, d.units + v.units), strict=True):
        if (member := _quick_minimum(family, cost)) is None:
            return None
        bound += int(cost[member].sum())
    return Fraction(bound * scale.denominator, u.scale.denominator)


def _shares(instance: Instance, solution: "InteractionSolution") -> tuple[mt.Costs, mt.Costs]:
    """The prices of a splitting. For q ≤ s ≤ 0, each product q·x·y is at least s·x + (q − s)·y."""
    rows, columns, entries = instance.coupling.entries()
    with fields.located("the certificate's splitting"):
        given = mt.Costs.of(checks.certificate(solution, "splitting"))
    checks.require(len(given) == len(entries), "each nonzero entry needs one share")
    q, share = mt.align(mt.Costs(entries, instance.scale), given)
    is_within = (q.units <= share.units) & (share.units <= 0)
    checks.require(is_within.all(), "a share is not between its entry and 0")
    u = np.zeros(len(instance.c), dtype=q.units.dtype)
    v = np.zeros(len(instance.d), dtype=q.units.dtype)
    np.add.at(u, rows, share.units.astype(u.dtype))
    np.add.at(v, columns, (q.units - share.units).astype(v.dtype))
    return mt.Costs(u, q.scale), mt.Costs(v, q.scale)


def _check_replies(
    problem: "Interaction",
    solution: "InteractionSolution",
    x: mt.Positions,
    y: mt.Positions,
    value: int,
) -> None:
    """No proof of the bound, but a test: changing one side alone must not fall below it."""
    instance = problem.instance
    if problem.diagonal is not None:
        y = np.argsort(problem.terms.twins)[y]
    for view, kept, which in (instance, x, "second"), (instance.swapped, y, "first"):
        if (reply := _quick_minimum(view.families[1], view.cost_against(kept))) is not None:
            better = view.value(kept, reply)
            shown = instance.scale.objective(better)
            falls = solution.status == "optimal" or mt.exact(shown) < mt.exact(solution.bound)
            complaint = f"another {which} gives {shown}, below the bound {solution.bound}"
            checks.require(better == value or not falls, complaint)


def _quick_minimum(family: mt.FeasibleFamily, cost: mt.Units) -> mt.Positions | None:
    cost = mt.as_units(cost)
    return family.minimize_at(cost) if family.minimizes_quickly(cost) else None

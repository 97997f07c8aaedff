"""A solution's plan, its objective, and what its certificate proves."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_multistage._verify.bound import certified_bound
from matroidal_multistage._verify.plans import breaches

if TYPE_CHECKING:
    from matroidal_multistage._problem.multistage import Multistage, MultistageSolution


def verify(problem: "Multistage", solution: "MultistageSolution") -> bool:
    """Check every claim, and say whether the status and the bound were proved."""
    data = problem.data
    has_plan = solution.status in ("optimal", "feasible")
    checks.require(has_plan or solution.bases is None, f"{solution.status}, yet with bases")
    value = _verify_plan(problem, solution) if has_plan else None
    if solution.certificate is None:
        return solution.status == "feasible" and solution.bound is None
    proved = certified_bound(problem, solution)
    if solution.status == "infeasible" and proved > data.largest_value:
        return True
    if isinstance(proved, float):
        raise mt.VerificationError("the certificate shows that there is no plan")
    # Every objective is an integer in these units.
    proved = math.ceil(proved)
    if _is_partial(problem, solution, proved):
        return False
    shown = data.scale.objective(proved)
    complaint = f"the certificate proves a bound of {shown}, but not that there is no plan"
    checks.require(solution.status != "infeasible", complaint)
    checks.bound(solution, proved, proved if value is None else value, data.scale)
    return True


def _verify_plan(problem: "Multistage", solution: "MultistageSolution") -> int:
    family, data = problem.structure(), problem.data
    with fields.located("bases"):
        bases = fields.listed(solution.bases, "bases")
    complaint = f"there are {len(bases):,} bases for {len(data.costs):,} periods"
    checks.require(len(bases) == len(data.costs), complaint)
    chosen = np.zeros(data.costs.shape, dtype=bool)
    for period, base in enumerate(bases):
        name = problem.period_name(period)
        if isinstance(family, mt.Matroid):
            positions = checks.base(family, base, name)
        else:
            with fields.located(name):
                positions = family.indexing.positions(base)
            checks.require(family.contains_at(positions), f"{name}: not a member of the family")
        chosen[period, positions] = True
    for period, before in enumerate(data.before(chosen)):
        for breach in breaches(problem, period, before, chosen[period]):
            raise mt.VerificationError(f"{problem.period_name(period)} {breach}")
    value = data.value(chosen)
    checks.objective(solution, value, data.scale)
    return value


def _is_partial(problem: "Multistage", solution: "MultistageSolution", proved: int) -> bool:
    """Whether the certificate says that it proves only a weaker bound, which it then must."""
    certificate = solution.certificate
    if not isinstance(certificate, Mapping) or certificate.get("proves") is None:
        return False
    with fields.located("the certificate's 'proves'"):
        claimed = mt.exact(certificate["proves"])
    shown = problem.data.scale.objective(proved)
    complaint = f"the certificate proves a bound of {shown}, not {certificate['proves']}"
    checks.require(claimed <= mt.exact(shown), complaint)
    return True

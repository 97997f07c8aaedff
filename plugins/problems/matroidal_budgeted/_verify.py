"""The check of a solution. It asks the greedy algorithm, and no solver.

For prices λ ≥ 0 on the rows A·x ≤ b, every base within the limits costs at least
minbase(c + λA) − λ·b. Each leaf of the certificate's tree has prices of its own.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

import matroidal as mt
from matroidal import checks, fields, toolkit
from matroidal_budgeted._multipliers import Multipliers
from matroidal_search import Bound, Fixed, least_cost, least_cost_outside, proved_bound

if TYPE_CHECKING:
    from matroidal_budgeted._problem import BudgetedBase, BudgetedBaseSolution


def verify(problem: "BudgetedBase", solution: "BudgetedBaseSolution") -> bool:
    """Check every claim, and return whether the status and the bound are proved."""
    if solution.status == "infeasible":
        checks.require(solution.base is None, "infeasible, yet with a base")
        if solution.certificate is None:
            return False
        is_proved = _tree_bound(problem, solution) == math.inf
        checks.require(is_proved, "the certificate does not rule out every base")
        return True
    base = checks.base(problem.matroid, solution.base, "base")
    if (breach := problem.rows.breach(base)) is not None:
        raise mt.VerificationError(f"the base {breach}")
    value = problem.cost.total(base)
    checks.objective(solution, value, problem.cost.scale)
    return solution.bound is None or verify_bound(problem, solution, value)


def verify_bound(
    problem: "BudgetedBase", solution: "BudgetedBaseSolution", value: int | None
) -> bool:
    """Whether the certificate proves the bound. `value` is that of the plan, if there is one."""
    if solution.certificate is None:
        return False
    scale = problem.cost.scale
    proved = _tree_bound(problem, solution)
    checks.require(proved != -math.inf, "a ray of the certificate rules out nothing")
    if isinstance(proved, float):
        return True  # There is no plan, so every bound holds.
    step = int(np.gcd.reduce(problem.cost.units, initial=0)) or 1
    proved = -(-proved // step) * step
    if (own := solution.certificate.get("bound")) is not None:
        with fields.located("the certificate's bound"):
            checks.bound(mt.Solution(status="unknown", bound=own), proved, proved, scale)
        return False
    checks.bound(solution, proved, proved if value is None else value, scale)
    return True


def greedy_objective(problem: "BudgetedBase") -> mt.Exact | None:
    """The best plan among the cheapest base and those that spare one limit most."""
    by_cost = mt.ascending(problem.cost.units)
    orders = [by_cost]
    for limit in problem.limits:
        usage = limit.rows.priced(np.ones(len(limit.rows), dtype=np.int64))
        orders.append(by_cost[mt.ascending(usage[by_cost])])
    return least_within_limits(problem, map(problem.matroid.greedy_at, orders))


def least_within_limits(problem: "BudgetedBase", bases: Iterable[mt.Positions]) -> mt.Exact | None:
    """The least cost of those of some bases that keep to the limits; None if none does."""
    costs = [problem.cost.total(base) for base in bases if problem.rows.breach(base) is None]
    return Fraction(min(costs), problem.cost.scale.denominator) if costs else None


class _Leaf(NamedTuple):
    """q·(c + λA) and q·λ·b, in integers, with their denominator q."""

    cost: mt.Units
    allowance: int
    denominator: int

    def bound(self, least: int | float) -> Bound:
        """The bound on plans, from one on `cost`."""
        if isinstance(least, float):
            return least
        if self.denominator == 0:
            return math.inf if least > self.allowance else -math.inf
        return Fraction(least - self.allowance, self.denominator)


def _tree_bound(problem: "BudgetedBase", solution: "BudgetedBaseSolution") -> Bound:
    matroid = problem.matroid
    matrix = problem.rows.matrix

    def read(saved: object) -> _Leaf:
        multipliers = Multipliers.read(saved, len(matrix), problem.cost.scale)
        prices = multipliers.dense(len(matrix))
        cost = toolkit.multiply(problem.cost.units, multipliers.denominator) + matrix.priced(prices)
        return _Leaf(mt.as_units(cost), matrix.allowance(prices), multipliers.denominator)

    def inside(leaf: _Leaf, fixed: Fixed) -> Bound:
        return leaf.bound(least_cost(matroid, leaf.cost, fixed))

    def outside(leaf: _Leaf, fixed: Fixed, zero: mt.Positions, one: mt.Positions) -> Bound:
        return leaf.bound(least_cost_outside(matroid, leaf.cost, fixed, zero, one))

    tree = checks.certificate(solution, "tree")
    return proved_bound(tree, len(problem.cost), inside, read=read, bound_outside=outside)

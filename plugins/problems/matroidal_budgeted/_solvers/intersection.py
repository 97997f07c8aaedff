"""The solver `intersection`."""

import numpy as np

import matroidal as mt
from matroidal import toolkit
from matroidal_budgeted._multipliers import Multipliers
from matroidal_budgeted._problem import BudgetedBase, BudgetedBaseSolution


class QuotaIntersection(mt.Solver[BudgetedBase]):
    """Quotas on disjoint groups are a partition matroid, so the plan is a cheapest common base.

    The intersection's weight splitting gives a price for each group that proves the optimum.

    Source: Frank, "A weighted matroid intersection algorithm".
    Complexity: one weighted matroid intersection.
    """

    name = "intersection"
    problem = BudgetedBase
    proves = True

    def objection(self, problem: BudgetedBase) -> str | None:
        matrix = problem.rows.matrix
        counts = matrix.can_break[matrix.row]
        if (matrix.weight[counts] != 1).any() or np.bincount(matrix.element[counts]).max(
            initial=0
        ) > 1:
            return "it needs limits that count the elements of disjoint groups"
        return None

    def priority(self, problem: BudgetedBase) -> float:
        # With one row or none, the search needs only a few greedy runs.
        return 50 if problem.rows.matrix.can_break.sum() > 1 else -50

    def solve(self, problem: BudgetedBase, run: mt.Run) -> BudgetedBaseSolution:
        from matroidal_budgeted._solvers.conflicts import unattainable_row
        from matroidal_budgeted._solvers.results import infeasible, optimal
        from matroidal_budgeted._solvers.subproblem import Subproblem
        from matroidal_search import ProofNode

        whole = Subproblem.of(problem)
        if (ray := unattainable_row(whole, run)) is not None:
            return infeasible(ProofNode(ray).saved)
        matroid = whole.matroid
        rows = whole.rows
        group = np.full(rows.size, len(rows))  # The last group is that of the elements in no row.
        group[rows.element] = rows.row
        capacities = [*rows.at_most.tolist(), rows.size]
        sizes = np.bincount(group, minlength=len(capacities))
        blocks = np.split(mt.ascending(group), np.cumsum(sizes)[:-1])
        quotas = mt.matroid(
            "partition", blocks=list(map(matroid.indexing.labels_at, blocks)), capacities=capacities
        )
        weight = mt.Costs(-whole.cost)
        common = run.solve(
            mt.problem(
                "intersection", matroids=[matroid, quotas], weight=weight, size=matroid.full_rank
            )
        )
        certificate = common.certificate or {}
        if common.status == "infeasible":
            # Some groups hold more than their quota outside a set of too low a rank.
            outside = matroid.indexing.complement(matroid.indexing.positions(certificate["subset"]))
            is_crowded = np.bincount(group[outside], minlength=len(capacities)) > capacities
            return infeasible(ProofNode(Multipliers.ray(whole.row_numbers[is_crowded[:-1]])).saved)
        base = matroid.indexing.positions(common.elements)
        weight, share = mt.align(weight, mt.Costs.of(certificate["splitting"]))
        prices = _group_prices(share.units - weight.units, base, group, len(capacities))[:-1]
        multipliers = whole.multipliers(prices, weight.scale.denominator)
        return optimal(problem, whole.lifted(base), multipliers)


def _group_prices(cost: mt.Units, base: mt.Positions, group: mt.Positions, count: int) -> mt.Units:
    """Prices under which a set that is cheapest within the quotas is cheapest among all of its size.

    Each lifts the elements that its group leaves out to the cost of the most expensive one chosen.
    """
    cost = toolkit.holding(toolkit.magnitude(cost), cost)
    prices = np.zeros(count, dtype=cost.dtype)
    if len(base):
        left_out = np.delete(np.arange(len(cost)), base)
        np.maximum.at(prices, group[left_out], cost[base].max() - cost[left_out])
    return mt.as_units(prices)

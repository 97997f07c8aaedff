"""The problem as a `budgeted-base` with one row for each scenario, whose proofs it can carry."""

from typing import TYPE_CHECKING

import numpy as np

import matroidal as mt
from matroidal_budgeted import BudgetedBase

if TYPE_CHECKING:
    from matroidal_failures._problem import FailureRecovery


def charged(problem: "FailureRecovery", weights: mt.Costs) -> mt.Costs:
    """For each element, the sum of the weights of the scenarios in which it fails."""
    total = np.zeros(len(problem.matroid.indexing), dtype=weights.units.dtype)
    for failed, weight in zip(problem.failed, weights.units.tolist(), strict=True):
        total[failed] += weight
    return mt.Costs(total, weights.scale)


def within(problem: "FailureRecovery", k: int | None, cost: mt.Costs | None = None) -> BudgetedBase:
    """The cheapest base that takes at most k exchanges in each scenario. With no cost, any such."""
    indexing = problem.matroid.indexing
    subsets = list(map(indexing.labels_at, problem.failed))
    return BudgetedBase(
        matroid=problem.matroid,
        cost=np.zeros(len(indexing), dtype=np.int64) if cost is None else cost,
        limits=[] if k is None else [{"subsets": subsets, "at_most": k, "name": "scenario"}],
    )

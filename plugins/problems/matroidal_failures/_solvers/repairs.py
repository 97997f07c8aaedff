"""The repair of a base in each scenario, and the scenarios that have none."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_failures._problem import FailureRecovery, FailureRecoverySolution


class Repairs:
    """The repairs of one base. With `cost`, each adds the cheapest elements that it can.

    They are found in a minor: what the base holds of the elements that never fail is contracted,
    and of the others only those are kept that a greedy run would ever add.
    """

    def __init__(self, problem: FailureRecovery, base: mt.Positions) -> None:
        matroid = problem.recovery_matroid
        self._problem = problem
        self._is_built = matroid.indexing.mask(base)
        can_fail = matroid.indexing.mask(np.concatenate([base[:0], *problem.failed]))
        order = (
            np.arange(len(can_fail)) if problem.cost is None else mt.ascending(problem.cost.units)
        )
        order = order[mt.ascending(~self._is_built[order])]
        is_useful = can_fail | matroid.indexing.mask(matroid.greedy_at(order[~can_fail[order]]))
        self._is_lasting = self._is_built & ~can_fail
        # The minor's positions are in the order of preference.
        self._kept = order[(is_useful & ~self._is_lasting)[order]]
        self._minor = matroid.minor_at(self._kept, np.flatnonzero(self._is_lasting))

    def unrecoverable(self, run: mt.Run) -> FailureRecoverySolution | None:
        """The solution that names the scenarios which leave no base; None if there are none."""
        problem = self._problem
        matroid = problem.recovery_matroid
        scenarios = []
        unspanned = []
        for number, failed in enumerate(problem.failed):
            if not self._is_built[failed].any():
                continue
            run.check()
            run.report("scenarios", number, len(problem.failed))
            if self._repaired(failed)[failed].any():
                order = np.concatenate([matroid.indexing.complement(failed), failed])
                scenarios.append(problem.scenarios[number])
                unspanned.append(np.intersect1d(matroid.greedy_at(order), failed)[0])
        if not scenarios:
            return None
        certificate = {"unspanned": problem.matroid.indexing.labels_at(unspanned)}
        return FailureRecoverySolution(
            status="infeasible", unrecoverable=scenarios, certificate=certificate
        )

    def fields(self) -> dict[str, Any]:
        """The `base` and `recoveries` of a solution."""
        # Many recoveries are long lists, which share these objects.
        labels = np.fromiter(self._problem.matroid.indexing.labels, dtype=object)
        recoveries = [labels[self._repaired(failed)].tolist() for failed in self._problem.failed]
        return {"base": labels[self._is_built].tolist(), "recoveries": recoveries}

    def _repaired(self, failed: mt.Positions) -> NDArray[np.bool_]:
        """A base that keeps all that survives, and holds failed elements only where it must."""
        if not self._is_built[failed].any():
            return self._is_built
        is_failed = self._problem.matroid.indexing.mask(failed)[self._kept]
        is_chosen = self._is_lasting.copy()
        is_chosen[self._kept[self._minor.minimize_at(is_failed.astype(np.int64))]] = True
        return is_chosen

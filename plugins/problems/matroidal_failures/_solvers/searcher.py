"""What every solver does before and after its own search."""

import time
from abc import abstractmethod
from contextlib import suppress

import numpy as np

import matroidal as mt
from matroidal_failures._problem import FailureRecovery, FailureRecoverySolution
from matroidal_failures._solvers.exposure import Exposure
from matroidal_failures._solvers.search import Search


class Searcher(mt.Solver[FailureRecovery]):
    """Rules out scenarios that leave no base, and starts a search from one greedy base."""

    problem = FailureRecovery

    def solve(self, problem: FailureRecovery, run: mt.Run) -> FailureRecoverySolution:
        started, exposure = time.monotonic(), Exposure(problem)
        if unspanned := _unspanned(exposure, run):
            labels = exposure.minor.indexing.labels_at(list(unspanned.values()))
            return FailureRecoverySolution(
                status="infeasible",
                unrecoverable=[problem.scenarios[scenario] for scenario in unspanned],
                certificate={"unspanned": labels},
            )
        search = Search(problem, exposure, run)
        # The recoveries of the last base will take as long as those of the first did.
        rest = run.within(run.remaining - (time.monotonic() - started))
        with suppress(mt.Stopped):
            if not search.is_settled:
                self.settle(search, rest)
            if not search.is_settled:
                rest.check()
                raise exposure.broken()
        return search.solution()

    @abstractmethod
    def settle(self, search: Search, run: mt.Run) -> None:
        """Offer bases and raise the bound until the two meet, or the run stops."""


def certify(search: Search, run: mt.Run) -> None:
    """Look for weights that prove what a search has settled by other means."""
    from matroidal_failures._solvers.weights import Weights

    weights = Weights(search)
    for climb in weights.ascend, weights.cut:
        if not search.is_certified:
            climb(run)


def _unspanned(exposure: Exposure, run: mt.Run) -> dict[int, int]:
    """For each scenario that leaves no base, a failed element that nothing can replace."""
    base, unspanned = exposure.minor.minimize_at(np.bincount(exposure.elements)), {}
    for scenario, load in enumerate(exposure.loads(base).tolist()):
        if load:
            run.check()
            run.report("scenarios", scenario, exposure.count)
            failed = exposure.failed[scenario]
            forced = failed[exposure.minor.indexing.mask(exposure.mended(base, scenario))[failed]]
            if len(forced):
                unspanned[scenario] = int(forced[0])
    return unspanned

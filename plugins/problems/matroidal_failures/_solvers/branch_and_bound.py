"""The solver `branch-and-bound`."""

from contextlib import suppress
from typing import Any

import matroidal as mt
from matroidal_failures._budgeted import charged, within
from matroidal_failures._problem import FailureRecovery, FailureRecoverySolution
from matroidal_failures._solvers.base import FailureSolver
from matroidal_failures._solvers.presolve import Presolved
from matroidal_failures._solvers.repairs import Repairs
from matroidal_failures._solvers.search import LoadSearch


class ExactSearch(FailureSolver):
    """For costs, probabilities and proofs: a tabu search, and then an exact branch and bound.

    Keeping every scenario to k exchanges is a `budgeted-base` problem with a row for each scenario.
    Its search computes every bound in integers, and its tree is the certificate.

    Source: beyond the paper.
    Complexity: exponential at worst, as the problem is NP-hard.
    """

    name = "branch-and-bound"
    handles = ("cost",)
    proves = True

    def priority(self, problem: FailureRecovery) -> float:
        return -5 if problem.probabilities is None else 5

    def search(
        self, problem: FailureRecovery, presolved: Presolved, run: mt.Run, reserve: float
    ) -> FailureRecoverySolution:
        if problem.cost is not None:
            return self._cheapest(problem, problem.cost, presolved, run)
        if problem.probabilities is not None:
            return self._cheapest(problem, charged(problem, problem.probabilities), presolved, run)
        return super().search(problem, presolved, run, reserve)

    def settle(self, search: LoadSearch, run: mt.Run) -> None:
        _tighten(search, run)
        presolved = search.presolved
        indexing = search.problem.matroid.indexing
        while not search.is_settled:
            run.check()
            answer = run.delegate(within(search.problem, search.cutoff - 1))
            if answer.status == "infeasible":
                search.tree = answer.certificate
                search.incumbent.close()
            elif answer.base is not None:
                # The minor has a base among what this one holds of its elements.
                is_built = indexing.mask(indexing.positions(answer.base))
                search.offer(presolved.minor.minimize_at(1 - is_built[presolved.exposed]))

    def _cheapest(
        self, problem: FailureRecovery, cost: mt.Costs, presolved: Presolved, run: mt.Run
    ) -> FailureRecoverySolution:
        """First find k, or a base within it; then the cheapest such base."""
        # The worst scenario is not the objective, so this part is silent and has no gap.
        first = run.within(run.remaining / 2, prove=run.prove)
        search = LoadSearch(problem.replace(cost=None, probabilities=None), presolved, first)
        if problem.k is not None or problem.cost is None:
            search.accept_any()
            _tighten(search, first)
            if search.incumbent.status == "infeasible":
                return search.solution()
            return FailureRecoverySolution(**_delegated(problem, search, problem.k, cost, run))
        with suppress(mt.Stopped):
            self.settle(search, first)
        fields = _delegated(problem, search, search.cutoff, cost, run)
        if "exchanges" not in fields:
            raise mt.Stopped
        if fields["exchanges"] > search.bound:
            fields["status"] = "feasible"
        elif (certificate := search.certificate()) is not None:
            fields["certificate"] = {**fields["certificate"], "exchanges": certificate}
        return FailureRecoverySolution(**fields)


def _tighten(search: LoadSearch, run: mt.Run) -> None:
    from matroidal_failures._solvers.tabu import tighten

    with suppress(mt.Stopped):
        tighten(search, run)


def _delegated(
    problem: FailureRecovery, search: LoadSearch, k: int | None, cost: mt.Costs, run: mt.Run
) -> dict[str, Any]:
    """The fields of the cheapest base within k, from the search's best base."""
    indexing = problem.matroid.indexing
    plan = search.incumbent.plan
    start = None if plan is None else indexing.labels_at(search.presolved.lifted(plan))
    answer = run.delegate(within(problem, k, cost), start=start)
    fields = {
        name: getattr(answer, name) for name in ("status", "objective", "bound", "certificate")
    }
    if answer.base is not None:
        base = indexing.positions(answer.base)
        fields |= Repairs(problem, base).fields()
        if problem.cost is not None:
            fields["exchanges"] = max(problem.exchanges(base), default=0)
    return fields

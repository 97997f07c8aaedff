"""The solver `greedy`."""

import matroidal as mt
from matroidal_failures._problem import FailureRecovery
from matroidal_failures._solvers.base import FailureSolver
from matroidal_failures._solvers.search import LoadSearch


class Greedy(FailureSolver):
    """One minimum base settles k = 0, and probabilities without k.

    For k = 0 the elements that never fail must span. With probabilities, each element costs the
    probability that it fails.

    Source: Ito, Kakimura, Kamiyama, Kobayashi and Okamoto, "A parameterized view to the robust
    recoverable base problem of matroids under structural uncertainty", Section 1, for k = 0.
    Complexity: O(s) runs of the greedy algorithm for s scenarios, nearly all for the recoveries.
    """

    name = "greedy"
    proves = True

    def objection(self, problem: FailureRecovery) -> str | None:
        if problem.k == 0 or (problem.k is None and problem.probabilities is not None):
            return None
        return "it needs k = 0, or probabilities and no k"

    def priority(self, problem: FailureRecovery) -> float:
        return 50

    def settle(self, search: LoadSearch, run: mt.Run) -> None:
        # What is left is k = 0 with probabilities, some of which may be 0.
        search.weigh([price + 1 for price in search.prices or ()])

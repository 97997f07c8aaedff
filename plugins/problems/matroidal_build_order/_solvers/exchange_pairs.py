"""The solver `exchange-pairs`."""

import numpy as np

import matroidal as mt
from matroidal_build_order._problem import BuildOrder, BuildOrderSolution
from matroidal_build_order._solvers.ends import end_bases, missing_exchange


class ExchangePairs(mt.Solver[BuildOrder]):
    """Pair each element that must go with its replacement in one pass, then sort by saving.

    Source: Engel, Kalinowski and Savelsbergh, "Incremental network design with minimum spanning
    trees", Algorithm 5 and Theorem 2.
    Complexity: two runs of the greedy algorithm and at most r circuits: O(m + r²) independence
    tests.
    """

    name = "exchange-pairs"
    problem = BuildOrder

    def priority(self, problem: BuildOrder) -> float:
        return 10

    def solve(self, problem: BuildOrder, run: mt.Run) -> BuildOrderSolution:
        x, y = end_bases(problem)
        retired, new = x[~np.isin(x, y)], y[~problem.exists[y]]
        # The paper's Z, with the part of Y that the pass has yet to reach, is always a base.
        # In this minor the new elements come first, by increasing cost.
        count = len(new)
        built = np.empty_like(new)
        minor = problem.matroid.minor_at(np.concatenate([new, retired]), y[problem.exists[y]])
        z = minor.working_base(np.arange(count))
        for done in range(count):
            run.check()
            run.report("pairs", done, count)
            costliest = max((e for e in z.circuit(count + done) if e < count), default=None)
            if costliest is None:
                raise missing_exchange(problem)
            z.swap(costliest, count + done)
            built[done] = new[costliest]
        gains = problem.cost.units[retired] - problem.cost.units[built]
        # Among equal gains the later pair goes first, or an exchange may leave no base.
        turn = mt.ascending(gains)[::-1]
        return BuildOrderSolution.proved(problem, x, retired[turn], built[turn])

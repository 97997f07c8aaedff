"""The solvers `greedy` and `simplified`."""

import heapq

import numpy as np

import matroidal as mt
from matroidal_build_order._problem import BuildOrder, BuildOrderSolution
from matroidal_build_order._solvers.ends import end_bases, missing_exchange


class Greedy(mt.Solver[BuildOrder]):
    """In each period, build the element whose exchange saves most: quickest-improvement.

    Source: Engel, Kalinowski and Savelsbergh, "Incremental network design with minimum spanning
    trees", Algorithm 3 and Theorem 1.
    Complexity: O(m·r) circuits at worst, and few more than m in practice.
    """

    name = "greedy"
    problem = BuildOrder

    def solve(self, problem: BuildOrder, run: mt.Run) -> BuildOrderSolution:
        initial, ultimate = end_bases(problem)
        return _exchange(problem, run, initial, ultimate, np.flatnonzero(~problem.exists))


class Simplified(mt.Solver[BuildOrder]):
    """In each period, build the element of the ultimate base that saves most: quickest-to-ultimate.

    Source: Engel, Kalinowski and Savelsbergh, "Incremental network design with minimum spanning
    trees", Algorithm 4 and Corollary 1.
    Complexity: two runs of the greedy algorithm, and O(r²) circuits at worst.
    """

    name = "simplified"
    problem = BuildOrder

    def priority(self, problem: BuildOrder) -> float:
        return 5

    def solve(self, problem: BuildOrder, run: mt.Run) -> BuildOrderSolution:
        initial, ultimate = end_bases(problem)
        return _exchange(problem, run, initial, ultimate, ultimate[~problem.exists[ultimate]])


def _exchange(
    problem: BuildOrder,
    run: mt.Run,
    initial: mt.Positions,
    ultimate: mt.Positions,
    candidates: mt.Positions,
) -> BuildOrderSolution:
    """Make an optimal exchange for one of the candidates, for as long as that saves anything."""
    w: list[int] = problem.cost.units.tolist()
    x = problem.matroid.working_base(initial)
    count = int((~problem.exists[ultimate]).sum())
    retired: list[int] = []
    built: list[int] = []
    # What a candidate saves never grows, so an old figure is a bound, and only the top is renewed.
    costliest = max((w[e] for e in initial.tolist()), default=0)
    queue = sorted((w[e] - costliest, e) for e in candidates.tolist())
    while len(built) < count:
        run.check()
        if not queue:
            raise missing_exchange(problem)
        promised, entering = heapq.heappop(queue)
        leaving = max(x.circuit(entering), key=w.__getitem__, default=entering)
        change = w[entering] - w[leaving]
        if change == promised < 0:
            x.swap(leaving, entering)
            retired.append(leaving)
            built.append(entering)
            run.report("periods", len(built), count)
        elif change < 0:
            heapq.heappush(queue, (change, entering))
    if sum(w[e] for e in built) - sum(w[e] for e in retired) != (
        problem.cost.total(ultimate) - problem.cost.total(initial)
    ):
        raise missing_exchange(problem)
    return BuildOrderSolution.proved(
        problem, initial, np.array(retired, dtype=np.int64), np.array(built, dtype=np.int64)
    )

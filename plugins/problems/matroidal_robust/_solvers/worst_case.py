"""The solvers of `worst-case`."""

import matroidal as mt
from matroidal_robust._problem.worst_case import WorstCase, WorstCaseSolution


class UpperEnd(mt.Solver[WorstCase]):
    """Put every cost at the upper end of its interval, and solve `incremental`.

    Source: Hradovich, Kasperski and Zieliński, "Recoverable robust spanning tree problem under
    interval uncertainty representations", equation (28).
    Complexity: one `incremental`.
    """

    name = "upper-end"
    problem = WorstCase
    proves = True

    def objection(self, problem: WorstCase) -> str | None:
        applies = problem.uncertainty.dominant_scenario() is not None
        return None if applies else "it needs the set interval"

    def priority(self, problem: WorstCase) -> float:
        return 50

    def solve(self, problem: WorstCase, run: mt.Run) -> WorstCaseSolution:
        from matroidal_robust._solvers.adversary.search import Adversary, solve_worst_case

        return solve_worst_case(problem, Adversary.solve, run)


class CuttingPlane(mt.Solver[WorstCase]):
    """Solve the adversary's linear program over a convex set, a row at a time.

    Source: Kelley, "The cutting-plane method for solving convex programs". HiGHS only suggests
    scenarios; both bounds and the last pivots are exact.
    Complexity: one `incremental` a row; exponential at worst, usually a few for each cost that
    rises in part.
    """

    name = "cutting-plane"
    problem = WorstCase
    proves = True

    def objection(self, problem: WorstCase) -> str | None:
        return None if problem.uncertainty.convex else "it needs a convex set"

    def solve(self, problem: WorstCase, run: mt.Run) -> WorstCaseSolution:
        from matroidal_robust._solvers.adversary.search import Adversary, solve_worst_case

        return solve_worst_case(problem, Adversary.solve, run)


class BranchAndBound(mt.Solver[WorstCase]):
    """Branch on which costs of `cardinality` rise, and bound by recourses and supermodularity.

    Source: ours; the problem is strongly NP-hard. The cost of a minimum base is supermodular in
    the set of the costs that rise, and its concave envelope bounds a node. All of it is exact.
    Complexity: exponential in the budget at worst; a node takes O(m) circuits for each of up to
    40 orders.
    """

    name = "branch-and-bound"
    problem = WorstCase
    proves = True

    def objection(self, problem: WorstCase) -> str | None:
        applies = problem.uncertainty.as_budgeted() is not None and not problem.uncertainty.convex
        return None if applies else "it needs the set cardinality"

    def solve(self, problem: WorstCase, run: mt.Run) -> WorstCaseSolution:
        from matroidal_robust._solvers.adversary.search import Adversary, solve_worst_case

        return solve_worst_case(problem, Adversary.solve, run)


class Enumeration(mt.Solver[WorstCase]):
    """Answer every scenario of a finite set, and keep the worst.

    Source: the definition.
    Complexity: at most one `incremental` a scenario.
    """

    name = "enumeration"
    problem = WorstCase
    proves = True

    def objection(self, problem: WorstCase) -> str | None:
        if problem.uncertainty.convex:
            return "it needs a finite set"
        return None if problem.uncertainty.is_listable else "the set has over a million scenarios"

    def priority(self, problem: WorstCase) -> float:
        return -10

    def solve(self, problem: WorstCase, run: mt.Run) -> WorstCaseSolution:
        from matroidal_robust._solvers.adversary.search import Adversary, solve_worst_case

        return solve_worst_case(problem, Adversary.enumerate, run)

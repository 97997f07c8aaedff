"""The solvers of `worst-case`."""

import matroidal as mt
from matroidal_robust._problem.worst_case import WorstCase, WorstCaseSolution
from matroidal_robust._sets.intervals import CardinalitySet, IntervalSet


class UpperEnd(mt.Solver[WorstCase]):
    """Put every cost at the upper end of its interval, and solve `incremental`.

    Source: Hradovich, Kasperski and Zieliński, "Recoverable robust spanning tree problem under
    interval uncertainty representations", equation (28).
    Complexity: one `incremental`.
    """

    name = "upper-end"
    problem = WorstCase

    def objection(self, problem: WorstCase) -> str | None:
        return None if isinstance(problem.uncertainty, IntervalSet) else "it needs the set interval"

    def priority(self, problem: WorstCase) -> float:
        return 50

    def solve(self, problem: WorstCase, run: mt.Run) -> WorstCaseSolution:
        from matroidal_robust._solvers.adversary.search import attack, upper_end

        return attack(problem, upper_end, run)


class CuttingPlane(mt.Solver[WorstCase]):
    """Solve the adversary's linear programme over a convex set, with a row for each reply needed.

    Source: Kelley, "The cutting-plane method for solving convex programs". HiGHS only suggests
    scenarios; both bounds and the last pivots are exact.
    Complexity: one `incremental` a row; exponential at worst, usually a few for each cost that
    rises in part.
    """

    name = "cutting-plane"
    problem = WorstCase

    def objection(self, problem: WorstCase) -> str | None:
        return None if problem.uncertainty.convex else "it needs a convex set"

    def solve(self, problem: WorstCase, run: mt.Run) -> WorstCaseSolution:
        from matroidal_robust._solvers.adversary.search import attack, decide

        return attack(problem, decide, run)


class BranchAndBound(mt.Solver[WorstCase]):
    """Branch on which costs of `cardinality` rise, and bound each branch by a known reply.

    Source: ours; the problem is strongly NP-hard. All of it is exact.
    Complexity: at most r^Γ runs of `incremental`, for rank r and budget Γ.
    """

    name = "branch-and-bound"
    problem = WorstCase

    def objection(self, problem: WorstCase) -> str | None:
        applies = isinstance(problem.uncertainty, CardinalitySet)
        return None if applies else "it needs the set cardinality"

    def solve(self, problem: WorstCase, run: mt.Run) -> WorstCaseSolution:
        from matroidal_robust._solvers.adversary.search import attack, bound_and_decide

        return attack(problem, bound_and_decide, run)


class Enumeration(mt.Solver[WorstCase]):
    """Answer every scenario of a finite set, and keep the worst.

    Source: the definition.
    Complexity: at most one `incremental` a scenario.
    """

    name = "enumeration"
    problem = WorstCase

    def objection(self, problem: WorstCase) -> str | None:
        given = problem.uncertainty
        if isinstance(given, CardinalitySet) and not given.is_listable:
            return "the set has more than a million scenarios"
        return "it needs a finite set" if given.convex else None

    def priority(self, problem: WorstCase) -> float:
        return -10

    def solve(self, problem: WorstCase, run: mt.Run) -> WorstCaseSolution:
        from matroidal_robust._solvers.adversary.search import attack, try_every_scenario

        return attack(problem, try_every_scenario, run)

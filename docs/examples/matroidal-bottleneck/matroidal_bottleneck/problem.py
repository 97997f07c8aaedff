import numpy as np

import matroidal as mt
from matroidal import checks, fields


@mt.record
class BottleneckSolution(mt.Solution):
    name = "bottleneck"

    base = fields.result_elements()


@mt.record
class Bottleneck(mt.Problem):
    """The base whose longest element is shortest."""

    name = "bottleneck"
    solution_type = BottleneckSolution
    flags = (mt.Flag("length", "The column of lengths.", required=True),)

    matroid = fields.structure(mt.Matroid)
    length = fields.costs(over="matroid")

    def longest(self, positions):
        return max(self.length.units[list(positions)].tolist(), default=0)

    def verify(self, solution):
        checks.require(solution.status != "infeasible", "every matroid has a base")
        value = self.longest(checks.base(self.matroid, solution.base, "base"))
        checks.objective(solution, value, self.length.scale)
        if solution.status != "optimal":
            return False
        shorter = np.flatnonzero(self.length.units < value)
        spans = self.matroid.rank_at(shorter) == self.matroid.rank() > 0
        checks.require(not spans, "the shorter elements alone hold a base")
        return True

    def enumerated_optimum(self):
        return self.length.scale.number(min(map(self.longest, self.matroid.members_at())))

    def describe(self, solution):
        base = self.matroid.indexing.positions(solution.base)
        longest = base[self.length.units[base] == self.longest(base)]
        yield mt.Listing.of("The bottleneck", self.matroid, longest)

    def roles(self, solution):
        built = self.matroid.indexing.mask(self.matroid.indexing.positions(solution.base))
        return {"plan": np.where(built, "built", "unused")}


class Greedy(mt.Solver):
    """A minimum base is also a bottleneck base."""

    name = "greedy"
    problem = Bottleneck

    def solve(self, problem, run):
        cheapest = run.solve(mt.problem("min-base", matroid=problem.matroid, cost=problem.length))
        value = problem.longest(problem.matroid.indexing.positions(cheapest.base))
        objective = problem.length.scale.objective(value)
        return BottleneckSolution(status="optimal", objective=objective, base=cheapest.base)

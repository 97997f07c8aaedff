import matroidal as mt
from matroidal_min_base import MinBase, MinBaseSolution


class Laminar(mt.Matroid):
    """At most so many elements from each of some nested or disjoint groups."""

    name = "laminar"

    def __init__(self, groups, capacities):
        self.groups, self.capacities = [set(group) for group in groups], capacities
        self.ground = sorted(set().union(*self.groups))

    def is_independent(self, subset):
        limits = zip(self.groups, self.capacities, strict=True)
        return all(len(group.intersection(subset)) <= most for group, most in limits)


class Pruning(mt.Solver):
    """From the smallest group up, drop the costliest elements that do not fit."""

    name = "pruning"
    problem = MinBase

    def objection(self, problem):
        return None if isinstance(problem.matroid, Laminar) else "it needs a laminar matroid"

    def priority(self, problem):
        return 20

    def solve(self, problem, run):
        matroid, cost = problem.matroid, problem.cost
        kept = matroid.indexing.labels_at(mt.ascending(cost.units))
        limits = zip(matroid.groups, matroid.capacities, strict=True)
        for group, most in sorted(limits, key=lambda limit: len(limit[0])):
            run.check()
            surplus = set([element for element in kept if element in group][most:])
            kept = [element for element in kept if element not in surplus]
        total = cost.total(matroid.indexing.positions(kept))
        return MinBaseSolution(status="optimal", objective=cost.scale.objective(total), base=kept)


@mt.hookimpl
def register_structures():
    return [Laminar]


@mt.hookimpl
def register_solvers():
    return [Pruning]

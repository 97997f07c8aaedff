"""`recoverable` by the papers' algorithms, and the calls that it makes to a bare oracle."""

import numpy as np
from measuring import row, timed

import matroidal as mt
from support.networks import network
from support.strategies import Bare


def recoverable(matroid, costs):
    k = matroid.full_rank // 10
    return mt.problem(
        "recoverable", matroid=matroid, first_cost=costs[0], second_cost=costs[1], k=k
    )


def measure(work, matroid, costs, solver):
    plan, seconds = timed(lambda: mt.solve(recoverable(matroid, costs), solver))
    assert plan.status == "optimal" and mt.verify(plan.problem, plan) == "proved"
    row(f"`recoverable` by `{solver}`, {work}", f"{seconds:.2f} s", "seconds")


class Watched(Bare):
    """A bare oracle that also counts the pairs in each circuit or cocircuit that is scanned."""

    def __init__(self, hidden):
        super().__init__(hidden)
        self.pairs = 0

    def working_base(self, base):
        working = super().working_base(base)
        lengths = {"cheap_circuit": len(base), "cheap_cocircuit": len(self.ground) - len(base)}
        for name, length in lengths.items():
            setattr(working, name, self._counted(getattr(working, name), length))
        return working

    def _counted(self, scan, length):
        def counted(*arguments):
            self.pairs += length
            return scan(*arguments)

        return counted


def count_calls(what, hidden, costs):
    problem, oracle = recoverable(hidden, costs), Watched(hidden)
    plan = mt.solve(problem.replace(matroid=oracle))
    assert plan.status == "optimal" and mt.verify(problem, plan) == "proved"
    ratio = f"{oracle.pairs / oracle.calls:.0f} times fewer"
    measured = f"{oracle.calls:,} calls for {oracle.pairs:,} pairs scanned: {ratio}"
    row(f"`recoverable` on a bare oracle of 1,000 elements: {what}", measured, "10 times fewer")


def selection():
    costs = np.random.default_rng(1).integers(1, 10**6, size=(2, 10**6))
    for solver in "selection", "selection-linear":
        matroid = mt.matroid("uniform", size=10**6, rank=500_000)
        measure("half of 1,000,000 items", matroid, costs, solver)


def iterative_relaxation():
    for shape, size in ("random", 120), ("complete", 450):
        edges, *costs = network(shape, size, seed=1)
        work = f"30 vertices and {len(edges)} edges"
        measure(work, mt.matroid("graphic", edges=edges), costs, "iterative-relaxation")


def bare_oracles():
    edges, *costs = network("random", 1000, seed=1)
    blocks = np.arange(1000).reshape(100, 10).tolist()
    matrix = np.random.default_rng(1).integers(2, size=(50, 1000))
    for what, hidden in {
        "a graph of rank 249": mt.matroid("graphic", edges=edges),
        "a partition of rank 200": mt.matroid("partition", blocks=blocks, capacities=[2] * 100),
        "a binary matrix of rank 50": mt.matroid("linear", matrix=matrix, field="GF(2)"),
        "a uniform matroid of rank 100": mt.matroid("uniform", size=1000, rank=100),
    }.items():
        count_calls(what, hidden, costs)


if __name__ == "__main__":
    selection()
    iterative_relaxation()
    bare_oracles()

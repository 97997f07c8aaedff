"""Times in yardsticks: CPU seconds, over those of one scipy spanning tree of the same graph."""

import time

import matroidal as mt
from support.networks import network, yardstick


def cpu_timed(work, repeats=1):
    """The result of some work, and the least CPU seconds that it took, all threads together."""
    best = float("inf")
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        best = min(best, time.process_time() - start)
    return result, best


def in_yardsticks(work, edges, cost, repeats=1):
    """The result of some work, and its time as text."""
    result, seconds = cpu_timed(work, repeats)
    return result, f"{seconds / yardstick(edges, cost):.0f} yardsticks ({seconds:.2f} s)"


def load_kernels():
    """Compile the kernels or load them, so that no row pays for it."""
    edges, first, second = network("grid", 5000, seed=0)
    graph = mt.matroid("graphic", edges=edges)
    for matroid in graph, graph.truncate(1000):
        problem = mt.problem(
            "recoverable", matroid=matroid, first_cost=first, second_cost=second, k=99
        )
        mt.solve(problem, "tree")
        mt.frontier(problem, "tree")

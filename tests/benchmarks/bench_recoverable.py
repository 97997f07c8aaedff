"""`recoverable` on seeded networks, in yardsticks: one scipy spanning tree of the same graph.

A time runs from the arrays to the solution with its certificate, once compiled. Each row has a
process of its own, so that its memory can be told. Give a number to leave out larger networks.
"""

import multiprocessing
import resource
import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from measuring import row, timed

import matroidal as mt
from support.networks import network, prove, yardstick

TENTH = "rank/10"
PLANS = [
    *((shape, 100_000, TENTH, 40) for shape in ("random", "grid", "ties")),
    ("complete", 100_000, TENTH, 15),
    ("opposed", 100_000, TENTH, 150),
    *((shape, 1_000_000, TENTH, 60) for shape in ("random", "grid", "ties")),
    *((shape, 1_000_000, 10, 60) for shape in ("random", "grid")),
]
FRONTIERS = [("random", 100_000, 200), ("grid", 100_000, 200), ("ties", 100_000, 500)]


def problem_of(arrays, k=None):
    edges, first, second = arrays
    matroid = mt.matroid("graphic", edges=edges)
    return mt.problem("recoverable", matroid=matroid, first_cost=first, second_cost=second, k=k)


def compile_all():
    problem = problem_of(network("grid", 5000, seed=0), k=10)
    mt.solve(problem, "tree")
    mt.frontier(problem, "tree")


def in_yardsticks(work, arrays, repeats):
    """The result of some work, and its least wall-clock time."""
    result, seconds = timed(work, repeats)
    unit = yardstick(*arrays[:2])
    return result, f"{seconds / unit:.1f} yardsticks ({seconds:.2f} s)"


def peak_megabytes():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def plan_rows(shape, size, swaps, target):
    arrays = network(shape, size, seed=1)
    k = int(arrays[0].max()) // 10 if swaps == TENTH else swaps
    is_large = size >= 1_000_000
    repeats = 1 if is_large else 3
    plan, measured = in_yardsticks(lambda: mt.solve(problem_of(arrays, k)), arrays, repeats)
    title = f"`{shape}`, {size:,} edges, k = {swaps}"
    memory = (f", {peak_megabytes():.0f} MB", ", 1 GB") if is_large else ("", "")
    assert plan.solver == "tree"
    prove(*arrays, k, plan.to_dict())
    verdict, checked = in_yardsticks(lambda: mt.verify(problem_of(arrays, k), plan), arrays, 3)
    assert verdict == mt.Verdict.PROVED
    measured = f"{measured}{memory[0]}; `verify` {checked}"
    row(f"`recoverable`, {title}", measured, f"{target} yardsticks{memory[1]}; 10")


def frontier_row(shape, size, target):
    """Checked by proofs at some k, and by convexity at all."""
    arrays = network(shape, size, seed=1)
    frontier, measured = in_yardsticks(lambda: mt.frontier(problem_of(arrays)), arrays, 1)
    rank = len(frontier.objectives) - 1
    assert (np.diff(frontier.objectives, n=2) >= 0).all()
    for k in 0, 10, rank // 100, rank // 10, rank // 2, rank:
        plan = frontier.solution(k)
        assert plan.objective == frontier.objectives[k]
        prove(*arrays, k, plan.to_dict())
    row(f"`mt.frontier`, `{shape}`, {size:,} edges", measured, f"{target} yardsticks")


def mip_row():
    arrays, k = network("random", 1600, seed=1), 40
    plan, ours = timed(lambda: mt.solve(problem_of(arrays, k)), repeats=10)
    prove(*arrays, k, plan.to_dict())
    peer, theirs = timed(lambda: mt.solve(problem_of(arrays, k), "mip"))
    assert peer.objective == plan.objective
    measured = f"{theirs / ours:,.0f} times faster ({ours * 1000:.1f} ms against {theirs:.1f} s)"
    row("`recoverable`, 400 vertices, against `mip`", measured, "2,000 times faster")


def main(largest=1_000_000):
    jobs = [(plan_rows, *case) for case in PLANS if case[1] <= largest]
    jobs += [(frontier_row, *case) for case in FRONTIERS if case[1] <= largest]
    for job in [*jobs, (mip_row,)]:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), compile_all) as process:
            process.submit(*job).result()


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

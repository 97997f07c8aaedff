"""`recoverable` on seeded networks, in yardsticks.

A time runs from the arrays to the solution with its certificate, once compiled. Each row of a
million edges has a process of its own, so that its memory can be told. Give a number to leave out
larger networks.
"""

import multiprocessing
import resource
import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from measuring import row, timed
from yardsticks import in_yardsticks, load_kernels

import matroidal as mt
from support.networks import SHAPES, network, prove

TENTH = "rank/10"
LARGE_PLANS = [
    *((shape, TENTH) for shape in ("random", "grid", "ties", "sites", "wheel")),
    *((shape, 10) for shape in ("random", "grid")),
]
CORRELATIONS = -1, -0.99999, -0.9999, -0.999, -0.99, -0.9, -0.5, 0, 0.5, 0.9, 0.99, 1


def problem_of(arrays, k=None):
    edges, first, second = arrays
    matroid = mt.matroid("graphic", edges=edges)
    return mt.problem("recoverable", matroid=matroid, first_cost=first, second_cost=second, k=k)


def peak_megabytes():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def proved_plan(arrays, k, repeats):
    plan, measured = in_yardsticks(lambda: mt.solve(problem_of(arrays, k)), *arrays[:2], repeats)
    assert plan.solver == "tree"
    return plan, measured


def plan_row(shape, size, swaps):
    arrays = network(shape, size, seed=1)
    k = int(arrays[0].max()) // 10 if swaps == TENTH else swaps
    is_large = size >= 1_000_000
    plan, measured = proved_plan(arrays, k, repeats=1 if is_large else 3)
    memory = f", {peak_megabytes():.0f} MB" if is_large else ""
    prove(*arrays, k, plan.to_dict())
    verdict, checked = in_yardsticks(lambda: mt.verify(problem_of(arrays, k), plan), *arrays[:2])
    assert verdict == "proved"
    work = f"`recoverable`, `{shape}`, {size:,} edges, k = {swaps}"
    row(work, f"{measured}{memory}; `verify` {checked}")


def opposed_row():
    edges, first, blur = network("random", 100_000, seed=1)
    arrays, k = (edges, first, 10**6 - first + blur // 100), int(edges.max()) // 10
    plan, measured = proved_plan(arrays, k, repeats=2)
    prove(*arrays, k, plan.to_dict())
    row("`recoverable`, costs opposed to within 1%, 100,000 edges", measured)


def floats_row():
    """`prove` takes integers, so `verify` checks this one."""
    edges, *costs = network("sites", 100_000, seed=1)
    arrays = edges, *(costs + np.random.default_rng(1).random((2, len(edges))))
    k = int(edges.max()) // 10
    plan, measured = in_yardsticks(lambda: mt.solve(problem_of(arrays, k)), edges, costs[0], 3)
    assert plan.tolerance is None and mt.verify(plan.problem, plan) == "proved"
    row("`recoverable`, `sites` with 17-digit floats, 100,000 edges, exact", measured)


def correlation_row():
    edges, first, other = network("random", 100_000, seed=1)
    k, figures = int(edges.max()) // 10, []
    for correlation in CORRELATIONS:
        second = (10**6 + correlation * first + (1 - correlation**2) ** 0.5 * other).astype(int)
        plan, measured = proved_plan((edges, first, second), k, repeats=1)
        prove(edges, first, second, k, plan.to_dict())
        figures.append(f"{correlation:g}: {measured.split()[0]}".replace("-", "−"))
    row("`recoverable`, 100,000 edges, yardsticks by correlation of the costs", "; ".join(figures))


def frontier_row(shape):
    """Checked by proofs at some k, and by convexity at all."""
    arrays = network(shape, 100_000, seed=1)
    frontier, measured = in_yardsticks(lambda: mt.frontier(problem_of(arrays)), *arrays[:2])
    rank = len(frontier.objectives) - 1
    assert (np.diff(frontier.objectives, n=2) >= 0).all()
    for k in 0, 10, rank // 100, rank // 10, rank // 2, rank:
        plan = frontier.solution(k)
        assert plan.objective == frontier.objectives[k]
        prove(*arrays, k, plan.to_dict())
    row(f"`mt.frontier`, `{shape}`, 100,000 edges", measured)


def mip_row():
    """The flow model with the subtour cuts. Each side takes its best of two, by the clock."""
    arrays, k = network("random", 1600, seed=1), 40
    plan, ours = timed(lambda: mt.solve(problem_of(arrays, k)), repeats=2)
    prove(*arrays, k, plan.to_dict())
    peer, theirs = timed(lambda: mt.solve(problem_of(arrays, k), "mip"), repeats=2)
    assert peer.objective == plan.objective
    measured = f"{theirs / ours:,.0f} times faster ({ours * 1000:.1f} ms against {theirs:.1f} s)"
    row("`recoverable`, 400 vertices, against `mip` with subtour cuts", measured)


def main(largest=1_000_000):
    load_kernels()
    for shape in SHAPES:
        plan_row(shape, 100_000, TENTH)
    opposed_row()
    floats_row()
    correlation_row()
    for shape in "random", "grid", "ties":
        frontier_row(shape)
    mip_row()
    for shape, swaps in LARGE_PLANS if largest >= 1_000_000 else ():
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), load_kernels) as process:
            process.submit(plan_row, shape, 1_000_000, swaps).result()


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

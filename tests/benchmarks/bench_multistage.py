"""Several periods: two exactly, five to a proved gap, and five to the optimum beside a MIP."""

import os
import time
from pathlib import Path

import numpy as np
from measuring import row, timed

import matroidal as mt
from support import networks

MIP_SECONDS = 30


def instance(shape, size, periods, k):
    edges, costs, add_cost = networks.periods(shape, size, periods, seed=1)
    matroid = mt.matroid("graphic", edges=edges)
    problem = mt.problem("multistage", matroid=matroid, costs=costs, add_cost=add_cost, k=k)
    return problem, (edges, costs, add_cost, k)


def in_yardsticks(shape, periods, k, gap):
    problem, data = instance(shape, 100_000, periods, k)
    start = time.process_time()
    plan = mt.solve(problem, gap=gap)
    seconds = time.process_time() - start
    proved = networks.proved_gap(*data, plan.to_dict())
    assert proved <= (gap or 1e-12)
    yardsticks = seconds / networks.yardstick(data[0], data[1][0])
    reached = f"a proved gap of {proved:.4%}" if gap else plan.status
    work = f"{periods} periods of `{shape}`, 100,000 links, k = {k}"
    row(work, f"{reached} in {yardsticks:.0f} yardsticks ({seconds:.1f} s)")


def beside_mip(shape, k):
    problem, _ = instance(shape, 1000, 5, k)
    plan, seconds = timed(lambda: mt.solve(problem, prove=True))
    assert plan.status == "optimal" and mt.verify(problem, plan) == "proved"
    mip, mip_seconds = timed(lambda: mt.solve(problem, "mip", time_limit=MIP_SECONDS))
    assert mip.objective is None or mip.objective >= plan.objective
    if mip.status == "optimal":
        assert mip.objective == plan.objective
        peer = f"takes {mip_seconds:.0f} s"
    elif mip.objective is None:
        peer = f"has no plan after {MIP_SECONDS} s"
    else:
        peer = f"is {mip.objective / plan.objective - 1:.1%} above it after {MIP_SECONDS} s"
    work = f"5 periods of `{shape}`, 1,000 links, k = {k}"
    row(work, f"optimum proved in {seconds:.2f} s; the flow MIP with cuts {peer}")


def on_roads(path, k):
    """Over four periods, each link's cost moves from its length to its time of travel."""
    table = mt.read(path)
    first, last = (np.array(table.numbers(name).numbers()) for name in ("length", "free_flow_time"))
    costs = [np.round(first + (last - first) * period / 3, 4) for period in range(4)]
    matroid = mt.matroid("graphic", edges=table)
    problem = mt.problem("multistage", matroid=matroid, costs=costs, add_cost=0.05, k=k)
    plan, seconds = timed(lambda: mt.solve(problem, gap=1e-4))
    assert mt.verify(problem, plan) == "proved"
    work = f"4 periods on {path.name.split('_')[0]}, {len(table):,} links, k = {k}"
    row(work, f"a proved gap of {plan.gap:.4%} in {seconds:.1f} s")


def with_a_budget(size):
    """The budget lies 30% of the way from the first period's tree to the lightest one."""
    problem, (_, costs, *_) = instance("sites", size, 4, None)
    weight = np.random.default_rng(1).integers(50, 150, costs.shape[1])
    own, least = (weight[problem.matroid.minimize_at(each)].sum() for each in (costs[0], weight))
    problem = problem.replace(limits=[{"weight": weight, "at_most": int(0.7 * own + 0.3 * least)}])
    plan, seconds = timed(lambda: mt.solve(problem, gap=1e-3))
    mt.verify(problem, plan)
    work = f"4 periods of `sites`, {size:,} links, a budget in each, `--gap 0.1%`"
    row(work, f"a gap of {plan.gap:.3%} in {seconds:.1f} s")


if __name__ == "__main__":
    for warm_up in 2, 3:
        mt.solve(instance("random", 6000, warm_up, 10)[0], gap=0.01)
    for periods, gap in (2, None), (5, 1e-4):
        for shape in "sites", "random":
            for k in None, 100:
                in_yardsticks(shape, periods, k, gap)
    for shape in "sites", "random":
        for k in None, 10:
            beside_mip(shape, k)
    for size in 1000, 100_000:
        with_a_budget(size)
    if data := os.environ.get("MATROIDAL_DATA"):
        for city in "Sydney", "ChicagoRegional":
            on_roads(Path(data, "tntp", f"{city}_net.tntp.gz"), 50)

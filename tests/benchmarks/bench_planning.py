"""`incremental` and `build-order`, on seeded networks and on a city.

The city is Sydney, from tntp/ in the folder MATROIDAL_DATA.
"""

import os
from pathlib import Path

import numpy as np
from measuring import row, timed

import matroidal as mt
from support.networks import min_forest, network, yardstick


def proved(problem, plan):
    verdict, seconds = timed(lambda: mt.verify(problem, plan))
    assert plan.status == "optimal"
    assert verdict == mt.Verdict.PROVED
    return seconds


def schedules(title, graph, cost, standing, unit=None):
    """From the fields to the solution, so that reading the costs and the base counts too."""
    fields = {
        "incremental": {"base": standing, "k": len(standing) // 10},
        "build-order": {"existing": standing},
    }
    for name, own in fields.items():

        def work(name=name, own=own):
            problem = mt.problem(name, matroid=graph, cost=cost, **own)
            return problem, mt.solve(problem)

        (problem, plan), seconds = timed(work, repeats=2)
        relative = f" ({seconds / unit:.1f} yardsticks)" if unit else ""
        measured = f"{seconds:.2f} s{relative}; verify {proved(problem, plan):.2f} s"
        row(f"`{name}`, {title}", measured)


def main():
    for shape, size in ("random", 10**6), ("grid", 10**6), ("ties", 10**6):
        edges, old, cost = network(shape, size, seed=1)
        graph, standing = mt.matroid("graphic", edges=edges), min_forest(edges, old)
        schedules(f"`{shape}`, {size:,} edges", graph, cost, standing, yardstick(edges, cost))
    edges, old, cost = network("random", 10**5, seed=1)
    long = np.where(old % 50 == 0, 1e30, cost / 7)
    title = "100,000 edges, 17-digit decimals and 1e30"
    schedules(title, mt.matroid("graphic", edges=edges), long, min_forest(edges, old))

    if "MATROIDAL_DATA" in os.environ:
        folder = Path(os.environ["MATROIDAL_DATA"], "tntp")
        source = {"file": folder / "Sydney_net.tntp.gz", "nodes": folder / "Sydney_node.tntp"}
        city = mt.matroid("graphic", edges=source)
        standing = mt.solve(mt.problem("min-base", matroid=city, cost="length")).base
        schedules("Sydney, 75,379 links", city, "free_flow_time", standing)


if __name__ == "__main__":
    main()

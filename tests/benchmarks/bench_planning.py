"""`incremental`, `build-order` and `failure-recovery`, on seeded networks and on a city.

The city is Sydney, from tntp/ in the folder MATROIDAL_DATA. Its failures are synthetic.
"""

import os
from pathlib import Path

import numpy as np
from measuring import row, timed

import matroidal as mt
from support.networks import min_forest, network, yardstick

TIME_LIMIT = 30


def proved(problem, plan):
    verdict, seconds = timed(lambda: mt.verify(problem, plan))
    assert plan.status == "optimal"
    assert verdict == mt.Verdict.PROVED
    return seconds


def schedules(title, graph, cost, standing, unit=None, target=""):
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
        row(f"`{name}`, {title}", measured, target)


def survivable(graph, fails, random):
    """The failures, less a random few without which the network would fall apart."""
    fails[graph.minimize_at(fails * len(fails) + random.permutation(len(fails)))] = False
    return np.flatnonzero(fails)


def scattered(size, count, share, seed):
    graph = mt.matroid("graphic", edges=network("random", size, seed)[0])
    random = np.random.default_rng(seed)
    failures = [survivable(graph, random.random(size) < share, random) for _ in range(count)]
    return mt.problem("failure-recovery", matroid=graph, failures=failures)


def regional(graph, count, share):
    """Each scenario takes half of the links nearest to some place."""
    random, city = np.random.default_rng(1), graph.as_network()
    places, failures = city.coordinates[city.ends[:, 0]], []
    for centre in random.choice(places, count):
        distance = np.linalg.norm(places - centre, axis=1)
        fails = (distance <= np.quantile(distance, share)) & (random.random(len(places)) < 0.5)
        failures.append(survivable(graph, fails, random))
    return mt.problem("failure-recovery", matroid=graph, failures=failures)


def failures(title, problems, target=""):
    times, checks, optimal = [], [], 0
    for problem in problems:
        plan, seconds = timed(lambda problem=problem: mt.solve(problem, time_limit=TIME_LIMIT))
        checks.append(timed(lambda problem=problem, plan=plan: mt.verify(problem, plan))[1])
        assert plan.objective is not None
        times.append(seconds)
        optimal += plan.status == "optimal"
    measured = f"{optimal} of {len(times)} optimal; median {np.median(times):.2f} s"
    measured += f", most {max(times):.2f} s; verify {max(checks):.2f} s"
    row(f"`failure-recovery`, {title}", measured, target)


def main():
    for shape, size in ("random", 10**6), ("grid", 10**6), ("ties", 10**6):
        edges, old, cost = network(shape, size, seed=1)
        graph, standing = mt.matroid("graphic", edges=edges), min_forest(edges, old)
        target = "30 yardsticks" if shape == "random" else ""
        schedules(
            f"`{shape}`, {size:,} edges", graph, cost, standing, yardstick(edges, cost), target
        )
    edges, old, cost = network("random", 10**5, seed=1)
    long = np.where(old % 50 == 0, 1e30, cost / 7)
    title = "100,000 edges, 17-digit decimals and 1e30"
    schedules(title, mt.matroid("graphic", edges=edges), long, min_forest(edges, old))

    for share in 0.1, 0.3:
        problems = [scattered(1000, 20, share, seed) for seed in range(10)]
        failures(f"1,000 edges, 20 scenarios of {share:.0%}", problems, "proved optimal")
    odds = np.random.default_rng(1).integers(1, 100, 20) / 1000
    problems = [scattered(1000, 20, 0.1, seed) for seed in range(5)]
    capped = [each.replace(probabilities=odds, k=mt.solve(each).objective + 1) for each in problems]
    failures("1,000 edges, 20 scenarios of 10%, probabilities and a tight k", capped)
    failures("1,000 edges, 100 scenarios of 10%", [scattered(1000, 100, 0.1, seed=1)])

    if "MATROIDAL_DATA" in os.environ:
        folder = Path(os.environ["MATROIDAL_DATA"], "tntp")
        source = {"file": folder / "Sydney_net.tntp.gz", "nodes": folder / "Sydney_node.tntp"}
        city = mt.matroid("graphic", edges=source)
        standing = mt.solve(mt.problem("min-base", matroid=city, cost="length")).base
        schedules("Sydney, 75,379 links", city, "free_flow_time", standing)
        failures("Sydney, 100 regions of 5%", [regional(city, 100, 0.05)])


if __name__ == "__main__":
    main()

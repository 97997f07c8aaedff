"""`robust` and `worst-case`, on seeded networks and on Chicago, from tntp/ in MATROIDAL_DATA."""

import os
from pathlib import Path

import numpy as np
from measuring import row, timed

import matroidal as mt
from support.networks import network

BUDGETED = "volume", "fractional", "cardinality"


def seeded(kind, size, seed=1):
    """Deviations up to the nominal cost, k = rank/10, and a budget of 1% of the rank, at least 3.

    The budget of `volume` is so many mean deviations. The five scenarios are independent.
    """
    edges, first_cost, nominal = network("random", size, seed)
    rng, matroid = np.random.default_rng([seed, 1]), mt.matroid("graphic", edges=edges)
    deviation, count = rng.integers(nominal + 1), max(3, round(matroid.full_rank / 100))
    given = {"nominal": nominal, "deviation": deviation}
    if kind == "scenarios":
        given = {"costs": rng.integers(1, 10**6 + 1, size=(5, size))}
    elif kind != "interval":
        given["budget"] = int(count * deviation.mean()) if kind == "volume" else count
    fields = {"first_cost": first_cost, "uncertainty": {"type": kind, **given}}
    return mt.problem("robust", matroid=matroid, k=matroid.full_rank // 10, **fields)


def chicago(folder, name, **given):
    """Length now; later the free-flow time, which may rise to the congested cost."""
    net, flow = (
        next(Path(folder, "tntp").glob(f"{name}_{part}.tntp*")) for part in ("net", "flow")
    )
    edges = {"file": net, "join": [flow], "merge_directions": True, "merge_by": "max"}
    given |= {"nominal": "free_flow_time", "upper": "Cost"}
    matroid = mt.matroid("graphic", edges=edges)
    return mt.problem("robust", matroid=matroid, first_cost="length", uncertainty=given, k=20)


def solved(problem, time_limit=None):
    solution, seconds = timed(lambda: mt.solve(problem, time_limit=time_limit))
    mt.verify(problem, solution)
    return solution, seconds


def measure(work, problem, time_limit=None, target=""):
    solution, seconds = solved(problem, time_limit)
    gap = mt.Progress("", objective=solution.objective, bound=solution.bound).gap
    reached = "optimal" if solution.status == "optimal" else f"a proved gap of {gap:.2%}"
    row(work, f"{reached} in {seconds:.1f} s", target)
    return solution


def main():
    for kind in "interval", *BUDGETED, "scenarios":
        results = [solved(seeded(kind, 100, seed)) for seed in range(1, 6)]
        assert all(solution.status == "optimal" for solution, _ in results)
        times = sorted(seconds for _, seconds in results)
        measured = f"optimal; median {times[2]:.2f} s, longest {times[-1]:.2f} s"
        row(f"`robust`, `{kind}`, 100 edges, five seeds", measured, "optimal")

    solved(seeded("interval", 10_000))  # Loads the compiled solvers.
    measure("`robust`, `interval`, 100,000 edges", seeded("interval", 100_000))
    for kind in BUDGETED:
        measure(f"`robust`, `{kind}`, 10,000 edges", seeded(kind, 10_000), 30, "under 1% in 30 s")
    measure("`robust`, `scenarios`, 10,000 edges", seeded("scenarios", 10_000), 10)
    measure(
        "`robust`, `cardinality`, 10,000 edges, k = 0", seeded("cardinality", 10_000).replace(k=0)
    )
    for kind in BUDGETED:
        robust = seeded(kind, 1000)
        problem = robust.worst_case_of(robust.matroid.minimize_at(robust.first_cost.units))
        measure(f"`worst-case`, `{kind}`, 1,000 edges", problem, 10)

    if folder := os.environ.get("MATROIDAL_DATA"):
        measure(
            "`robust`, `interval`, ChicagoRegional",
            chicago(folder, "ChicagoRegional", type="interval"),
        )
        for kind, budget in ("volume", 30), ("fractional", 10), ("cardinality", 10):
            problem = chicago(folder, "ChicagoSketch", type=kind, budget=budget)
            measure(f"`robust`, `{kind}` with budget {budget}, ChicagoSketch", problem, 10)


if __name__ == "__main__":
    main()

"""`robust` and `worst-case`: on synthetic networks, on Chicago, and on the field's instances.

Chicago is read from tntp/ in MATROIDAL_DATA, and the field's instances from MATROIDAL_PUBLISHED.
"""

import csv
import gzip
import os
from pathlib import Path

import numpy as np
from measuring import row, timed
from scipy.optimize import Bounds, LinearConstraint, milp

import matroidal as mt
from support.networks import network

BUDGETED = "volume", "fractional", "cardinality"
SECONDS = 30
MIP_SECONDS = 10
# The searches that do not end stop at these gaps, which keeps the script short.
GAPS = {"volume": None, "fractional": "0.05%", "cardinality": "0.15%"}
HARDEST_SELECTION_GAP = "2%"
SELECTION_OPTIMA = {"U": 1403, "1": 844.2}
INTERDICTION_OPTIMA = {(20, 3): 11728, (20, 6): 17205, (20, 10): 22648, (50, 5): 15280}


def seeded(kind, size, seed=1):
    """Deviations up to the nominal cost, k = rank/10, and a budget of 1% of the rank, at least 3.

    The budget of `volume` is so many mean deviations. The five scenarios are independent.
    """
    edges, first_cost, nominal = network("random", size, seed)
    rng = np.random.default_rng([seed, 1])
    matroid = mt.matroid("graphic", edges=edges)
    deviation = rng.integers(nominal + 1)
    count = max(3, round(matroid.full_rank / 100))
    given = {"nominal": nominal, "deviation": deviation}
    if kind == "scenarios":
        given = {"costs": rng.integers(1, 10**6 + 1, size=(5, size))}
    elif kind != "interval":
        given["budget"] = int(count * deviation.mean()) if kind == "volume" else count
    fields = {"first_cost": first_cost, "uncertainty": {"type": kind, **given}}
    return mt.problem("robust", matroid=matroid, k=matroid.full_rank // 10, **fields)


def large_deviations(seed):
    """80 edges that cost 1 to 100 now and 1 to 10 later; six can rise to about 100, and k = 4."""
    rng = np.random.default_rng(seed)
    matroid = mt.matroid("graphic", edges=network("random", 80, seed)[0])
    nominal = rng.integers(1, 11, 80)
    first_cost = rng.integers(1, 101, 80)
    deviation = rng.integers(100 - nominal, 101)
    later = mt.uncertainty("cardinality", nominal=nominal, deviation=deviation, budget=6)
    return mt.problem("robust", matroid=matroid, first_cost=first_cost, uncertainty=later, k=4)


def chicago(folder, name, **given):
    """Length now; later the free-flow time, which may rise to the congested cost."""
    net, flow = (
        next(Path(folder, "tntp").glob(f"{name}_{part}.tntp*")) for part in ("net", "flow")
    )
    edges = {"file": net, "join": [flow], "merge_directions": True, "merge_by": "max"}
    given |= {"nominal": "free_flow_time", "upper": "Cost"}
    matroid = mt.matroid("graphic", edges=edges)
    return mt.problem("robust", matroid=matroid, first_cost="length", uncertainty=given, k=20)


def solved(problem, time_limit=None, gap=None):
    solution, seconds = timed(lambda: mt.solve(problem, time_limit=time_limit, gap=gap, prove=True))
    assert mt.verify(problem, solution) == "proved"
    return solution, seconds


def outcome(gap, seconds):
    return f"{f'a gap of {gap:.2%}' if gap else 'optimal'} in {seconds:.1f} s"


def measure(work, problem, time_limit=SECONDS, optimum=None, gap=None):
    solution, seconds = solved(problem, time_limit, gap)
    if optimum is not None:
        low, high = sorted([solution.bound, solution.objective])
        assert low <= mt.exact(optimum) <= high
    row(work, outcome(solution.gap, seconds))


def measure_several(work, problems, optima=None):
    solutions, times = zip(*map(solved, problems), strict=True)
    assert optima in (None, [solution.objective for solution in solutions])
    row(work, f"optimal; median {np.median(times):.2f} s, longest {max(times):.2f} s")


def synthetic():
    for kind in *BUDGETED, "scenarios":
        problems = [seeded(kind, 100, seed) for seed in range(1, 4)]
        measure_several(f"`robust`, `{kind}`, 100 edges, three seeds", problems)
    work = "`robust`, `cardinality` with large deviations, 80 edges, three seeds"
    measure_several(work, map(large_deviations, range(1, 4)))

    solved(seeded("interval", 10_000))  # Loads the compiled solvers.
    measure("`robust`, `interval`, 100,000 edges", seeded("interval", 100_000))
    for kind in BUDGETED:
        measure(f"`robust`, `{kind}`, 10,000 edges", seeded(kind, 10_000), gap=GAPS[kind])
    measure("`robust`, `scenarios`, 10,000 edges", seeded("scenarios", 10_000), 5)
    static = seeded("cardinality", 10_000).replace(k=0)
    measure("`robust`, `cardinality`, 10,000 edges, k = 0", static)
    for kind in BUDGETED[1:]:
        robust = seeded(kind, 1000)
        problem = robust.worst_case_of(robust.matroid.minimize_at(robust.first_cost.units))
        measure(f"`worst-case`, `{kind}`, 1,000 edges", problem, 10)


def cities(folder):
    regional = chicago(folder, "ChicagoRegional", type="interval")
    measure("`robust`, `interval`, ChicagoRegional", regional)
    for kind, budget in ("volume", 30), ("fractional", 10), ("cardinality", 10):
        problem = chicago(folder, "ChicagoSketch", type=kind, budget=budget)
        measure(f"`robust`, `{kind}` with budget {budget}, ChicagoSketch", problem, 5)


def two_scenarios(folder):
    """Min-max spanning trees, whose optima lie on the published Pareto fronts."""
    problems = []
    optima = []
    for line in csv.DictReader((folder / "optima.csv").read_text().splitlines()):
        if line["file"].startswith("100_"):
            words = gzip.decompress((folder / f"{line['file']}.gz").read_bytes()).split()
            table = np.array(words[1 : 1 + 4 * 4950], dtype=np.int64).reshape(-1, 4)
            matroid = mt.matroid("graphic", edges=table[:, :2])
            later = mt.uncertainty("scenarios", costs=table[:, 2:].T)
            fields = {"matroid": matroid, "first_cost": [0] * 4950, "uncertainty": later}
            problems.append(mt.problem("robust", k=0, **fields))
            optima.append(int(line["minmax"]))
    work = "`robust`, two scenarios, k = 0, three complete graphs of 100 vertices"
    measure_several(work, problems, optima)


def selection(folder):
    matroid = mt.matroid("uniform", size=100, rank=25)
    for family in "U12":
        table = np.loadtxt(folder / f"family-{family}.csv", np.int64, delimiter=",", skiprows=1)
        first_cost, nominal, deviation = table.T
        for kind, budget in ("volume", 400), ("cardinality", 10):
            later = mt.uncertainty(kind, nominal=nominal, deviation=deviation, budget=budget)
            fields = {"matroid": matroid, "first_cost": first_cost, "uncertainty": later}
            problem = mt.problem("robust", k=5, **fields)
            work = f"`robust`, `{kind}`, 25 of 100 items, family {family}"
            if kind == "cardinality":
                measure(work, problem, gap=HARDEST_SELECTION_GAP if family == "2" else None)
            else:
                measure(work, problem, optimum=SELECTION_OPTIMA.get(family))
                result, seconds = timed(lambda problem=problem: compact_mip(problem))
                gap = 0 if result.success else result.mip_gap
                row("the same as a compact MIP in HiGHS", outcome(gap, seconds))


def compact_mip(problem):
    """Selection under `volume`: a fractional Y, and the dual of the adversary's LP."""
    size = problem.size
    rank = problem.matroid.full_rank
    later = problem.uncertainty
    variables = np.eye(4 * size + 1)
    x, y, swapped, uncovered = variables[:-1].reshape(4, size, -1)
    price = variables[-1]
    cost = problem.first_cost.units @ x + later.nominal.units @ y
    cost += float(later.budget) * price + later.deviation.units @ uncovered
    rows = [
        LinearConstraint([x.sum(0), y.sum(0)], rank, rank),
        LinearConstraint(swapped + x - y, 0),
        LinearConstraint(swapped.sum(0), ub=problem.k),
        LinearConstraint(uncovered + price - y, 0),
    ]
    options = {"time_limit": MIP_SECONDS, "mip_rel_gap": 0}
    return milp(cost, constraints=rows, integrality=x.sum(0), bounds=Bounds(0, 1), options=options)


def interdiction(folder):
    for (size, budget), optimum in INTERDICTION_OPTIMA.items():
        table = np.loadtxt(folder / f"complete-{size}.csv", np.int64, delimiter=",", skiprows=1)
        later = mt.uncertainty("cardinality", nominal=table[:, 2], deviation=10_000, budget=budget)
        matroid = mt.matroid("graphic", edges=table[:, :2])
        work = f"`worst-case`, {budget} failures in a complete graph of {size} vertices"
        measure(work, mt.problem("worst-case", matroid=matroid, uncertainty=later), optimum=optimum)


def main():
    synthetic()
    if folder := os.environ.get("MATROIDAL_DATA"):
        cities(folder)
    if folder := os.environ.get("MATROIDAL_PUBLISHED"):
        two_scenarios(Path(folder, "bi-objective-trees"))
        selection(Path(folder, "recoverable-selection"))
        interdiction(Path(folder, "interdiction"))


if __name__ == "__main__":
    main()

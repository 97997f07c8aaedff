"""`recoverable` on linear matroids and gammoids, and `polymatroid-pair`. All data is synthetic."""

from fractions import Fraction

import numpy as np
from measuring import row, timed

import matroidal as mt
from matroidal_polymatroids import Submodular

rng = np.random.default_rng(0)


def measure(work, build, solver=None, verdict="proved"):
    """Time building and solving a problem, and verify the answer."""
    solution, seconds = timed(lambda: mt.solve(build(), solver))
    assert solution.status == "optimal"
    assert mt.verify(solution.problem, solution) == verdict
    row(work, f"{seconds:.2f} s")
    return solution.objective


def recoverable(work, size, k, **matroid):
    first, second = rng.integers(0, 1000, (2, size))
    document = {"matroid": matroid, "first_cost": first, "second_cost": second, "k": k}
    measure(f"`recoverable`, {work}", lambda: mt.problem("recoverable", **document))


def linear(field, entries, height, width):
    matrix = rng.choice(np.array(entries, dtype=object), (height, width)).tolist()
    work = f"a dense {height} × {width:,} matrix over {field}"
    recoverable(work, width, height // 10, type="linear", matrix=matrix, field=field)


def capped(size):
    capacities = rng.integers(1, 21, size)
    return mt.polymatroid("capped", capacities=capacities, total=capacities.sum() // 2)


def coverage(size):
    covers = rng.integers(0, size, (size, 4))
    return mt.polymatroid("coverage", covers=covers, weights=rng.integers(1, 11, size))


def raising(work, polymatroids, costs):
    overlap = min(each.full_rank for each in polymatroids) * Fraction(9, 10)
    document = {"polymatroids": polymatroids, "costs": costs, "at_least": overlap}
    work = f"`polymatroid-pair` with `at_least`, {len(costs[0])} elements, {work}"
    return measure(work, lambda: mt.problem("polymatroid-pair", **document))


def lowering(size, solvers):
    polymatroids, cost = [coverage(size), coverage(size)], rng.integers(0, 1000, size)
    costs = [cost, cost + rng.integers(0, 300, size)]
    free = mt.problem("polymatroid-pair", polymatroids=polymatroids, costs=costs, at_least=0)
    cheapest = mt.solve(free)
    problem = free.replace(
        at_least=None, at_most=sum(map(min, cheapest.first, cheapest.second)) // 2
    )
    work = f"`polymatroid-pair` with `at_most`, {size} elements, coverage"
    optima = {measure(f"{work}, `{s}`", lambda: problem, s, "valid") for s in solvers}
    assert len(optima) == 1


def main():
    linear("GF(2)", [0, 1], 200, 1000)
    linear("GF(7)", range(7), 200, 1000)
    linear("GF(4)", [0, 1, "a", "a+1"], 200, 1000)
    linear("QQ", range(-9, 10), 50, 200)
    graph = {"arcs": rng.integers(0, 1000, (4000, 2)), "sources": range(200)}
    work = "a gammoid of 1,000 vertices and 4,000 arcs"
    recoverable(work, 800, 20, type="gammoid", ground=range(200, 1000), **graph)

    typed, costs = [capped(100), coverage(100)], rng.integers(0, 1000, (2, 100))
    oracles = [Submodular(each.rank, each.ground) for each in typed]
    optimum = raising("capped and coverage", typed, costs)
    assert raising("the same as plain functions", oracles, costs) == optimum
    raising("capped and coverage", [capped(400), coverage(400)], rng.integers(0, 1000, (2, 400)))
    lowering(40, ["branch-and-cut", "mip"])
    lowering(200, ["mip"])


if __name__ == "__main__":
    main()

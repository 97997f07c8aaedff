"""`budgeted-base` on synthetic networks: a proved gap at 100,000 edges, and optima at 1,000."""

import numpy as np
from measuring import row, timed

import matroidal as mt
from support.networks import min_forest, network, yardstick

GAP = "0.01%"
PATIENCE = 20


def stated(shape, size, kinds, seed=1):
    """Each budget lies half way from what the cheapest tree uses to the least that any does."""
    edges, cost, other = network(shape, size, seed)
    rng = np.random.default_rng(seed)

    def budget(weight):
        ends = [weight[min_forest(edges, each)].sum() for each in (cost, weight)]
        return {"weight": weight, "at_most": int(sum(ends)) // 2}

    rank = len(min_forest(edges, cost))
    known = {
        "one budget": [budget(other)],
        "three budgets": [budget(rng.integers(1, 1000, len(cost))) for _ in range(3)],
        "degree 3": [{"degree": 3}],
        "degree 2": [{"degree": 2}],
        "50 quotas": [{"groups": rng.integers(50, size=len(cost)), "at_most": rank // 50 + 1}],
    }
    limits = [limit for kind in kinds for limit in known[kind]]
    graph = mt.matroid("graphic", edges=edges)
    problem = mt.problem("budgeted-base", matroid=graph, cost=cost, limits=limits)
    return problem, yardstick(edges, cost)


def outcome(solution, seconds):
    if solution.status in ("optimal", "infeasible"):
        return f"{solution.status} in {seconds:.2f} s"
    if solution.gap is None:
        return f"no plan in {seconds:.0f} s"
    return f"gap {100 * solution.gap:.2g}% in {seconds:.2f} s"


def to_a_gap(shape, *kinds):
    problem, unit = stated(shape, 100_000, kinds)
    solution, seconds = timed(lambda: mt.solve(problem, gap=GAP, time_limit=60))
    verdict, checking = timed(lambda: mt.verify(problem, solution))
    assert verdict == "proved"
    row(
        f"`budgeted-base`, {' and '.join(kinds)}, `{shape}`, 100,000 edges, `--gap {GAP}`",
        f"{outcome(solution, seconds)}, {seconds / unit:.0f} yardsticks; `verify` {checking:.2f} s",
    )


def to_the_optimum(shape, size, *kinds):
    problem, _ = stated(shape, size, kinds)
    results, optima = [], set()
    for solver in mt.solvers(problem):
        solution, seconds = timed(lambda s=solver: mt.solve(problem, s, time_limit=PATIENCE))
        mt.verify(problem, solution)
        results.append(f"`{solver}` {outcome(solution, seconds)}")
        optima |= {solution.objective} if solution.status == "optimal" else set()
    assert len(optima) <= 1
    row(f"`budgeted-base`, {' and '.join(kinds)}, `{shape}`, {size:,} edges", "; ".join(results))


if __name__ == "__main__":
    mt.solve(stated("sites", 6000, ["degree 3"])[0], gap="1%")  # Loads the compiled code.
    to_a_gap("opposed", "one budget")
    to_a_gap("sites", "degree 3")
    to_a_gap("random", "three budgets")
    to_a_gap("sites", "one budget", "degree 3")
    to_a_gap("random", "50 quotas")
    to_the_optimum("random", 10_000, "50 quotas")
    to_the_optimum("sites", 1000, "one budget")
    to_the_optimum("opposed", 1000, "one budget")
    to_the_optimum("sites", 1000, "degree 3")
    to_the_optimum("random", 300, "three budgets")
    to_the_optimum("sites", 300, "degree 2")

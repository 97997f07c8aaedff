"""The solver `primal-dual`."""

import numpy as np

import matroidal as mt
from matroidal_intersection._graph import ExchangeGraph
from matroidal_intersection._problem import Intersection, IntersectionSolution
from matroidal_intersection._search import ExchangeSearch


class PrimalDual(mt.Solver[Intersection]):
    """Shift weight between the two matroids along shortest exchange paths, until they agree.

    Source: Frank, "A weighted matroid intersection algorithm", for the weight splitting; Edmonds,
    "Submodular functions, matroids, and certain polyhedra", for the min-max theorem on sizes.
    Complexity: r paths for the rank r, each from searches that read O(m) circuits and cocircuits.
    """

    name = "primal-dual"
    problem = Intersection

    def solve(self, problem: Intersection, run: mt.Run) -> IntersectionSolution:
        graph, size = _start(problem, run), problem.size
        search = ExchangeSearch(graph, run)
        if size is None:
            try:
                run.report("starting", objective=0)
                search.take_gains()
            except mt.Stopped:
                return _solution(problem, graph)
        elif size > len(graph.y):
            return _infeasible(problem, graph, [])
        elif not (search.fill() if size == len(graph.y) else search.grow_to(size)):
            return _infeasible(problem, graph, search.obstacle())
        elif 0 < size < len(graph.y):
            search.prove()
        graph.require_minimum()
        return _solution(problem, graph)


def _start(problem: Intersection, run: mt.Run) -> ExchangeGraph:
    """All weight lies with Y, whose matroid has the smaller rank, so that the sources are few."""
    weight = problem.weight.units
    sides = [(matroid, matroid.minimize_at(-weight)) for matroid in problem.matroids]
    run.check()
    # Of equal ranks, a network goes first: its circuits are cheaper than its cocircuits.
    sides.sort(key=lambda side: (-len(side[1]), side[0].as_network() is None))
    (first, x), (second, y) = sides
    zero = np.zeros(len(weight), dtype=np.int64)
    return ExchangeGraph((first, second), (zero, zero), (x, y), reward=weight)


def _solution(problem: Intersection, graph: ExchangeGraph) -> IntersectionSolution:
    weight, alpha = problem.weight, mt.as_units(graph.alpha)
    chosen = sorted(graph.z)
    value = bound = weight.total(chosen)
    if problem.size is None:
        bound += sum(max(0, -graph.price(source)) for source in graph.y - graph.z)
    share = alpha if graph.matroids[0] is problem.matroids[0] else weight.units - alpha
    return IntersectionSolution(
        status="optimal" if value == bound else "feasible",
        objective=weight.scale.objective(value),
        bound=weight.scale.objective(bound),
        elements=problem.matroids[0].indexing.subset(chosen),
        certificate={"splitting": mt.Costs(share, weight.scale).numbers()},
    )


def _infeasible(
    problem: Intersection, graph: ExchangeGraph, obstacle: list[int]
) -> IntersectionSolution:
    indexing = problem.matroids[0].indexing
    is_in_order = graph.matroids[0] is problem.matroids[0]
    subset = indexing.subset(obstacle if is_in_order else indexing.complement(obstacle))
    return IntersectionSolution(status="infeasible", certificate={"subset": subset})

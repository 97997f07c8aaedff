"""The proof for a pair of bases that was found by other means, in exact arithmetic."""

from collections import deque
from collections.abc import Iterable

import numpy as np

import matroidal as mt
from matroidal_intersection import ExchangeGraph, ExchangeSearch
from matroidal_recoverable._problem.recoverable import Recoverable, RecoverableSolution
from matroidal_recoverable._solvers.normal_form import Bases


def graph_of(problem: Recoverable, bases: Bases) -> ExchangeGraph:
    """The exchange graph of a plan."""
    first, second = problem.costs
    return ExchangeGraph((problem.matroid, problem.matroid), (first.units, second.units), bases)


def solution_of(problem: Recoverable, graph: ExchangeGraph, multiplier: int) -> RecoverableSolution:
    """The solution for a plan whose α is a proof."""
    indexing = problem.matroid.indexing
    alpha = mt.as_units(graph.alpha)
    return RecoverableSolution.proved(indexing, problem.costs, graph.bases(), multiplier, alpha)


def certified(problem: Recoverable, bases: Bases, run: mt.Run) -> RecoverableSolution | None:
    """A feasible plan with its proof and no swap that gains nothing; None if it is not optimal."""
    graph = graph_of(problem, bases)
    multiplier = find_proof(graph, problem.least_overlap(len(bases[0])), run)
    if multiplier == 0:
        search = ExchangeSearch(graph, run)
        search.grow_while_free()
        search.prove()
    return None if multiplier is None else solution_of(problem, graph, multiplier)


def bounded(
    problem: Recoverable, bases: Bases, bound: int, multiplier: int = 0, alpha: Iterable[int] = ()
) -> RecoverableSolution:
    """A plan with a bound in units, which λ and α prove. By default both are 0."""
    costs = problem.costs
    indexing = problem.matroid.indexing
    units = mt.as_units(list(alpha) or np.zeros(len(indexing), dtype=np.int64))
    plan = RecoverableSolution.proved(indexing, costs, bases, multiplier, units)
    if bound == value_of(problem, bases):
        return plan
    return plan.replace(status="feasible", bound=costs[0].scale.objective(bound))


def value_of(problem: Recoverable, bases: Bases) -> int:
    """What a plan costs, in units."""
    return problem.costs[0].total(bases[0]) + problem.costs[1].total(bases[1])


def find_proof(graph: ExchangeGraph, least_overlap: int, run: mt.Run) -> int | None:
    """Raise a fresh graph's α to the least proof, and return its λ; None if there is no proof.

    The conditions are difference constraints. The least α ≥ 0 that leaves no negative arc gives
    the least λ, and then the sources are lifted to that.
    """
    if not _repair_arcs(graph, range(graph.size), run):
        return None
    multiplier = max(graph.alpha, default=0)
    if multiplier and len(graph.z) > least_overlap:
        return None
    sources = sorted(graph.y - graph.z)
    graph.raise_alpha((source, multiplier) for source in sources)
    holds = _repair_arcs(graph, sources, run) and max(graph.alpha, default=0) == multiplier
    return multiplier if holds else None


def _repair_arcs(graph: ExchangeGraph, tails: Iterable[int], run: mt.Run) -> bool:
    """Raise the head of every negative arc, as Bellman and Ford do. False at a sink or a cycle."""
    first, second = graph.first, graph.second
    queue = deque(tails)
    hops = [0] * graph.size
    queued = set(queue)
    while queue:
        run.check()
        queued.remove(tail := queue.popleft())
        red = () if tail in graph.x else graph.red.circuit(tail)
        blue = graph.blue.cocircuit(tail) if tail in graph.y else ()
        for cost, sign, heads in (first, 1, red), (second, -1, blue):
            level = sign * cost[tail]
            rises = [(head, rise) for head in heads if (rise := sign * cost[head] - level) > 0]
            graph.raise_alpha(rises)
            for head, _ in rises:
                hops[head] = hops[tail] + 1
                if hops[head] > graph.size or (head in graph.x and head not in graph.z):
                    return False
                if head not in queued:
                    queued.add(head)
                    queue.append(head)
    return True

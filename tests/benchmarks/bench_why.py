"""Sensitivity at a million links, and the next best trees beside networkx."""

import time
import tracemalloc
from itertools import islice, pairwise

import networkx as nx
from measuring import row, timed

import matroidal as mt
from support.networks import network, yardstick


def min_base(shape, size):
    edges, cost, _ = network(shape, size, seed=1)
    return (
        mt.problem("min-base", matroid=mt.matroid("graphic", edges=edges), cost=cost),
        edges,
        cost,
    )


def sensitivity(shape):
    problem, edges, cost = min_base(shape, 1_000_000)
    plan = mt.solve(problem)
    start = time.process_time()
    found = mt.sensitivity(problem, plan)
    ranges, replacements = found.ranges[0], found.replacements
    seconds = time.process_time() - start
    element = next(e for e in plan.base if replacements[e] is not None)
    assert mt.explain(problem, plan, element).objective - plan.objective == (
        ranges[element][1] - cost[element]
    )
    work = f"`sensitivity` of `min-base`, `{shape}`, 1,000,000 links"
    row(work, f"{seconds / yardstick(edges, cost):.1f} yardsticks ({seconds:.2f} s)")


def room_in_two_stages(shape):
    edges, first, second = network(shape, 100_000, seed=1)
    matroid = mt.matroid("graphic", edges=edges)
    problem = mt.problem(
        "recoverable", matroid=matroid, first_cost=first, second_cost=second, k=100
    )
    plan = mt.solve(problem)
    found, seconds = timed(lambda: mt.sensitivity(problem, plan))
    share = min((vector.room > 0).mean() for vector in found.vectors)
    work = f"`sensitivity` of `recoverable`, `{shape}`, 100,000 links, k = 100"
    row(work, f"{seconds:.2f} s; {share:.1%} of the costs have room on both sides")


def beside_networkx():
    problem, edges, cost = min_base("grid", 400)
    graph = nx.Graph()
    graph.add_weighted_edges_from(zip(*edges.T.tolist(), cost.tolist(), strict=True))
    ours, seconds = timed(
        lambda: [(p.objective, p.base) for p in islice(mt.ranked(problem), 30)], 3
    )
    theirs, peer = timed(lambda: list(islice(nx.SpanningTreeIterator(graph), 30)))
    assert [objective for objective, _ in ours] == [tree.size("weight") for tree in theirs]
    work = f"the 30 best trees of a grid of {len(edges)} links"
    row(work, f"{seconds * 1000:.0f} ms, {peer / seconds:,.0f} times faster than networkx")


def many_trees(shape):
    problem, *_ = min_base(shape, 100_000)
    plans, seconds = timed(lambda: list(islice(mt.ranked(problem), 10_000)))
    assert all(a.objective <= b.objective for a, b in pairwise(plans))
    mt.verify(problem, plans[-1])
    tracemalloc.start()
    plans = list(islice(mt.ranked(problem), 10_000))
    megabytes = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    work = f"the 10,000 best trees of `{shape}`, 100,000 links"
    row(work, f"{seconds:.1f} s, and {megabytes:.0f} MB to hold them all")


if __name__ == "__main__":
    beside_networkx()
    next(mt.ranked(min_base("random", 50_000)[0]))
    for shape in "random", "sites":
        sensitivity(shape)
        room_in_two_stages(shape)
    for shape in "random", "ties":
        many_trees(shape)

"""Dispersion: each solver at the size that it is meant for, with `verify` on every answer."""

import os
from pathlib import Path

import networkx as nx
import numpy as np
from measuring import row, timed

import matroidal as mt
from support.networks import network


def measure(work, solver, time_limit=None, **fields):
    def solve():
        problem = mt.problem("dispersion", **fields)
        return problem, mt.solve(problem, solver, time_limit=time_limit)

    (problem, plan), seconds = timed(solve)
    verdict, checking = timed(lambda: mt.verify(problem, plan))
    assert time_limit or solver == "greedy" or plan.status == "optimal"
    assert solver not in ("closed-form", "tree", "matching") or verdict == "proved"
    bound = "" if plan.status == "optimal" else f" of at most {plan.bound:,}"
    figures = f"{seconds:.2f} s, verify {checking:.2f} s; {plan.objective:,} points{bound}"
    row(f"dispersion `{solver}`, {work}", figures)


def main():
    rng = np.random.default_rng(1)
    mt.verify(warm := mt.problem("dispersion", edges=[[0, 1]], delta=2), mt.solve(warm))
    for shape in "random", "grid":
        edges = network(shape, 10_000, seed=1)[0]
        measure(f"{shape}, 10,000 edges, δ = 2", "matching", edges=edges, delta=2)
    sparse = rng.integers(8_000, size=(10_000, 2))
    measure("sparse, 10,000 edges, δ = 2/3", "matching", edges=sparse, delta="2/3")
    lengths, work = rng.integers(1, 21, 10_000), "sparse, 10,000 edges of lengths to 20, δ = 2"
    measure(work, "matching", edges=sparse, lengths=lengths, delta=2)
    edges = network("random", 100_000, seed=1)[0]
    measure("random, 100,000 edges, δ = 2", "matching", edges=edges, delta=2)
    measure("random, 100,000 edges, δ = 1/5", "closed-form", edges=edges, delta="1/5")

    child = np.arange(1, 100_001)
    tree = np.column_stack([rng.integers(child), child])
    measure("100,000 edges, δ = 7/3", "tree", edges=tree, delta="7/3")
    strip = nx.grid_2d_graph(3, 400)
    measure("3 × 400 grid, δ = 5/2", "treewidth", graph=strip, delta="5/2")
    measure("8 × 8 grid, δ = 3", "mip", graph=nx.grid_2d_graph(8, 8), delta=3)
    measure("4 × 4 grid, δ = 1.501", "mip", graph=nx.grid_2d_graph(4, 4), delta="1.501")
    measure("30 × 30 grid, δ = 3, 10 s allowed", "mip", 10, graph=nx.grid_2d_graph(30, 30), delta=3)

    if folder := os.environ.get("MATROIDAL_DATA"):
        sydney = Path(folder, "tntp", "Sydney_net.tntp.gz")
        measure("Sydney's roads, read from file, δ = 2", "matching", edges=sydney, delta=2)
        kdl = Path(folder, "topology-zoo", "Kdl.graphml")
        measure("Kentucky Datalink, δ = 3", "mip", edges=kdl, delta=3)
        rome = Path(folder, "dimacs", "rome99.gr")
        measure("Rome's roads, δ = 500 m", "greedy", edges=rome, lengths="weight", delta=500)


if __name__ == "__main__":
    main()

"""Each polynomial method of `interaction` at a size of its own, and published maximum cuts.

With `--with-mip`, `mip` gets a minute on each problem too. A word keeps the rows that hold it.
"""

import argparse
import os
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from measuring import row, timed

import matroidal as mt
from support.networks import network

MINUTE = 60


def signed(seed, *shape, spread=1000):
    return np.random.default_rng(seed).integers(-spread, spread + 1, shape)


def graph(size, seed=1):
    return mt.matroid("graphic", edges=network("random", size, seed)[0])


def subsets(size):
    return mt.family("subsets", size=size)


def diagonal(first, second, sign=np.positive):
    c, d, a = signed(0, 3, len(first.indexing))
    return {"families": [first, second], "costs": [c, d], "diagonal": 3 * sign(a)}


def uniforms(size):
    return diagonal(*(mt.matroid("uniform", size=size, rank=size * n // 5) for n in (2, 3)))


def partitions(size, block):
    orders = (np.random.default_rng(seed).permutation(size) for seed in (1, 2))
    blocks = (order.reshape(-1, block).tolist() for order in orders)
    return diagonal(
        *(mt.matroid("partition", blocks=b, capacities=[block * 2 // 5] * len(b)) for b in blocks)
    )


def two_trees(size, costs):
    # At two edges a vertex the trees only just fit beside each other, which is the hard case.
    trees = mt.matroid("graphic", edges=network("grid", size, 1)[0])
    fields = diagonal(trees, trees, np.abs if costs else np.positive)
    return fields if costs else fields | {"costs": None}


def chicago():
    if "MATROIDAL_DATA" not in os.environ:
        return None
    table = mt.read(Path(os.environ["MATROIDAL_DATA"], "tntp", "ChicagoRegional_net.tntp.gz"))
    paths = mt.family("paths", edges=table, source=1, target=1700, directed=True)
    return {"families": [paths, paths], "costs": ["length"] * 2, "diagonal": "free_flow_time"}


def across_a_grid(size):
    edges, cost, penalty = network("grid", size, 1)
    paths = mt.family("paths", edges=edges, source=0, target=int(edges.max()))
    return {"families": [paths, paths], "costs": [cost % 100] * 2, "diagonal": penalty % 100}


def low_rank(first, second, rank, sign=np.positive):
    size = len(first.indexing)
    factors = sign(signed(1, rank, 2, size, spread=20))
    return {"families": [first, second], "costs": sign(signed(2, 2, size)), "factors": factors}


def written_out(fields):
    a, b = fields.pop("factors").transpose(1, 0, 2)
    return fields | {"matrix": a.T @ b}


def assignments(n):
    family = mt.family("matchings", graph=nx.complete_bipartite_graph(n, n))
    a, b, c, d = signed(3, 4, n, n * n, spread=50)
    rows, columns = np.divmod(np.arange(n * n), n)
    return {"families": [family] * 2, "matrix": a[rows] + b[columns] + (c[rows] + d[columns]).T}


ROWS = [
    ("diagonal-free", "1,000,000 edges", lambda: diagonal(graph(10**6), subsets(10**6))),
    ("diagonal-uniform", "2,000 elements", lambda: uniforms(2000)),
    ("diagonal-uniform", "200,000 elements", lambda: uniforms(200_000)),
    ("diagonal-uniform", "2,000 elements in blocks of 10", lambda: partitions(2000, 10)),
    ("diagonal-uniform", "2,000 elements in blocks of 200", lambda: partitions(2000, 200)),
    ("diagonal-matroids", "a grid of 4,900 edges", lambda: two_trees(5000, costs=False)),
    (
        "diagonal-matroids",
        "two random graphs of 5,000 edges",
        lambda: diagonal(graph(5000), graph(5000, 2)) | {"costs": None},
    ),
    ("diagonal-one-sign", "a grid of 4,900 edges", lambda: two_trees(5000, costs=True)),
    ("diagonal-paths", "ChicagoRegional", chicago),
    ("diagonal-paths", "a grid of 200,000 edges", lambda: across_a_grid(200_000)),
    (
        "low-rank-free",
        "a plain matrix of rank 2, 200 elements a side",
        lambda: written_out(low_rank(subsets(200), graph(200), 2)),
    ),
    (
        "parametric",
        "rank 1, two graphs of 1,000 edges",
        lambda: low_rank(graph(1000), graph(1000, 2), 1),
    ),
    (
        "parametric",
        "rank 2, two graphs of 100 edges",
        lambda: low_rank(graph(100), graph(100, 2), 2),
    ),
    (
        "fptas",
        "ε = 0.1, rank 3, two graphs of 1,000 edges",
        lambda: low_rank(graph(1000), graph(1000, 2), 3, np.abs),
    ),
    ("linearized", "two assignments of 30 × 30", lambda: assignments(30)),
]


def check(problem, solution):
    """By the certificate, or else by a second method, which must find nothing better."""
    assert solution.status == ("feasible" if solution.solver == "fptas" else "optimal")
    if mt.verify(problem, solution) != "proved":
        assert solution.bound <= mt.solve(problem, "alternating", starts=4).objective


def by_mip(problem, solution):
    rival, seconds = timed(partial(mt.solve, problem, "mip", time_limit=MINUTE))
    if rival.status != "unknown":
        assert rival.bound <= solution.objective and solution.bound <= rival.objective
    return f"`{rival.status}` after {seconds:.0f} s"


def maximum_cuts(word):
    """Published spin glasses on a torus, whose two colour classes are the two sides."""
    if "MATROIDAL_PUBLISHED" not in os.environ:
        return
    folder = Path(os.environ["MATROIDAL_PUBLISHED"], "bipartite-max-cut")
    for line in (folder / "best-known.csv").read_text().split()[1:]:
        name, known = line.split(",")
        torus = nx.Graph()
        torus.add_weighted_edges_from(np.loadtxt(folder / name, np.int64, skiprows=1).tolist())
        work = f"max-cut {name}, {len(torus)} vertices, best known {int(known):,}"
        if word not in work:
            continue
        sides = map(sorted, nx.bipartite.sets(torus))
        weight = nx.bipartite.biadjacency_matrix(torus, *sides).toarray()
        problem = mt.problem(
            "interaction",
            families=list(map(subsets, weight.shape)),
            costs=[-weight.sum(axis=1), -weight.sum(axis=0)],
            matrix=2 * weight,
        )
        results = []
        for solver, limit in ("alternating", 1), (None, 30):
            plan, seconds = timed(partial(mt.solve, problem, solver, time_limit=limit))
            mt.verify(problem, plan)
            assert -plan.bound >= int(known)
            short = 1 + plan.objective / int(known)
            results.append(f"`{plan.solver}` {short:.2%} short, `{plan.status}`, {seconds:.1f} s")
        row(work, "; ".join(results))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--with-mip", action="store_true")
    parser.add_argument("word", nargs="?", default="")
    options = parser.parse_args()
    # Intersections of graphs run compiled code, whose loading is no part of a row.
    mt.solve(mt.problem("interaction", families=[graph(5000)] * 2, diagonal=signed(0, 5000)))
    for solver, size, make in ROWS:
        work = f"`{solver}`, {size}"
        if options.word not in work or (fields := make()) is None:
            continue
        problem = mt.problem("interaction", **fields)
        solution, seconds = timed(partial(mt.solve, problem, solver))
        check(problem, solution)
        peer = f"; `mip` is {by_mip(problem, solution)}" if options.with_mip else ""
        row(work, f"{seconds:.2f} s{peer}")
    maximum_cuts(options.word)


if __name__ == "__main__":
    main()

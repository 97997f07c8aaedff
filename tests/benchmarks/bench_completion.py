"""Matrix completion: each solver on a planted matrix with half its entries hidden."""

import numpy as np
from measuring import row, timed

import matroidal as mt

rng = np.random.default_rng(1)


def planted(kind, size, whole=True):
    noise = rng.integers(10, size=(size, size)) if whole else rng.random((size, size))
    alpha, beta = rng.random(size), rng.random(size)
    if kind == "large":
        return np.maximum.outer(alpha, beta)
    if kind == "monotone":
        return noise.cumsum(axis=0).cumsum(axis=1)
    monge = noise.cumsum(axis=0)[:, ::-1].cumsum(axis=1)[:, ::-1] * 1.0
    if kind == "monge":
        return monge
    return np.abs(np.subtract.outer(np.sort(alpha), np.sort(beta)))


def hidden(matrix, share=0.5):
    return np.where(rng.random(matrix.shape) < share, np.nan, matrix)


def shuffled(matrix):
    return rng.permutation(rng.permutation(matrix), axis=1)


def measure(work, matrix, kind, status="optimal", **switches):
    plan, seconds = timed(
        lambda: mt.solve(mt.problem("matrix-completion", matrix=matrix, kind=kind, **switches))
    )
    verdict, checking = timed(lambda: mt.verify(plan.problem, plan))
    assert (plan.status, verdict) == (status, "proved")
    figures = f"{seconds:.2f} s, verify {checking:.2f} s"
    if status == "infeasible":
        figures += f"; names {len(plan.certificate['entries'])} entries"
    size = "{:,} × {:,}".format(*np.shape(matrix))
    row(f"completion `{plan.solver}`, {size}, {work}", figures)


def main():
    for kind in "large", "monotone", "bottleneck-monge":
        matrix = hidden(planted(kind, 1000, whole=False))
        measure("floats", matrix, kind)
        matrix[500, 500] = 1e9
        measure("one entry spoilt", matrix, kind, "infeasible")
    matrix = hidden(planted("monge", 60))
    measure("integers", matrix, "monge")
    matrix[30, 30] = 1e6
    measure("one entry spoilt", matrix, "monge", "infeasible")
    measure("floats", hidden(planted("monge", 60, whole=False)), "monge")

    stairs = hidden(shuffled(planted("monotone", 1000) > 10**6))
    measure("permuted", stairs, "monotone", permuted=True, binary=True)
    form = np.array([[0, 0, 1, 1], [0, 0, 0, 1], [0, 1, 0, 1]])
    blocks = hidden(form[np.ix_(rng.integers(3, size=1000), rng.integers(4, size=1000))])
    measure("permuted", blocks, "monge", permuted=True, binary=True)
    for kind, size in ("monotone", 40), ("bottleneck-monge", 20), ("monge", 20):
        measure(f"permuted {kind}", hidden(shuffled(planted(kind, size))), kind, permuted=True)


if __name__ == "__main__":
    main()

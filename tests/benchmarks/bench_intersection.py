"""Weighted `intersection`, beside SageMath where that is installed.

SageMath (`pip install passagemath-modules passagemath-graphs`) is looked for in this interpreter,
or in the one that MATROIDAL_SAGE_PYTHON names. It adds about three minutes. Its clock starts once
its matroids are built; ours runs from the arrays to the certificate.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
from measuring import row, timed
from scipy.optimize import linear_sum_assignment
from yardsticks import cpu_timed, in_yardsticks, load_kernels

import matroidal as mt
from support.networks import network

SAGE_PYTHON = os.environ.get("MATROIDAL_SAGE_PYTHON", sys.executable)


def measure(matroids, weight):
    def work():
        return mt.solve(mt.problem("intersection", matroids=matroids(), weight=weight))

    solution, seconds = timed(work, repeats=3)
    assert solution.status == "optimal" and mt.verify(solution.problem, solution) == "proved"
    return solution.objective, seconds


def has_sage():
    probe = [SAGE_PYTHON, "-c", "import sage.all__sagemath_modules"]
    return subprocess.run(probe, capture_output=True).returncode == 0


def by_sage(matrices, weight, objective):
    """The seconds in which SageMath finds the same objective."""
    task = json.dumps({"matrices": [each.tolist() for each in matrices], "weight": weight.tolist()})
    peer = [SAGE_PYTHON, Path(__file__).with_name("sage_peer.py")]
    answer = subprocess.run(peer, input=task, stdout=subprocess.PIPE, text=True, check=True)
    found, seconds = map(float, answer.stdout.split())
    assert found == objective
    return seconds


def beside_sage(work, matroids, matrices, weight):
    objective, ours = measure(matroids, weight)
    if has_sage():
        theirs = by_sage(matrices, weight, objective)
        measured = (
            f"{theirs / ours:,.0f} times faster ({ours * 1000:.0f} ms against {theirs:.1f} s)"
        )
    else:
        measured = f"{ours * 1000:.0f} ms; SageMath is not installed"
    row(f"{work}, against SageMath", measured)


def incidence(rows):
    """The binary matrix whose columns have their ones in the given rows."""
    matrix = np.zeros((rows.max() + 1, len(rows)), dtype=int)
    np.add.at(matrix, (rows.T, np.arange(len(rows))), 1)
    return matrix % 2


def coloured_forests(size, colours_for):
    """Ways to make the two matroids and their two binary matrices, and the weights."""
    edges, weight, _ = network("random", size, seed=1)
    count = colours_for(int(edges.max()) + 1)
    colour = np.random.default_rng(1).integers(count, size=size)

    def matroids():
        blocks = np.split(np.argsort(colour), np.cumsum(np.bincount(colour, minlength=count))[:-1])
        partition = mt.matroid("partition", blocks=blocks, capacities=[1] * count)
        return mt.matroid("graphic", edges=edges), partition

    return matroids, lambda: (incidence(edges), incidence(colour)), weight


def forests_row(colours_for, what):
    matroids, matrices, weight = coloured_forests(1600, colours_for)
    work = f"weighted `intersection`, graphic × partition, 1,600 elements, {what} colours"
    beside_sage(work, matroids, matrices(), weight)


def large_forests_row(objective):
    matroids, _, numbers = coloured_forests(100_000, lambda n: n - 1)

    def work():
        return mt.solve(mt.problem("intersection", matroids=matroids(), **{objective: numbers}))

    solution, measured = in_yardsticks(work, *network("random", 100_000, seed=1)[:2], repeats=2)
    assert solution.status == "optimal" and mt.verify(solution.problem, solution) == "proved"
    row(f"`intersection` with a `{objective}`, graphic × n − 1 colours, 100,000 edges", measured)


def assignment_row(objective, side=500):
    matrix = np.random.default_rng(1).integers(1, 10**6, size=(side, side))
    cells = np.arange(side * side).reshape(side, side)

    def work():
        both = [mt.matroid("partition", blocks=b, capacities=[1] * side) for b in (cells, cells.T)]
        return mt.solve(mt.problem("intersection", matroids=both, **{objective: matrix.ravel()}))

    solution, ours = cpu_timed(work, repeats=5)
    best, theirs = cpu_timed(
        lambda: linear_sum_assignment(matrix, objective == "weight"), repeats=5
    )
    assert solution.objective == matrix[best].sum()
    assert mt.verify(solution.problem, solution) == "proved"
    measured = (
        f"{ours / theirs:.1f} times as long ({ours * 1000:.0f} ms against {theirs * 1000:.0f} ms)"
    )
    row(f"`intersection` with a `{objective}`, a 500 × 500 assignment, against scipy", measured)


def binary_matroids():
    random = np.random.default_rng(1)
    matrices, weight = random.integers(2, size=(2, 400, 1600)), random.integers(1, 10**6, size=1600)

    def matroids():
        return [mt.matroid("linear", matrix=matrix, field="GF(2)") for matrix in matrices]

    work = "weighted `intersection`, binary × binary, 1,600 elements"
    beside_sage(work, matroids, matrices, weight)


if __name__ == "__main__":
    load_kernels()
    for objective in "weight", "cost":
        large_forests_row(objective)
        assignment_row(objective)
    forests_row(lambda n: n // 2, "n/2")
    forests_row(lambda n: n - 1, "n − 1")
    binary_matroids()

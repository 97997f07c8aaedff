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

import matroidal as mt
from networks import network

SAGE_PYTHON = os.environ.get("MATROIDAL_SAGE_PYTHON", sys.executable)


def measure(matroids, weight):
    def work():
        return mt.solve(mt.problem("intersection", matroids=matroids(), weight=weight))

    solution, seconds = timed(work, repeats=3)
    assert solution.status == "optimal" and mt.verify(solution.problem, solution) == "proved"
    return solution.objective, seconds


def beside_sage(work, matroids, matrices, weight, target):
    objective, seconds = measure(matroids, weight)
    probe = [SAGE_PYTHON, "-c", "import sage.all__sagemath_modules"]
    if subprocess.run(probe, capture_output=True).returncode:
        row(work, f"{seconds:.3f} s; SageMath is not installed", target)
        return
    task = json.dumps({"matrices": [each.tolist() for each in matrices], "weight": weight.tolist()})
    peer = [SAGE_PYTHON, Path(__file__).with_name("sage_peer.py")]
    answer = subprocess.run(peer, input=task, stdout=subprocess.PIPE, text=True, check=True)
    peer_objective, peer_seconds = map(float, answer.stdout.split())
    assert peer_objective == objective
    ratio = f"{peer_seconds / seconds:,.0f} times faster"
    row(work, f"{seconds:.3f} s against {peer_seconds:.1f} s: {ratio}", target)


def incidence(rows):
    """The binary matrix whose columns have their ones in the given rows."""
    matrix = np.zeros((rows.max() + 1, len(rows)), dtype=int)
    np.add.at(matrix, (rows.T, np.arange(len(rows))), 1)
    return matrix % 2


def coloured_forests(size, colours_for, what):
    edges, weight, _ = network("random", size, seed=1)
    count = colours_for(int(edges.max()) + 1)
    colour = np.random.default_rng(1).integers(count, size=size)

    def matroids():
        blocks = np.split(np.argsort(colour), np.cumsum(np.bincount(colour, minlength=count))[:-1])
        partition = mt.matroid("partition", blocks=blocks, capacities=[1] * count)
        return mt.matroid("graphic", edges=edges), partition

    work = f"weighted `intersection`, graphic × partition, {size:,} elements, {what} colours"
    if size > 1600:
        row(work, f"{measure(matroids, weight)[1]:.2f} s", "seconds")
    else:
        matrices = incidence(edges), incidence(colour)
        beside_sage(work, matroids, matrices, weight, "300 times faster than SageMath")


def binary_matroids():
    random = np.random.default_rng(1)
    matrices, weight = random.integers(2, size=(2, 400, 1600)), random.integers(1, 10**6, size=1600)

    def matroids():
        return [mt.matroid("linear", matrix=matrix, field="GF(2)") for matrix in matrices]

    work = "weighted `intersection`, binary × binary, 1,600 elements"
    beside_sage(work, matroids, matrices, weight, "10 times faster than SageMath")


if __name__ == "__main__":
    for size in 1600, 10_000:
        coloured_forests(size, lambda n: n // 2, "n/2")
        coloured_forests(size, lambda n: n - 1, "n − 1")
    binary_matroids()

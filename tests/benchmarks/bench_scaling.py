"""Time against size beside the peers, drawn into docs/pictures/scaling.png.

Each curve goes on until a size takes more than `PATIENCE` seconds.
"""

from functools import partial
from pathlib import Path

from bench_intersection import by_sage, coloured_forests, has_sage, measure
from bench_recoverable import problem_of
from matplotlib.figure import Figure
from measuring import timed
from yardsticks import load_kernels

import matroidal as mt
from matroidal_plot import PALETTE
from support.networks import network, prove, yardstick

PICTURE = Path(__file__).parents[2] / "docs/pictures/scaling.png"
SIZES = [100 * 2**power for power in range(13)] + [1_000_000]
PATIENCE = 12


def recoverable(solver, size):
    arrays = network("random", size, seed=1)
    k = int(arrays[0].max()) // 10
    repeats = 3 if solver == "tree" and size < 100_000 else 1
    plan, seconds = timed(lambda: mt.solve(problem_of(arrays, k), solver), repeats)
    prove(*arrays, k, plan.to_dict())
    return seconds


def spanning_tree(size):
    return yardstick(*network("random", size, seed=1)[:2])


def intersection(size):
    matroids, _, weight = coloured_forests(size, lambda n: n // 2)
    return measure(matroids, weight)[1]


def intersection_by_sage(size):
    matroids, matrices, weight = coloured_forests(size, lambda n: n // 2)
    return by_sage(matrices(), weight, measure(matroids, weight)[0])


def draw(axes, title, curves):
    for (label, seconds_at), colour, marker in zip(curves.items(), PALETTE, "osD^", strict=False):
        seconds_at(SIZES[0])  # Imports are not to count.
        times = []
        for size in SIZES:
            times.append(seconds_at(size))
            if times[-1] > PATIENCE:
                break
        axes.loglog(SIZES[: len(times)], times, color=colour, marker=marker, ms=4, label=label)
    axes.set_title(title, loc="left")
    axes.set_xlabel("edges")
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="0.92")
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.15), ncols=2, frameon=False)


def main():
    load_kernels()
    figure = Figure(figsize=(10, 4.8), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True)
    solvers = {"tree": "tree", "primal-dual": "primal-dual", "flow MIP in HiGHS": "mip"}
    curves = {label: partial(recoverable, solver) for label, solver in solvers.items()}
    draw(left, "recoverable, k = rank/10", curves | {"one scipy spanning tree": spanning_tree})
    peers = {"SageMath": intersection_by_sage} if has_sage() else {}
    draw(right, "weighted intersection, graphic × partition", {"matroidal": intersection, **peers})
    left.set_ylabel("seconds")
    figure.savefig(PICTURE, dpi=110)


if __name__ == "__main__":
    main()

"""Steiner paths and cycles on a million intervals, and the memory of the streams."""

import random
import tracemalloc

import numpy as np
from measuring import row, timed

import matroidal as mt
from matroidal_steiner import stream_cycle, stream_paths

SIZE = 1_000_000


def instances():
    rng = np.random.default_rng(1)
    required = np.flatnonzero(rng.random(SIZE) < 0.5)
    left = rng.random(SIZE) * SIZE
    yield "short, floats", np.column_stack([left, left + rng.exponential(2, SIZE)]), required
    yield "long, integers", np.sort(rng.integers(10**9, size=(SIZE, 2))), required
    points = np.arange(SIZE // 2).repeat(2).reshape(-1, 2)
    covers = np.tile([0, SIZE], (SIZE // 2, 1))
    yield "half of them over the rest", np.vstack([points, covers]), np.arange(SIZE // 2)


def measure(name, solver, shape, intervals, required):
    def solve():
        return mt.solve(mt.problem(name, intervals=intervals, required=required), solver)

    plan, seconds = timed(solve)
    verdict, checking = timed(lambda: mt.verify(plan.problem, plan))
    assert verdict == "proved"
    figures = f"{seconds:.1f} s, verify {checking:.1f} s"
    row(f"{name} `{solver}`, 1,000,000 intervals: {shape}", figures)


def level(length):
    """Every third interval is required and short. None holds more than 20 others."""
    rng = random.Random(1)
    for right in range(length):
        yield right - (rng.randint(12, 20) if right % 3 else 0), right, right % 3 == 0


def peak_memory(steps, length):
    tracemalloc.start()
    visited = sum(index % 3 == 0 for _, index in steps)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert visited == length // 3
    return peak


def main():
    for instance in instances():
        for name in "steiner-path-cover", "steiner-cycle":
            for solver in "greedy", "streaming":
                measure(name, solver, *instance)
    streams = {
        "stream_paths": lambda length: stream_paths(level(length), 20),
        "stream_cycle": lambda length: stream_cycle(level(length), 20, length // 3),
    }
    for name, stream in streams.items():
        short, long = (peak_memory(stream(length), length) for length in (90_000, 900_000))
        work = f"`{name}`, κ = 20: peak memory at 90,000 and 900,000 intervals"
        row(work, f"{short / 1000:.1f} kB and {long / 1000:.1f} kB")


if __name__ == "__main__":
    main()

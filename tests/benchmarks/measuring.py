"""What every benchmark shares: a clock, and one way to print a figure."""

import time
from collections.abc import Callable
from typing import Any


def timed(work: Callable[[], Any], repeats: int = 1) -> tuple[Any, float]:
    """The result of some work, and the least wall-clock seconds that it took."""
    best = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
    return result, best


def row(work: str, measured: str) -> None:
    """Print one row of a table in docs/benchmarks.md."""
    print(f"| {work} | {measured} |", flush=True)

"""The same work on both bases at once. Kernels and numpy's sorts release the GIL."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Result = TypeVar("Result")

_WORTH_A_THREAD = 20_000  # Below so many elements, starting a thread takes longer than the work.


def side_by_side(size: int, work: Callable[[int], Result]) -> tuple[Result, Result]:
    """`work(0)` and `work(1)`, on two threads if they deal with enough elements."""
    if size < _WORTH_A_THREAD:
        return work(0), work(1)
    with ThreadPoolExecutor(1) as pool:
        second = pool.submit(work, 1)
        return work(0), second.result()

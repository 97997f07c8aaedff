"""How a time limit reaches code that has no `Run`, such as a greedy algorithm or a tableau."""

import contextlib
from collections.abc import Callable, Iterator
from contextvars import ContextVar

_watch: ContextVar[Callable[[], None] | None] = ContextVar("watch", default=None)


def checkpoint() -> None:
    """Raise `Stopped` if the solver that has called this structure is well past its time limit.

    A structure calls it between the steps of anything slow. Outside a solver it does nothing.

    >>> checkpoint()
    """
    if (watch := _watch.get()) is not None:
        watch()


@contextlib.contextmanager
def watched_by(watch: Callable[[], None]) -> Iterator[None]:
    """Let each `checkpoint` call `watch`."""
    token = _watch.set(watch)
    try:
        yield
    finally:
        _watch.reset(token)

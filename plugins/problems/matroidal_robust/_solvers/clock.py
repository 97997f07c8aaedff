"""Sharing a run's time among the stages of a search."""

import contextlib
from collections.abc import Iterator

import matroidal as mt


@contextlib.contextmanager
def share_of(run: mt.Run, share: float) -> Iterator[mt.Run]:
    """A stage that may take a share of the time that is left. The next one goes on from there."""
    with contextlib.suppress(mt.Stopped):
        yield run.within(run.remaining * share)
    run.check()

"""What all the files of one command or document may unfold to, taken together."""

import contextlib
import os
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path

import attrs

from matroidal._base.errors import InputError
from matroidal._base.limits import FREE_EXPANSION_BYTES, MAX_CELLS, MAX_EXPANSION

# Opening a file takes about as long as reading so many cells.
_CELLS_OF_A_FILE = 10_000


@attrs.define
class Allowance:
    """What has been read so far. A file that is named twice brings its own size only once."""

    sizes: dict[str, int] = attrs.Factory(dict)
    unpacked: int = 0
    cells: int = 0

    def add_file(self, path: Path, size: int, unpacked: int) -> None:
        """Count a file of some size, before and after unpacking."""
        self.sizes[os.path.realpath(path)] = size
        self.add_cells(_CELLS_OF_A_FILE)
        self.add_bytes(unpacked)

    def add_bytes(self, count: int) -> None:
        """Count bytes that were unpacked."""
        self.unpacked += count
        if self.unpacked > 2 * FREE_EXPANSION_BYTES + MAX_EXPANSION * sum(self.sizes.values()):
            raise InputError(
                f"with what was read before, it unpacks past the limit of {MAX_EXPANSION} times "
                "the files' size"
            )

    def check_cells(self, count: int) -> None:
        """Refuse so many more cells, if that is past the limit."""
        if self.cells + count > MAX_CELLS:
            raise InputError(
                f"with what was read before, it is past the limit of {MAX_CELLS:,} cells"
            )

    def add_cells(self, count: int) -> None:
        """Count cells that were built."""
        self.check_cells(count)
        self.cells += count


_current: ContextVar[Allowance] = ContextVar("allowance")


def allowance() -> Allowance:
    """The allowance of the reading under way, or else a fresh one."""
    return _current.get(None) or Allowance()


@contextlib.contextmanager
def one_allowance() -> Iterator[None]:
    """Inside, all files count against the same limits."""
    token = _current.set(allowance())
    try:
        yield
    finally:
        _current.reset(token)

"""From a file or a data frame to a table, through the reader that a plugin registered."""

from typing import Any

from matroidal._tables import Table


class Reader:
    """Reads one file format."""

    name: str


def read(source: object, **options: Any) -> Table:
    """Read a data file or a pandas data frame."""
    raise NotImplementedError

"""The writer `csv`."""

from pathlib import Path
from typing import Any

import matroidal as mt


class CsvWriter(mt.Writer):
    """The input's table with each element's part in the plan, or a frontier's row for each k."""

    name = "csv"
    suffixes = (".csv", ".tsv")
    results = (mt.Solution, mt.Frontier, mt.Network)

    def write(self, result: mt.Solution | mt.Frontier[Any] | mt.Network, path: Path) -> None:
        result.to_table().write(path, header=not is_bare_grid(result))


def is_bare_grid(result: mt.Solution | mt.Frontier[Any] | mt.Network) -> bool:
    """Whether a result's problem reads tables without a header, so that none is written."""
    return isinstance(result, mt.Solution) and not result.planned_problem().reading.get(
        "header", True
    )

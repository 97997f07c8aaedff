"""The writer `csv`."""

from pathlib import Path

import matroidal as mt


class CsvWriter(mt.Writer):
    """The input's table with each element's part in the plan, or a frontier's row for each k."""

    name = "csv"
    suffixes = (".csv", ".tsv")
    results = (mt.Solution, mt.Frontier)

    def write(self, result: mt.Solution | mt.Frontier, path: Path) -> None:
        is_bare_grid = isinstance(result, mt.Solution) and not (
            result.planned_problem().reading.get("header", True)
        )
        result.to_table().write(path, header=not is_bare_grid)

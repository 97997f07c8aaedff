"""A table of the elements of two families."""

from collections.abc import Sequence
from typing import Any

import matroidal as mt


def both_families(
    families: Sequence[mt.FeasibleFamily], header: str, values: Sequence[Sequence[Any]]
) -> mt.Table:
    """A table with a row for each element of the first family, then for each of the second."""
    first, second = (family.indexing.labels for family in families)
    which = ["first"] * len(first) + ["second"] * len(second)
    cells: list[Sequence[Any]] = [which, [*first, *second], [*values[0], *values[1]]]
    return mt.Table("the plan", ["family", "element", header], cells, range(len(which)))

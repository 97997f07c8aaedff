"""Members and vectors of two families, for a person to read."""

from collections.abc import Sequence
from typing import Any

import matroidal as mt
from matroidal_families import Paths


def listing(title: str, family: mt.FeasibleFamily, member: mt.Positions) -> mt.Listing:
    """A member's elements; those of a path in the order of travel."""
    steps = family.route(member) if isinstance(family, Paths) else None
    return mt.Listing.of(title, family, member if steps is None else [edge for edge, _ in steps])


def both_families(
    families: Sequence[mt.FeasibleFamily], header: str, values: Sequence[Sequence[Any]]
) -> mt.Table:
    """A table with a row for each element of the first family, then for each of the second."""
    first, second = (family.indexing.labels for family in families)
    which = ["first"] * len(first) + ["second"] * len(second)
    cells: list[Sequence[Any]] = [which, [*first, *second], [*values[0], *values[1]]]
    return mt.Table("the plan", ["family", "element", header], cells, range(len(which)))

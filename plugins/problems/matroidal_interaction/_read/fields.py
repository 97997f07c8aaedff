"""The fields that say what a pair of elements costs."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import matroidal as mt
from matroidal import fields

Pair = tuple[mt.Costs, mt.Costs]


def read_costs(value: object, problem: Any) -> Pair:
    """A cost vector for each family; None or 0 stands for zeros."""

    def read(cost: object, side: int) -> mt.Costs:
        family = problem.families[side]
        if _is_nothing(cost):
            return mt.Costs(np.zeros(len(family.indexing), dtype=np.int64))
        return fields.as_costs(cost, family)

    return fields.as_pair((0, 0) if _is_nothing(value) else value, read)


def read_matrix(value: Any, problem: Any) -> tuple[mt.Costs, ...]:
    """A row for each element of the first family, with an entry for each of the second."""
    if hasattr(value, "toarray"):
        value = value.toarray()
    rows = fields.listed(np.asarray(value) if hasattr(value, "__array__") else value, "rows")
    m, n = (len(family.indexing) for family in problem.families)
    shape = f"the families have {m:,} and {n:,} elements, so its shape must be {m:,} × {n:,}"
    if len(rows) != m:
        raise mt.InputError(f"it has {len(rows):,} rows; {shape}")
    for number, row in enumerate(rows):
        with fields.located(f"row {number}"):
            rows[number] = mt.Costs.of(row, "column {}".format)
        if len(rows[number]) != n:
            raise mt.InputError(f"row {number} has {len(rows[number]):,} columns; {shape}")
    return tuple(rows)


def read_diagonal(value: object, problem: Any) -> mt.Costs:
    """A price for each element of the ground set that the families share."""
    fields.require_same_ground(*problem.families)
    return fields.as_costs(value, problem.families[0])


def read_factors(value: object, problem: Any) -> tuple[Pair, ...]:
    """Pairs of vectors, one on each family."""
    pairs = fields.listed(value, "pairs of vectors")
    for number, pair in enumerate(pairs):
        with fields.located(f"factor {number}"):
            pairs[number] = fields.as_pair(
                pair, lambda vector, side: fields.as_costs(vector, problem.families[side])
            )
    return tuple(pairs)


def stacked(rows: Sequence[mt.Costs], width: int, scale: mt.Scale) -> mt.Units:
    """Vectors as the rows of an array in one unit, on which no sum of entries overflows."""
    units = [np.zeros(0, dtype=np.int64), *(row.rescaled(scale).units for row in rows)]
    return mt.as_units(np.concatenate(units)).reshape(len(rows), width)


def _is_nothing(value: object) -> bool:
    return value is None or (type(value) is int and value == 0)

"""What `dispersion` reads: its flags, its table and its fields."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

import matroidal as mt
from matroidal import fields

FLAGS = (
    mt.Flag("delta", "The least distance between points, such as 3/2.", "number", required=True),
    mt.Flag("lengths", "The column of integer lengths; otherwise every link has length 1."),
    mt.Flag(
        "scale",
        "Multiply the lengths by this and round them, to 1 at least. Delta is in the new unit.",
        "number",
    ),
)


def table_fields(table: mt.Table, flags: Mapping[str, Any]) -> dict[str, Any]:
    """The fields that a table and the flags state."""
    network = table.network()
    lengths = flags.get("lengths")
    if flags.get("scale") is not None:
        with fields.located("scale"):
            scale = positive(flags["scale"])
            if lengths is None:
                raise mt.InputError(f"it needs {fields.spelled('lengths')}")
        lengths = _scaled(network.table or table, lengths, scale)
    return {"edges": network, "delta": flags["delta"], "lengths": lengths}


def _scaled(table: mt.Table, column: str, scale: mt.Exact) -> list[int]:
    given = table.numbers(column)
    if len(negative := np.flatnonzero(given.units < 0)):
        raise mt.InputError(f"{table.place(negative[0], column)}: the length is negative")
    factor = Fraction(scale, given.scale.denominator)
    return [max(1, round(length * factor)) for length in given.units.tolist()]


def read_network(value: object, _: object) -> mt.Network:
    return value if isinstance(value, mt.Network) else mt.Network.of(value)


def positive(value: object) -> mt.Exact:
    if (number := mt.exact(value)) <= 0:
        raise mt.InputError(f"{fields.quoted(value)} is not positive")
    return number


def read_lengths(value: object, problem: Any) -> mt.Costs:
    network = problem.network()
    lengths = fields.as_costs(value, mt.matroid("graphic", edges=network))
    units, denominator = lengths.units, lengths.scale.denominator
    for edge, length in enumerate(units.tolist()):
        if length <= 0 or length % denominator:
            place = f"edge {edge}"
            if isinstance(value, str) and network.table is not None:
                place = network.table.place(edge, value)
            raise mt.InputError(
                f"{place}: {mt.pretty(lengths.scale.number(length))} is not a positive integer; "
                "count in a finer unit, as --scale does"
            )
    return mt.Costs([length // denominator for length in units.tolist()])

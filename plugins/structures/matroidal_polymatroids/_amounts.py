"""What the polymatroid types share: vectors of amounts."""

from collections.abc import Callable
from fractions import Fraction

import matroidal as mt
from matroidal.fields import quoted


def as_amounts(values: object, place: Callable[[int], str]) -> mt.Costs:
    """Exact numbers, none of them negative."""
    amounts = mt.Costs.of(values, place)
    if len(negative := (amounts.units < 0).nonzero()[0]):
        value = amounts.scale.number(int(amounts.units[negative[0]]))
        raise mt.InputError(f"{place(int(negative[0]))}: {quoted(value)} is negative")
    return amounts


def amount(units: int, scale: mt.Scale) -> mt.Exact:
    """So many units as an exact number."""
    quotient, rest = divmod(units, scale.denominator)
    return Fraction(units, scale.denominator) if rest else quotient

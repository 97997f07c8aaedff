"""Exact numbers: how one comes in, and how it goes out again."""

import math
import numbers
import re
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import TypeAlias

import attrs
import numpy as np

from matroidal._base.errors import InputError, quoted
from matroidal._base.limits import MAX_DIGITS

Exact: TypeAlias = int | Fraction
"""A number as solvers compute with it."""
Number: TypeAlias = int | float | Fraction
"""A number as results give it: a float only where the costs were decimals."""

_RATIO = re.compile(r"\s*([+-]?[0-9]+)\s*/\s*([0-9]+)\s*")
_DECIMAL = re.compile(r"\s*[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?\s*")
_RATIONALS = int, Fraction, numbers.Rational  # The last alone would do, but is slow to test.
_TOO_LARGE = 10 ** (4 * MAX_DIGITS)
_LAST_DENSE_FLOAT = 2**53

# A summary shows a decimal in full up to either of these, and rounds a longer one.
_FULL_DIGITS = 9
_FULL_PLACES = 4
_ROUNDED_DIGITS = 7


def exact(value: object) -> Exact:
    """Read a number exactly. A float counts as the decimal that it prints as.

    Args:
        value: An int, a float, a `Fraction`, a `Decimal`, or text such as `"3/2"` or `"0.1"`.

    Returns:
        An int where the value is one, and otherwise a `Fraction`.

    Raises:
        InputError: It is not a finite number, or is past the limit on digits.

    Examples:
        >>> exact(0.1), exact("6/3")
        (Fraction(1, 10), 2)
    """
    numerator, denominator = as_ratio(value)
    return Fraction(numerator, denominator) if numerator % denominator else numerator // denominator


def as_ratio(value: object) -> tuple[int, int]:
    """`exact`, as a numerator and a positive denominator, which is quicker for a long vector."""
    if type(value) is float and math.isfinite(value):
        return Decimal(repr(value)).as_integer_ratio()
    if isinstance(value, str):
        if len(value) > 8 * MAX_DIGITS:
            raise _too_long()
        if not (ratio := _RATIO.fullmatch(value)):
            return _as_decimal(value).as_integer_ratio()
        if max(len(ratio[1]), len(ratio[2])) > 4 * MAX_DIGITS:
            raise _too_long()
        numerator, denominator = int(ratio[1]), int(ratio[2])
        if not denominator:
            raise InputError(f"{quoted(value)} divides by zero")
        return numerator, denominator
    if isinstance(value, _RATIONALS) and not isinstance(value, bool):
        numerator, denominator = int(value.numerator), int(value.denominator)
        if abs(numerator) >= _TOO_LARGE or denominator >= _TOO_LARGE:
            raise _too_long()
        return numerator, denominator
    return _as_decimal(value).as_integer_ratio()


def is_decimal(value: object) -> bool:
    """Whether a number was written as a decimal, so that its results should be shown as such."""
    if isinstance(value, str):
        return any(mark in value for mark in ".eE")
    return isinstance(value, float | Decimal | np.floating)


def _as_decimal(value: object) -> Decimal:
    if value is None:
        raise InputError("a number is missing")
    is_text = isinstance(value, str) and _DECIMAL.fullmatch(value)
    if not (is_text or isinstance(value, float | Decimal | np.floating)):
        raise InputError(f"{quoted(value)} is not a number")
    try:
        decimal = Decimal(str(value))
    except InvalidOperation:
        raise _too_long() from None
    if not decimal.is_finite():
        raise InputError(f"{value} is not a finite number")
    if abs(decimal.adjusted()) > MAX_DIGITS or len(decimal.as_tuple().digits) > MAX_DIGITS:
        raise _too_long()
    return decimal


def _too_long() -> InputError:
    return InputError(f"a number is past the limit of {MAX_DIGITS:,} digits")


@attrs.frozen
class Scale:
    """The unit in which a vector's costs are integers.

    Attributes:
        denominator: The unit is 1/denominator.
        decimal: Whether the costs came as decimals, so that results are shown as such.

    Examples:
        >>> cents = Scale(100, decimal=True)
        >>> cents.units(1.25), cents.number(125)
        (125, 1.25)
    """

    denominator: int = 1
    decimal: bool = False

    @classmethod
    def common(cls, *scales: "Scale") -> "Scale":
        """The coarsest scale that holds all of these."""
        denominator = math.lcm(*(scale.denominator for scale in scales))
        terminates = pow(10, denominator.bit_length(), denominator) == 0
        return cls(denominator, terminates and any(scale.decimal for scale in scales))

    def units(self, number: object) -> Exact:
        """Convert a number to this unit."""
        units = exact(number) * self.denominator
        return units.numerator if units.denominator == 1 else units

    def number(self, units: Exact) -> Number:
        """Convert integer units back to the exact number: a float only if it prints as that."""
        units = units if isinstance(units, Fraction) else int(units)
        shown = self.objective(units)
        if isinstance(shown, float):
            numerator, denominator = as_ratio(shown)
            if numerator * self.denominator != units * denominator:
                return Fraction(units, self.denominator)
        return shown

    def objective(self, units: Exact) -> Number:
        """Convert units to an objective or a bound: for decimals, the nearest float."""
        numerator, denominator = int(units.numerator), int(units.denominator) * self.denominator
        if not numerator % denominator:
            return numerator // denominator
        if self.decimal and abs(numerator) < _LAST_DENSE_FLOAT * denominator:
            return numerator / denominator
        return Fraction(numerator, denominator)


def as_count(value: object, at_most: int | None = None) -> int:
    """Read an integer that is at least 0, and at most `at_most`. Anything else is an `InputError`.

    >>> as_count("3"), as_count(2.0)
    (3, 2)
    """
    number = exact(value)
    if not isinstance(number, int):
        raise InputError(f"{quoted(value)} is not an integer")
    if number < 0:
        raise InputError(f"{quoted(number)} is negative")
    if at_most is not None and number > at_most:
        raise InputError(f"{quoted(number)} is past the limit of {at_most:,}")
    return number


def relative_gap(objective: Number, bound: Number) -> Exact:
    """The distance between an objective and a bound, as a share of the larger in size."""
    one, other = (
        each if isinstance(each, int | Fraction) else exact(each) for each in (objective, bound)
    )
    larger = max(one, -one, other, -other)
    return abs(Fraction(one - other, larger)) if larger else 0


def pretty(number: Number) -> str:
    """Format a number for a summary: with thousands apart, and a long decimal rounded.

    Args:
        number: An int, a float or a fraction.

    Returns:
        The text. Documents hold the exact value instead.

    Examples:
        >>> pretty(1234567.89), pretty(1234.56789012), pretty(Fraction(3, 2))
        ('1,234,567.89', '1,234.568', '3/2')
    """
    if isinstance(number, Fraction) and number.denominator != 1:
        if number.denominator < 1000 or abs(number) >= _LAST_DENSE_FLOAT:
            return ratio_text(number)
        number = float(number)
    if not isinstance(number, float):
        return f"{Decimal(int(number)):,}"
    if not 1e-4 <= abs(number) < _LAST_DENSE_FLOAT:
        return f"{number:.{_ROUNDED_DIGITS}g}"
    decimal = Decimal(f"{number:.15g}")
    places = -int(decimal.as_tuple().exponent)
    if len(decimal.as_tuple().digits) > _FULL_DIGITS and places > _FULL_PLACES:
        cents = 2
        decimal = round(decimal, max(cents, _ROUNDED_DIGITS - 1 - decimal.adjusted())).normalize()
    return f"{decimal:,f}"


def ratio_text(number: Fraction) -> str:
    """A fraction as `3/2`, at lengths past which `str` refuses too."""
    return f"{Decimal(number.numerator)}/{Decimal(number.denominator)}"

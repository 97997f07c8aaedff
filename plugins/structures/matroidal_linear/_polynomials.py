"""Polynomials in one generator as text, such as `a^2 + 1` or `1/2 - 3*sqrt(5)/2`."""

import re
from collections.abc import Sequence
from fractions import Fraction

import matroidal as mt
from matroidal.fields import quoted

_NUMBER = r"(?:\d+/\d+|\d+\.?\d*|\.\d+)"
_LONGEST = 100_000


def read_polynomial(text: str, generator: str, highest: int) -> dict[int, mt.Exact]:
    """The coefficient of each power, none of which may be above `highest`."""
    power = rf"(?P<generator>{re.escape(generator)})(?:(?:\^|\*\*)(?P<exponent>\d+))?"
    term = re.compile(
        rf"(?P<sign>[+-]|^)(?:(?:(?P<factor>{_NUMBER})\*?)?{power}(?:/(?P<divisor>\d+))?"
        rf"|(?P<constant>{_NUMBER}))",
        re.ASCII | (re.IGNORECASE if generator == "i" else 0),
    )
    packed, start, coefficients = _packed(text), 0, dict[int, mt.Exact]()
    while start < len(packed) or not coefficients:
        match = term.match(packed, start)
        if match is None:
            raise mt.InputError(f"{quoted(text)} is no polynomial in {generator}")
        exponent = int(mt.exact(match["exponent"] or 1)) if match["generator"] else 0
        if exponent > highest:
            raise mt.InputError(f"a power in {quoted(text)} is past the limit of {highest:,}")
        value = Fraction(mt.exact(match["factor"] or match["constant"] or 1))
        value *= mt.exact(f"{match['sign']}1/{match['divisor'] or 1}")
        coefficients[exponent] = mt.exact(coefficients.get(exponent, 0) + value)
        start = match.end()
    return coefficients


def write_polynomial(coefficients: Sequence[mt.Exact], generator: str) -> str:
    """The text of some coefficients, of which the constant is the first."""
    text = ""
    for exponent, coefficient in reversed(list(enumerate(coefficients))):
        if coefficient:
            power = [generator + f"^{exponent}" * (exponent > 1)] if exponent else []
            factor = [] if power and abs(coefficient) == 1 else [str(abs(coefficient))]
            text += ("+" if coefficient > 0 else "-") + "*".join(factor + power)
    return text.removeprefix("+") or "0"


def _packed(text: str) -> str:
    """The text without its spaces, but for those that part two numbers."""
    if len(text) > _LONGEST:
        raise mt.InputError(f"a polynomial is past the limit of {_LONGEST:,} characters")
    return re.sub(r"(?<![\d.]) | (?![\d.])", "", " ".join(text.split()))

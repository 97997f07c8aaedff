"""The decimal that each float of an array prints as, without printing it."""

from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

_DIGITS = 17  # So many always tell a float from its neighbours.
_EXACT_POWERS = np.array([float(10**places) for places in range(23)])
_DOUBT = 1e-9  # In units of the last digit. The sums below are good to about 10⁻¹⁴.


def shortest_decimals(values: NDArray[np.float64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Integers d and p for finite floats, such that each prints as d / 10ᵖ.

    A float prints as the shortest decimal that is nearer to it than to its neighbours. That is the
    nearest one of 15, 16 or 17 digits. Very large or small floats, and close calls, go by `repr`.

    >>> digits, places = shortest_decimals(np.array([0.1 + 0.2]))
    >>> digits.tolist(), places.tolist()
    ([30000000000000004], [17])
    """
    is_moderate = (abs(values) >= 1e-6) & (abs(values) < 1e16)
    size = np.where(is_moderate, abs(values), 1.0)
    places = (_DIGITS - 1 - np.floor(np.log10(size)).astype(np.int64)).clip(0, 22)
    power = _EXACT_POWERS[places]
    high, low = _exact_product(size, power)
    nearest = high.astype(np.int64) + np.rint(low).astype(np.int64)
    rest = low - np.rint(low)
    half_gap = np.spacing(size) / 2 * power

    # At a power of two the gap below is half that above.
    is_sure = is_moderate & (np.frexp(size)[0] != 0.5) & (abs(abs(rest) - 0.5) > _DOUBT)
    is_sure &= (nearest > 10 ** (_DIGITS - 1)) & (nearest < 10**_DIGITS)
    digits = nearest
    for step in 10, 100:
        below = nearest % step
        offset = below + rest
        distance = np.minimum(abs(offset), step - offset)
        is_sure &= (abs(distance - half_gap) > _DOUBT) & (abs(offset - step / 2) > _DOUBT)
        digits = np.where(distance < half_gap, nearest - below + step * (offset > step / 2), digits)
    digits *= np.sign(values).astype(np.int64)

    for position in np.flatnonzero(~is_sure & (values != 0)).tolist():
        sign, numerals, exponent = Decimal(repr(float(values[position]))).as_tuple()
        digits[position] = int("".join(map(str, numerals))) * (-1 if sign else 1)
        places[position] = -int(exponent)
    return digits, places


def _exact_product(
    one: NDArray[np.float64], other: NDArray[np.float64]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The rounded product and its error: Dekker, "A floating-point technique for extending the
    available precision"."""
    product = one * other
    one_high, one_low = _halves(one)
    other_high, other_low = _halves(other)
    error = one_high * other_high - product + one_high * other_low + one_low * other_high
    return product, error + one_low * other_low


def _halves(values: NDArray[np.float64]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    scaled = values * (2.0**27 + 1)
    high = scaled - (scaled - values)
    return high, values - high

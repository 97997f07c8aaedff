"""To and from the floats of an LP that only guides a search, and proves nothing."""

from collections.abc import Iterable
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_mip import Model

Floats = NDArray[np.float64]

ONE = 1 << 40
"""The whole number that stands for 1 when duals are rounded."""

_LARGEST = 10**6  # Beyond so many ordinary costs, a cost means "never".


def in_units(values: Iterable[mt.Exact], unit: Fraction) -> Floats:
    """Numbers as multiples of an ordinary cost, cut to a range that an LP can bear."""
    limit = _LARGEST * unit
    return np.array([float(max(-limit, min(limit, Fraction(value))) / unit) for value in values])


def costs_in_units(costs: mt.Costs, unit: Fraction) -> Floats:
    """`in_units` for a cost vector."""
    unit *= costs.scale.denominator
    if costs.units.dtype == object or not Fraction(1, 2**63) < unit < 2**63:
        return in_units(costs.units.tolist(), unit)
    return np.asarray(np.clip(costs.units / float(unit), -_LARGEST, _LARGEST))


def rounded(duals: Floats) -> list[int]:
    """Floats as whole multiples of 1/`ONE`."""
    return list(map(round, (duals * ONE).tolist()))


def guidance(model: Model, run: mt.Run) -> tuple[Floats, Floats] | None:
    """The values and duals of an optimum, or None if floating point finds none."""
    outcome = model.attempt(run)
    run.check()
    if outcome.values is None or outcome.duals is None:
        return None
    return outcome.values, outcome.duals

"""Integer programs with whole costs of any size, a few leading digits at a time."""

import math

import attrs
import numpy as np
from numpy.typing import ArrayLike

import matroidal as mt
from matroidal_mip._model import Model

_DIGITS = 6  # So few that the tolerances of HiGHS stay below one unit.


@attrs.frozen(eq=False)
class WholeOutcome:
    """How `minimize_whole` ended.

    Attributes:
        status: As in a solution.
        values: The variables' values in the best solution found.
        bound: A lower bound on the optimum, if one is known.
    """

    status: mt.Status
    values: mt.Positions | None = None
    bound: int | None = None


def minimize_whole(
    model: Model,
    variables: mt.Positions,
    cost: mt.Units,
    run: mt.Run,
    *,
    lower: ArrayLike = 0,
    upper: ArrayLike = 1,
    start: tuple[ArrayLike, ArrayLike] | None = None,
) -> WholeOutcome:
    """Minimise whole costs of whole variables, however many digits the costs have.

    Write cost = unit · leading + rest, and let z be the least value of `leading`. The rest can
    repay only a few units, so a carry t ≥ leading · x − z is small, and unit · t + rest · x is the
    same problem in fewer digits. `lower` and `upper` are the variables' bounds. No other variable
    may have a cost, and the model keeps the rows that are added.
    """
    count, rest = len(variables), cost.astype(object)
    low, high = (np.broadcast_to(each, count).astype(object) for each in (lower, upper))
    best, value, settled, bound = None, 0, 0, None
    while True:
        unit = _unit(rest)
        leading = (2 * rest + unit) // (2 * unit)
        rest = rest - unit * leading
        least_rest = int(np.minimum(rest * low, rest * high).sum())
        model.set_costs(variables, leading.astype(float))
        outcome = model.solve(run, start=start)
        if outcome.status == "infeasible":
            if best is not None:
                raise mt.MatroidalError("HiGHS lost a solution that it had found")
            return WholeOutcome("infeasible")
        if outcome.values is not None:
            point = np.rint(outcome.values[variables]).astype(np.int64)
            found = int(cost.astype(object) @ point[:count])
            if best is None or found < value:
                best, value = point[:count], found
        if math.isfinite(outcome.bound):
            least = math.ceil(outcome.bound - 0.25)
            reached = settled + unit * least + least_rest
            bound = reached if bound is None else max(bound, reached)
        if outcome.status != "optimal":
            return WholeOutcome("unknown" if best is None else "feasible", best, bound)
        least = int(leading @ point)
        if abs(least - outcome.objective) > 0.5:
            raise mt.MatroidalError("HiGHS gave a solution that is not whole")
        settled += unit * least
        bound = settled + least_rest
        if value <= bound:
            return WholeOutcome("optimal", best, value)
        most = (value - bound) // unit
        carry = model.variables(1, upper=most, integer=True)
        variables = np.append(variables, carry)
        model.constrain(variables, np.append(leading.astype(float), -1), upper=least)
        added = np.array([unit if most else 0, 0, most], dtype=object)
        rest, low, high = (
            np.append(*pair) for pair in zip((rest, low, high), added[:, None], strict=True)
        )
        start = variables, np.append(point, 0)


def _unit(cost: mt.Units) -> int:
    """The common divisor, or if that leaves too many digits a power of ten that does not."""
    divisor, largest = math.gcd(*cost.tolist()) or 1, int(np.abs(cost).max(initial=0))
    if largest // divisor <= 10**_DIGITS:
        return divisor
    return int(10 ** (int(math.log10(largest)) + 1 - _DIGITS))

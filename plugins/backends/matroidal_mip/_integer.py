"""Integer programs with integer costs of any size, on a back end that sees only a few digits."""

import contextlib
import math
from collections.abc import Callable
from typing import NamedTuple

import attrs
import numpy as np
from numpy.typing import ArrayLike

import matroidal as mt
from matroidal_mip._backends.base import BackendError
from matroidal_mip._model import Model
from matroidal_mip._program import Outcome

_DIGITS_IN_OBJECTIVE = 6
"""So few that a back end's tolerances stay below one unit."""
_DIGITS_IN_ROW = 4
"""Fewer still where the costs will also stand in a row, whose errors add up."""
_BOUND_NOISE = 0.25  # Taken off a back end's bound, in units, before it is rounded up.


@attrs.frozen(eq=False)
class IntegerOutcome:
    """How `minimize_integer` ended, or where it stands.

    Attributes:
        status: As in a solution.
        values: The variables' values in the best solution found.
        bound: A lower bound on the optimum, if one is known.
    """

    status: mt.Status
    values: mt.Positions | None = None
    bound: int | None = None


def minimize_integer(
    model: Model,
    variables: mt.Positions,
    cost: mt.Units,
    run: mt.Run,
    *,
    lower: ArrayLike = 0,
    upper: ArrayLike = 1,
    start: tuple[ArrayLike, ArrayLike] | None = None,
    progress: Callable[[IntegerOutcome], object] | None = None,
) -> IntegerOutcome:
    """Minimise integer costs of integer variables, however many digits the costs have.

    The costs are settled a few leading digits at a time. If the back end contradicts itself on
    the rows that this adds, a branch and bound that only changes bounds takes over.

    Args:
        model: Its rows should have small coefficients, and no other variable may have a cost. It
            keeps the variables and rows that are added.
        variables: Those with a cost.
        cost: An integer for each.
        run: The clock.
        lower: The variables' lower bounds.
        upper: Their upper bounds.
        start: Some variables and their values in a known solution.
        progress: Called with the best solution and bound so far, whenever one improves.

    Returns:
        `optimal` or `infeasible`. If the run stops, or the back end fails on the model's own rows,
        `feasible` with the best solution so far, or `unknown`.

    Examples:
        >>> import matroidal as mt
        >>> from matroidal_mip import Model, minimize_integer
        >>> model = Model()
        >>> chosen = model.members(mt.matroid("uniform", size=3, rank=1))
        >>> cost = mt.as_units([10**30 + 2, 10**30 + 1, 10**31])
        >>> outcome = minimize_integer(model, chosen, cost, mt.Run())
        >>> outcome.status, outcome.values.tolist(), outcome.bound - 10**30
        ('optimal', [0, 1, 0], 1)
    """
    low, high = (np.broadcast_to(each, len(variables)).astype(object) for each in (lower, upper))
    objective = _Objective(np.asarray(variables), cost.astype(object), low, high)
    search = _DigitSearch(model, objective, run, progress)
    try:
        search.settle_digits(start)
    except BackendError:
        if search.carries:
            with contextlib.suppress(BackendError):
                search.branch()
    return search.outcome()


class _Objective(NamedTuple):
    """constant + cost·x for integer variables x between bounds, all in Python integers."""

    variables: mt.Positions
    cost: mt.Units
    low: mt.Units
    high: mt.Units
    constant: int = 0


class _Rounding:
    """An objective as unit · leading·x + rest·x + constant, where `leading` has few digits.

    Attributes:
        offset: The least that the rest and the constant can add.
    """

    def __init__(self, objective: _Objective, digits: int) -> None:
        is_fixed = objective.low == objective.high
        cost = np.where(is_fixed, 0, objective.cost)
        self.unit = _unit(cost, digits)
        self.leading = (2 * cost + self.unit) // (2 * self.unit)
        self.rest = objective.cost - self.unit * self.leading
        least_rest = np.minimum(self.rest * objective.low, self.rest * objective.high)
        self.offset = objective.constant + int(least_rest.sum())

    def bound(self, least_leading: int) -> int:
        """The lower bound on the objective that one on leading·x gives."""
        return self.unit * least_leading + self.offset


class _DigitSearch:
    """The best solution and the best bound for an objective, and two ways to bring them together.

    Attributes:
        carries: The variables that `settle_digits` has added.
    """

    def __init__(
        self,
        model: Model,
        objective: _Objective,
        run: mt.Run,
        progress: Callable[[IntegerOutcome], object] | None,
    ) -> None:
        self._model = model
        self._objective = objective
        self._run = run
        self._progress = progress
        self._best: mt.Positions | None = None
        self._value = 0
        self._bound: int | None = None
        self._is_infeasible = False
        self.carries: list[int] = []

    def outcome(self) -> IntegerOutcome:
        """Where the search stands."""
        if self._best is None:
            if self._is_infeasible:
                return IntegerOutcome("infeasible")
            return IntegerOutcome("unknown", bound=self._bound)
        status: mt.Status = "optimal" if self._bound == self._value else "feasible"
        return IntegerOutcome(status, self._best, self._bound)

    def settle_digits(self, start: tuple[ArrayLike, ArrayLike] | None) -> None:
        """Minimise the leading digits, and restate the objective without them, until none is left.

        Let z be the least value of leading·x. The rest can repay only a few units, so at an optimum
        the carry t = leading·x − z is small, and unit · t + rest·x has fewer digits.
        """
        objective = self._objective
        while True:
            rounding = _Rounding(objective, _DIGITS_IN_ROW)
            outcome = self._solve(objective, rounding, start, bounds_all=True)
            if outcome.status == "infeasible":
                if self._best is not None:
                    raise BackendError("the back end lost a solution that it had found")
                self._is_infeasible = True
            if outcome.status == "feasible" and not self._run.stopped:
                raise BackendError("the back end gave up")
            if outcome.status != "optimal":
                return
            point = _rounded(outcome, objective)
            least = _leading_value(outcome, rounding, point)
            self._raise_bound(rounding.bound(least))
            if self._bound == self._value:
                return
            if not rounding.rest[objective.low < objective.high].any():
                raise BackendError("the back end's solution breaks the row of a carry")
            most = (self._value - rounding.bound(least)) // rounding.unit
            carry = self._model.variables(1, upper=most, integer=True)
            self.carries.append(int(carry[0]))
            objective = _Objective(
                variables=np.append(objective.variables, carry),
                cost=_appended(rounding.rest, rounding.unit),
                low=_appended(objective.low, 0),
                high=_appended(objective.high, most),
                constant=objective.constant + rounding.unit * least,
            )
            row = np.append(rounding.leading.astype(float), -1)
            self._model.constrain(objective.variables, row, upper=least)
            start = objective.variables, np.append(point, 0)

    def branch(self) -> None:
        """Fix the variable of the largest cost, until a node's leading digits decide it."""
        model = self._model
        # A carry with no cost and no upper bound takes its row out of the model.
        model.set_costs(self.carries, 0)
        model.set_bounds(self.carries, 0, math.inf)
        variables = self._objective.variables
        program = model.program()
        own_bounds = program.lower[variables], program.upper[variables]
        open_nodes = [self._objective]
        try:
            while open_nodes and not self._run.stopped:
                node = open_nodes.pop()
                lower = np.maximum(node.low.astype(float), own_bounds[0])
                upper = np.minimum(node.high.astype(float), own_bounds[1])
                model.set_bounds(variables, lower, upper)
                rounding = _Rounding(node, _DIGITS_IN_OBJECTIVE)
                outcome = self._solve(node, rounding, None, bounds_all=False)
                if outcome.status == "infeasible":
                    continue
                if outcome.status != "optimal":
                    return
                point = _rounded(outcome, node)
                if rounding.bound(_leading_value(outcome, rounding, point)) < self._value:
                    open_nodes += _children(node, point)
            if not open_nodes:
                self._raise_bound(self._value)
        finally:
            model.set_bounds(variables, *own_bounds)

    def _solve(
        self,
        objective: _Objective,
        rounding: _Rounding,
        start: tuple[ArrayLike, ArrayLike] | None,
        bounds_all: bool,
    ) -> Outcome:
        """Minimise the leading digits. Only if it `bounds_all` is the bound one on the optimum."""

        def hear(outcome: Outcome) -> None:
            if outcome.values is not None:
                self._offer(_rounded(outcome, self._objective))
            if bounds_all and math.isfinite(outcome.bound):
                self._raise_bound(rounding.bound(math.ceil(outcome.bound - _BOUND_NOISE)))

        self._model.set_costs(objective.variables, rounding.leading.astype(float))
        outcome = self._model.solve(self._run, start=start, progress=self._progress and hear)
        hear(outcome)
        return outcome

    def _offer(self, point: mt.Positions) -> None:
        value = int(self._objective.cost @ point)
        if self._best is None or value < self._value:
            self._best = point
            self._value = value
            self._report()

    def _raise_bound(self, bound: int) -> None:
        if self._bound is None or bound > self._bound:
            self._bound = bound
            self._report()

    def _report(self) -> None:
        if self._best is not None and self._bound is not None and self._bound > self._value:
            self._bound = None
            raise BackendError("the back end's bound rules out its own solution")
        if self._progress is not None:
            self._progress(self.outcome())


def _rounded(outcome: Outcome, objective: _Objective) -> mt.Positions:
    assert outcome.values is not None
    return np.rint(outcome.values[objective.variables]).astype(np.int64)


def _leading_value(outcome: Outcome, rounding: _Rounding, point: mt.Positions) -> int:
    """leading·x at the back end's optimum, exactly."""
    value = int(rounding.leading @ point)
    if abs(value - outcome.objective) > 0.5:
        raise BackendError("the back end's optimum is not at an integer point")
    return value


def _children(node: _Objective, point: mt.Positions) -> list[_Objective]:
    """The free variable of the largest cost below, above and (searched first) at its value."""
    variable = int(np.abs(np.where(node.low < node.high, node.cost, 0)).argmax())
    value = int(point[variable])
    children = []
    for least, most in (
        (node.low[variable], value - 1),
        (value + 1, node.high[variable]),
        (value, value),
    ):
        if least <= most:
            child = node._replace(low=node.low.copy(), high=node.high.copy())
            child.low[variable], child.high[variable] = least, most
            children.append(child)
    return children


def _unit(cost: mt.Units, digits: int) -> int:
    """The common divisor if it leaves few enough digits, else a power of ten that leaves these."""
    divisor = math.gcd(*cost.tolist()) or 1
    largest = int(np.abs(cost).max(initial=0))
    if largest // divisor <= 10**_DIGITS_IN_OBJECTIVE:
        return divisor
    return int(10 ** (int(math.log10(largest)) + 1 - digits))


def _appended(values: mt.Units, value: int) -> mt.Units:
    return np.append(values, np.array([value], dtype=object))

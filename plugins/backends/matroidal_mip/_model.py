"""A minimisation model over HiGHS. All of it is floating point."""

import math
from collections.abc import Callable
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

import matroidal as mt

Floats = NDArray[np.float64]

_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 1e-9,
    "mip_feasibility_tolerance": 1e-7,
}
_LARGEST_COEFFICIENT = 1e15
_WORTH_A_PROCESS = 10_000
"""The entries of a MIP from which HiGHS can overrun its time by more than a process costs."""
_TOO_LARGE_TO_RELAX = 5_000_000
"""The entries from which it can overrun even on the relaxation, which runs in this process."""


class _GaveUp(mt.MatroidalError):
    pass


@attrs.frozen(eq=False)
class Outcome:
    """How a model's search ended.

    Attributes:
        status: As in a solution, to the tolerances of HiGHS.
        values: The best solution that breaks no row, lazy ones included; a vertex for an LP.
        objective: Its value, or infinity.
        bound: A lower bound on the optimum, or minus infinity.
        duals: For an LP, what a unit more on the active side of each row would add to the optimum.
    """

    status: mt.Status
    values: Floats | None = None
    objective: float = math.inf
    bound: float = -math.inf
    duals: Floats | None = None

    def chosen(self, variables: mt.Positions) -> mt.Positions:
        """The places in `variables` of those 0/1 variables that are 1."""
        if self.values is None:
            raise mt.Stopped
        return np.flatnonzero(self.values[variables] > 0.5)


class Model:
    """A `matroidal.LinearModel` that can be solved, changed and solved again from where it was."""

    def __init__(self) -> None:
        import highspy

        self._highs: Any = highspy.Highs()
        self._options: dict[str, object] = {}
        self._set_options(**_OPTIONS)
        self._integer = np.zeros(0, dtype=bool)
        self._separators: list[Callable[[Floats], None]] = []
        self._rows = 0

    @property
    def row_count(self) -> int:
        """How many rows there are: the place in `Outcome.duals` of the next one."""
        return self._rows

    def variables(
        self,
        count: int,
        *,
        lower: ArrayLike = 0,
        upper: ArrayLike = 1,
        cost: ArrayLike = 0,
        integer: bool = False,
    ) -> mt.Positions:
        """Add variables, and return their numbers."""
        numbers = len(self._integer) + np.arange(count)
        self._integer = np.concatenate([self._integer, np.full(count, integer)])
        self._highs.addVars(count, _floats(lower, count), _floats(upper, count))
        self.set_costs(numbers, cost)
        return numbers

    def members(
        self, family: mt.FeasibleFamily, *, cost: ArrayLike = 0, integer: bool = True
    ) -> mt.Positions:
        """Add a variable for each element of a family, so that together they choose a member."""
        chosen = self.variables(len(family.indexing), cost=cost, integer=integer)
        family.formulate(self, chosen)
        return chosen

    def are_integer(self, variables: ArrayLike) -> bool:
        """Whether all of these variables must be whole."""
        return bool(self._integer[_numbers(variables)].all())

    def set_costs(self, variables: ArrayLike, cost: ArrayLike) -> None:
        """Change the costs of some variables."""
        numbers = _numbers(variables)
        self._highs.changeColsCost(len(numbers), numbers, _coefficients(cost, len(numbers)))

    def set_bounds(self, variables: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> None:
        """Change the bounds of some variables."""
        numbers = _numbers(variables)
        count = len(numbers)
        self._highs.changeColsBounds(count, numbers, _floats(lower, count), _floats(upper, count))

    def constrain(
        self,
        variables: ArrayLike,
        coefficients: ArrayLike = 1,
        *,
        lower: float = -math.inf,
        upper: float = math.inf,
    ) -> None:
        """Add the row lower ≤ Σ coefficient · variable ≤ upper."""
        self.constrain_many(1, (0, variables, coefficients), lower=lower, upper=upper)

    def constrain_many(
        self,
        count: int,
        *terms: tuple[ArrayLike, ArrayLike, ArrayLike],
        lower: ArrayLike = -math.inf,
        upper: ArrayLike = math.inf,
    ) -> None:
        """Add `count` rows. Each term is (rows, variables, coefficients), broadcast together."""
        width = max(1, len(self._integer))
        flat = [[part.ravel() for part in np.broadcast_arrays(*term)] for term in terms]
        rows, columns, values = (np.concatenate([[], *(t[n] for t in flat)]) for n in range(3))
        # HiGHS refuses a row that names a variable twice, so such entries are summed.
        cells, slot = np.unique(
            rows.astype(np.int64) * width + columns.astype(np.int64), return_inverse=True
        )
        sums = np.bincount(slot, _coefficients(values, len(values)), len(cells)).astype(float)
        starts = np.searchsorted(cells, np.arange(count) * width).astype(np.int32)
        if np.diff(starts, append=len(cells)).max(initial=0) > 10_000:
            # Presolve is quadratic in a long row, and does not look at the clock meanwhile.
            self._set_options(presolve="off")
        bounds = _floats(lower, count), _floats(upper, count)
        self._highs.addRows(count, *bounds, len(cells), starts, _numbers(cells % width), sums)
        self._rows += count

    def add_separator(self, separator: Callable[[Floats], None]) -> None:
        """Have `separator` see the values of each solution, and add rows that those break."""
        self._separators.append(separator)

    def solve(
        self,
        run: mt.Run,
        *,
        start: tuple[ArrayLike, ArrayLike] | None = None,
        relaxed: bool = False,
    ) -> Outcome:
        """Minimise until proved, or until the run stops.

        Lazy rows are first separated at the relaxation, unless the MIP has millions of entries.
        HiGHS takes no rows inside its search tree, so the tree is grown again whenever its best
        solution breaks one.

        Args:
            run: The clock.
            start: Some variables and their values in a known solution.
            relaxed: Let whole variables be fractions this time.
        """
        is_mip = self._integer.any() and not relaxed
        if not is_mip:
            return self._solve_and_separate(run, None, integer=False)
        bound = -math.inf
        if self._separators and self._highs.getNumNz() < _TOO_LARGE_TO_RELAX:
            root = self._solve_and_separate(run, None, integer=False)
            if root.status != "optimal":
                return root
            bound = root.bound
        outcome = self._solve_and_separate(run, start, integer=True)
        return attrs.evolve(outcome, bound=max(bound, outcome.bound))

    def attempt(self, run: mt.Run) -> Outcome:
        """`solve`, for a model that only advises: `unknown` if HiGHS gives up on its numbers."""
        try:
            return self.solve(run)
        except _GaveUp:
            return Outcome("unknown")

    def _solve_and_separate(
        self, run: mt.Run, start: tuple[ArrayLike, ArrayLike] | None, integer: bool
    ) -> Outcome:
        whole = _numbers(np.flatnonzero(self._integer))
        self._highs.changeColsIntegrality(len(whole), whole, np.full(len(whole), integer, np.uint8))
        known = start and (_numbers(start[0]), _floats(start[1], np.size(start[0])))
        bound = -math.inf
        while not run.stopped:
            if integer and self._highs.getNumNz() >= _WORTH_A_PROCESS:
                from matroidal_mip._apart import run_apart

                outcome = _outcome(**run_apart(self._highs, self._options, whole, known, run))
            else:
                outcome = self._run(run, known, integer)
            bound, rows = max(bound, outcome.bound), self._rows
            if outcome.values is not None:
                for separator in self._separators:
                    separator(outcome.values)
            if self._rows == rows:
                return attrs.evolve(outcome, bound=bound)
        return Outcome("unknown", bound=bound)

    def _run(self, run: mt.Run, start: tuple[Any, Any] | None, integer: bool) -> Outcome:
        highs = self._highs
        if not len(self._integer):
            rows = highs.getLp()
            holds = max(rows.row_lower_, default=0) <= 0 <= min(rows.row_upper_, default=0)
            return Outcome("optimal", np.zeros(0), 0.0, 0.0) if holds else Outcome("infeasible")
        if start is not None:
            highs.setSolution(len(start[0]), *start)

        def interrupt_if_stopped(event: Any) -> None:
            event.interrupt(run.stopped)

        callback = highs.cbMipInterrupt if integer else highs.cbSimplexInterrupt
        callback.subscribe(interrupt_if_stopped)
        # The limit of an LP counts the time of all earlier runs too.
        highs.setOptionValue("time_limit", run.remaining + (0 if integer else highs.getRunTime()))
        try:
            highs.run()
        finally:
            callback.unsubscribe(interrupt_if_stopped)
        ending, info, found = highs.getModelStatus().name, highs.getInfo(), highs.getSolution()
        value = info.objective_function_value
        if integer:
            return _outcome(ending, found.col_value, value, info.mip_dual_bound)
        if ending != "kOptimal":
            return _outcome(ending, None, math.inf, -math.inf)
        return Outcome("optimal", np.array(found.col_value), value, value, np.array(found.row_dual))

    def _set_options(self, **options: object) -> None:
        self._options |= options
        for option, value in options.items():
            self._highs.setOptionValue(option, value)


def _outcome(ending: str, values: Any, objective: float, bound: float) -> Outcome:
    if ending == "kInfeasible":
        return Outcome("infeasible", bound=math.inf)
    if ending not in ("kOptimal", "kTimeLimit", "kInterrupt"):
        raise _GaveUp(f"HiGHS ended with the status {ending.removeprefix('k')}")
    if not math.isfinite(objective):
        return Outcome("unknown", bound=bound)
    status: mt.Status = "optimal" if ending == "kOptimal" else "feasible"
    return Outcome(status, np.array(values), objective, bound)


def _numbers(variables: ArrayLike) -> NDArray[np.int32]:
    return np.asarray(variables, dtype=np.int32).ravel()


def _floats(values: ArrayLike, count: int) -> Floats:
    return np.broadcast_to(np.asarray(values, dtype=float), count).copy()


def _coefficients(values: ArrayLike, count: int) -> Floats:
    if np.abs(np.asarray(values)).max(initial=0) >= _LARGEST_COEFFICIENT:
        raise mt.InputError("a cost of 1e15 or more is too large for floating-point LP and MIP")
    return _floats(values, count)

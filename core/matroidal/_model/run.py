"""What a solver is told while it runs, and how it tells of its progress."""

import math
import time
from collections.abc import Callable
from typing import Any

import attrs

from matroidal._base.errors import InputError, Stopped, located, quoted, spelled
from matroidal._base.numbers import Exact, Number, exact, relative_gap
from matroidal._model.dispatch import solve_within
from matroidal._model.problems import Answer, Problem

_LONGEST_SECONDS = 10**12
_GRACE_SECONDS = 0.5
"""How long after a stop a solver has to notice it, before an oracle is cut short."""


@attrs.frozen
class Progress:
    """Where a solver stands: steps done of a total, or the best objective and bound so far.

    Attributes:
        stage: What it is doing, in a few words.
        done: The steps done, if it counts them.
        total: The steps in all, if it knows them.
        objective: The value of its best plan.
        bound: Its proved bound on the optimum.

    Examples:
        >>> Progress("branching", objective=200, bound=199).gap
        0.005
    """

    stage: str
    done: int | None = None
    total: int | None = None
    objective: Number | None = None
    bound: Number | None = None

    @property
    def gap(self) -> float | None:
        """The distance from the objective to the bound, as a share of the larger."""
        if self.objective is None or self.bound is None:
            return None
        return float(relative_gap(self.objective, self.bound))


class Run:
    """A solver's clock, its stop signal and its way to tell of progress.

    Args:
        time_limit: Seconds from now.
        progress: Called with each `Progress` that the solver reports.
        gap: The run stops once a reported objective and bound are within this share.
        prove: Whether the user wants a certificate on which `verify` says `proved`.

    Examples:
        >>> run = Run(gap=0.01)
        >>> run.report("branching", objective=200, bound=199)
        >>> run.stopped
        True
    """

    def __init__(
        self,
        time_limit: float | None = None,
        progress: Callable[[Progress], object] | None = None,
        *,
        gap: Number | str | None = None,
        prove: bool = False,
    ) -> None:
        self.gap: Exact = as_gap(gap)
        self.prove = prove
        self._deadline = math.inf if time_limit is None else time.monotonic() + time_limit
        self._progress = progress
        self._parent: Run | None = None
        self._started = time.monotonic()
        self._noticed_at: float | None = None
        self._has_plan = False

    @property
    def remaining(self) -> float:
        """The seconds left: infinite with no time limit, and 0 once stopped."""
        now = time.monotonic()
        left = max(0.0, self._deadline - now)
        if self._parent is not None:
            left = min(left, self._parent.remaining)
        if not left and self._noticed_at is None:
            self._noticed_at = now
        return left

    @property
    def stopped(self) -> bool:
        """Whether to stop now. A solver that has a plan returns it, as `feasible`."""
        return self.remaining == 0

    def stop(self) -> None:
        """Ask the solver to stop, from any thread."""
        self._deadline = min(self._deadline, time.monotonic())

    def check(self) -> None:
        """Raise `Stopped` if it is time to stop: for a solver with nothing to return yet."""
        if self.stopped:
            raise Stopped

    def is_within_gap(self, objective: Number, bound: Number) -> bool:
        """Whether an objective and a bound, in any one unit, are as close as the user asked."""
        return relative_gap(objective, bound) <= self.gap

    def report(
        self,
        stage: str,
        done: int | None = None,
        total: int | None = None,
        *,
        objective: Number | None = None,
        bound: Number | None = None,
    ) -> None:
        """Tell whoever listens. Give `objective` once a stop would return a plan.

        Give only a `bound` that a stop would return, because reaching `gap` stops the run.
        """
        if self._progress is not None:
            self._progress(Progress(stage, done, total, objective, bound))
        self._has_plan = self._has_plan or objective is not None
        if objective is None or bound is None:
            return
        if self.gap and self.is_within_gap(objective, bound):
            self.stop()

    def within(
        self, seconds: float = math.inf, *, gap: Number | None = None, prove: bool = False
    ) -> "Run":
        """A silent run for one part of the work, which ends sooner or with this one."""
        part = Run(seconds, gap=gap, prove=prove)
        part._parent = self
        return part

    def solve(self, problem: Problem[Answer], solver: str | None = None, **options: Any) -> Answer:
        """Solve a subproblem on this clock, with no gap. Raises `Stopped` if it is cut short."""
        solution = solve_within(self.within(), problem, solver, options)
        if solution.status == "unknown" or (solution.status == "feasible" and self.stopped):
            raise Stopped
        return solution

    def attempt(
        self, problem: Problem[Answer], seconds: float = math.inf, *, gap: Number | None = None
    ) -> Answer:
        """Work on a subproblem for a heuristic: the result may be `feasible`, or `unknown`."""
        return solve_within(self.within(seconds, gap=gap), problem, None, {})

    def delegate(self, problem: Problem[Answer], **options: Any) -> Answer:
        """Hand the work to a problem with the same objective, with this run's gap and reports."""
        return solve_within(self, problem, None, options)

    def _interrupt_if_overdue(self) -> None:
        """What a structure's `checkpoint` does.

        A solver that has noticed the stop is putting its result together, and may need an oracle
        for that. With a plan it is left to finish; without one it gets as long again as it had.
        """
        now = time.monotonic()
        if now < self._end() + _GRACE_SECONDS:
            return
        if self._noticed_at is None:
            self._noticed_at = now
            raise Stopped
        patience = max(2 * _GRACE_SECONDS, self._end() - self._started)
        if not self._has_plan and now > self._noticed_at + patience:
            raise Stopped

    def _end(self) -> float:
        return self._deadline if self._parent is None else min(self._deadline, self._parent._end())


def as_seconds(time_limit: object) -> float | None:
    """A time limit, checked."""
    if time_limit is None or time_limit == math.inf:
        return None
    with located(spelled("time_limit")):
        if (seconds := exact(time_limit)) < 0:
            raise InputError(f"{time_limit} is negative")
    return float(min(seconds, _LONGEST_SECONDS))


def as_gap(gap: object) -> Exact:
    """A relative gap, from a share such as 0.001 or from text such as `"0.1%"`."""
    if gap is None:
        return 0
    with located(spelled("gap")):
        if isinstance(gap, str) and gap.rstrip().endswith("%"):
            share = exact(gap.rstrip()[:-1]) * exact("1/100")
        elif (share := exact(gap)) > 1:
            raise InputError(f"{quoted(gap)} is more than the whole; for a percentage, add %")
        if share < 0:
            raise InputError(f"{quoted(gap)} is negative")
    return share

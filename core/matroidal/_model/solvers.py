"""What a solver is, and what it is told while it runs."""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar, Generic, TypeVar

import attrs

from matroidal._base.errors import Stopped
from matroidal._base.numbers import Number, exact
from matroidal._model.problems import Answer, Problem
from matroidal._model.solutions import Frontier, Solution

Question = TypeVar("Question", bound=Problem[Any])


@attrs.frozen
class Progress:
    """Where a solver stands: steps done of a total, or the best objective and bound so far."""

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
        objective, bound = exact(self.objective), exact(self.bound)
        larger = max(objective, -objective, bound, -bound)
        return abs(float((objective - bound) / larger)) if larger else 0.0


class Run:
    """A solver's clock, its stop signal and its way to tell of progress."""

    def __init__(
        self,
        time_limit: float | None = None,
        progress: Callable[[Progress], object] | None = None,
    ) -> None:
        self._deadline = math.inf if time_limit is None else time.monotonic() + time_limit
        self._progress = progress
        self._parent: Run | None = None

    @property
    def remaining(self) -> float:
        """The seconds left: infinite with no time limit, and 0 once stopped."""
        own = max(0.0, self._deadline - time.monotonic())
        return own if self._parent is None else min(own, self._parent.remaining)

    @property
    def stopped(self) -> bool:
        """Whether to stop now. A solver that has a plan returns it, as `feasible`."""
        return self.remaining == 0

    def stop(self) -> None:
        """Ask the solver to stop, from any thread."""
        self._deadline = -math.inf

    def check(self) -> None:
        """Raise `Stopped` if it is time to stop: for a solver with nothing to return yet."""
        if self.stopped:
            raise Stopped

    def report(
        self,
        stage: str,
        done: int | None = None,
        total: int | None = None,
        *,
        objective: Number | None = None,
        bound: Number | None = None,
    ) -> None:
        """Tell whoever listens. Give `objective` once a stop would return a plan."""
        if self._progress is not None:
            self._progress(Progress(stage, done, total, objective, bound))

    def within(self, seconds: float = math.inf) -> "Run":
        """A silent run for one part of the work, which ends sooner or with this one."""
        part = Run(seconds)
        part._parent = self
        return part

    def solve(self, problem: Problem[Answer], solver: str | None = None, **options: Any) -> Answer:
        """Solve a subproblem on this clock. Raises `Stopped` if it is cut short."""
        from matroidal._model.solving import solve_within

        solution = solve_within(self.within(), problem, solver, options)
        if solution.status == "unknown" or (solution.status == "feasible" and self.stopped):
            raise Stopped
        return solution


class Solver(ABC, Generic[Question]):
    """One algorithm for one problem. Its docstring gives its source, theorem and complexity.

    Attributes:
        name: Its registry name, unique among the solvers of its problem.
        problem: The class of the problems that it solves.
        exact: Whether it ends in `optimal` or `infeasible`, given time. If not, it runs by name.
    """

    name: ClassVar[str]
    problem: ClassVar[type[Problem[Any]]]
    exact: ClassVar[bool] = True

    def objection(self, problem: Question) -> str | None:
        """Why this solver does not apply, as in "it needs a graphic matroid"; None if it does."""
        return None

    def priority(self, problem: Question) -> float:
        """Of the exact solvers that apply, the one of highest priority is the default."""
        return 0

    @abstractmethod
    def solve(self, problem: Question, run: Run) -> Solution:
        """Solve. Further keyword-only parameters, each with a default, are the solver's options."""

    def frontier(self, problem: Question, run: Run) -> Frontier:
        """The optimum for every k, for a solver that passes them all on its way."""
        raise NotImplementedError

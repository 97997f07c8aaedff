"""Solving a model whose rows come as they are needed: solve, separate, and solve again."""

import math
from collections.abc import Callable, Sequence
from typing import TypeAlias

import attrs
import numpy as np

import matroidal as mt
from matroidal_mip._backends.base import FEASIBILITY_TOLERANCE, BackendError, MipBackend
from matroidal_mip._program import Floats, Listener, Outcome, Program, Rows, Start

Separator: TypeAlias = Callable[[Floats], None]

_VIOLATION = 10 * FEASIBILITY_TOLERANCE
_WORTH_A_PROCESS = 10_000
"""The entries of a MIP from which a back end can overrun its time by more than a process costs."""
_TOO_LARGE_TO_RELAX = 5_000_000
"""The entries from which it can overrun even on the relaxation, which runs in this process."""


@attrs.define
class RowGeneration:
    """One call of `Model.solve`.

    Attributes:
        program: Gives the model as it stands, with the rows that the separators have added.
        lazy: The separators of rows that the model needs.
        optional: Those of cuts.
        best: The best accepted solution and the best bound, over all rounds.
    """

    program: Callable[[], Program]
    backend: MipBackend
    lazy: Sequence[Separator]
    optional: Sequence[Separator]
    run: mt.Run
    progress: Listener | None
    best: Outcome = attrs.field(factory=lambda: Outcome("unknown"))

    def solve_lp(self) -> Outcome:
        """Minimise the relaxation, until no separator objects to its solution."""
        while not self.run.stopped:
            program = self.program().relaxed()
            if len(program.cost):
                outcome = self.backend.solve_lp(program, self.run)
            else:
                outcome = _without_variables(program.rows())
            if outcome.status == "unknown":
                break
            if outcome.values is not None:
                for separator in *self.lazy, *self.optional:
                    separator(outcome.values)
            if len(self.program().blocks) == len(program.blocks):
                return outcome
            self._improve(Outcome("unknown", bound=outcome.bound))
        return self.best

    def solve_mip(self, start: Start | None) -> Outcome:
        """Separate at the root, and then search until the best solution breaks no lazy row."""
        if (self.lazy or self.optional) and self.program().entry_count < _TOO_LARGE_TO_RELAX:
            root = self.solve_lp()
            if root.status != "optimal":
                return root
            self._improve(Outcome("unknown", bound=root.bound))
        while not self.run.stopped:
            program = self.program()
            outcome = self._branch_and_bound(program, start)
            if outcome.status == "infeasible":
                return outcome
            if outcome.values is not None and not self._accepts(outcome.values, program):
                self._improve(Outcome("unknown", bound=outcome.bound))
            elif outcome.status == "optimal":
                return attrs.evolve(outcome, bound=max(outcome.bound, self.best.bound))
            else:
                self._improve(outcome)
                break
        return self.best

    def _branch_and_bound(self, program: Program, start: Start | None) -> Outcome:
        """One search of the back end, on the rows that there are now."""
        search = self.run.within()
        errors: list[BaseException] = []

        def listen(news: Outcome) -> None:
            if self.progress is None or errors:
                return
            try:
                if news.values is None or self._accepts(news.values, program):
                    self._improve(news)
            except BaseException as error:  # It must not unwind the back end's own stack.
                errors.append(error)
                search.stop()

        if program.entry_count >= _WORTH_A_PROCESS:
            from matroidal_mip._subprocess import solve_in_subprocess

            outcome = solve_in_subprocess(self.backend, program, search, start, listen)
        else:
            outcome = self.backend.solve_mip(program, search, start, listen)
        if errors:
            raise errors[0]
        if outcome.status == "infeasible" and self.best.values is not None:
            raise BackendError("the back end lost a solution that it had found")
        return outcome

    def _accepts(self, values: Floats, solved: Program) -> bool:
        """Whether a solution of an earlier program breaks no lazy row, known by now or new."""
        if not self.lazy:
            return True
        present = self.program()
        if len(values) < len(present.cost):
            return False
        for separator in self.lazy:
            separator(values)
        if len(self.program().blocks) > len(present.blocks):
            return False
        rows = present.rows(len(solved.blocks))
        activity = rows.sums(rows.coefficients * values[rows.columns])
        violation = np.maximum(rows.lower - activity, activity - rows.upper)
        return bool(violation.max(initial=0) <= _VIOLATION)

    def _improve(self, news: Outcome) -> None:
        is_better = news.objective < self.best.objective or news.bound > self.best.bound
        self.best = self.best.updated(news)
        if is_better and self.progress is not None:
            self.progress(self.best)


def _without_variables(rows: Rows) -> Outcome:
    if rows.lower.max(initial=0) <= 0 <= rows.upper.min(initial=0):
        return Outcome("optimal", np.zeros(0), 0.0, 0.0, np.zeros(len(rows.lower)))
    return Outcome("infeasible", bound=math.inf)

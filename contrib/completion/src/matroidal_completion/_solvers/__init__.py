"""The solvers of `matrix-completion`. The numbers are those of Lendl's thesis, Chapter 5."""

from abc import abstractmethod

import numpy as np

import matroidal as mt
from matroidal_completion._matrix import GAP
from matroidal_completion._partial import Case, Completion, Partial, Refutation
from matroidal_completion._problem import MatrixCompletion, MatrixCompletionSolution

Outcome = Completion | Case | Refutation

_MAX_PERMUTED = 200


class _Completer(mt.Solver[MatrixCompletion]):
    problem = MatrixCompletion

    def priority(self, problem: MatrixCompletion) -> float:
        return 20

    @abstractmethod
    def complete(self, partial: Partial, permuted: bool, run: mt.Run) -> Outcome:
        """The algorithm."""

    def solve(self, problem: MatrixCompletion, run: mt.Run) -> MatrixCompletionSolution:
        partial = Partial.whole(problem.matrix, problem.kind, problem.binary)
        found = self.complete(partial, problem.permuted, run)
        if not isinstance(found, Completion):
            cases = [found] if isinstance(found, Case) else found.cases
            certificate = {
                "entries": sorted(map(list, found.entries)),
                "cases": [case.to_dict() for case in cases],
            }
            return MatrixCompletionSolution(status="infeasible", certificate=certificate)
        as_given = found.entries[np.ix_(np.argsort(found.rows), np.argsort(found.columns))]
        return MatrixCompletionSolution(
            status="optimal",
            objective=0,
            matrix=problem.matrix.rows(as_given) if found.are_ranks else as_given.tolist(),
            row_order=found.rows.tolist(),
            column_order=found.columns.tolist(),
        )


class _Lowering(_Completer):
    """The solvers that lower the gaps, each named for its kind."""

    def objection(self, problem: MatrixCompletion) -> str | None:
        if problem.kind != self.name:
            return f"it needs the kind {self.name}"
        return "it keeps the given order" if problem.permuted and self.name != "large" else None

    def complete(self, partial: Partial, permuted: bool, run: mt.Run) -> Outcome:
        from matroidal_completion._solvers import lowering

        return lowering.complete(partial, run)


class Large(_Lowering):
    """For `large`, in any order: each line's α or β is its least entry.

    Source: Lendl's thesis, Algorithm 5.1 and Theorem 5.3.
    Complexity: O(mn) after sorting; with `binary`, up to m + n such rounds.
    """

    name = "large"


class Monotone(_Lowering):
    """For `monotone` in the given order: each gap takes the least entry below and to its right.

    Source: Lendl's thesis, Theorem 5.4; this is the greatest solution of its linear program.
    Complexity: O(mn) after sorting.
    """

    name = "monotone"


class BottleneckMonge(_Lowering):
    """For `bottleneck-monge` in the given order: lower the gaps until every inequality holds.

    Source: our own; the larger of two completions, entry by entry, is a completion.
    Complexity: polynomially many rounds of O(mn).
    """

    name = "bottleneck-monge"


class Monge(_Completer):
    """For `monge` in the given order: a linear program, solved exactly.

    On larger matrices HiGHS suggests where to start. No answer rests on floating point.

    Source: the definition; the inequalities of adjacent rows and columns imply the rest.
    Complexity: that of a linear program with a variable for each gap and (m − 1)(n − 1) rows.
    """

    name = "monge"

    def objection(self, problem: MatrixCompletion) -> str | None:
        applies = problem.kind == "monge" and not problem.permuted and not problem.binary
        return None if applies else "it needs the kind monge, neither permuted nor binary"

    def complete(self, partial: Partial, permuted: bool, run: mt.Run) -> Outcome:
        from matroidal_completion._solvers import monge

        return monge.complete(partial, run)


class ZeroOneMonotone(_Completer):
    """For permuted `monotone` on two values: peel off rows without a 1 and columns without a 0.

    Source: the case that Lendl's thesis, Section 5.3, credits to Golumbic.
    Complexity: O((m + n)²).
    """

    name = "zero-one-monotone"

    def objection(self, problem: MatrixCompletion) -> str | None:
        if problem.kind != "monotone" or not problem.permuted:
            return "it needs the kind monotone, permuted"
        matrix = problem.matrix
        if problem.binary:
            return None if matrix.is_zero_one else "it needs known entries of 0 and 1"
        values = np.count_nonzero(np.bincount(matrix.ranks[matrix.ranks != GAP]))
        return None if values <= 2 else "it needs known entries of two values at most"

    def complete(self, partial: Partial, permuted: bool, run: mt.Run) -> Outcome:
        from matroidal_completion._solvers import zero_one

        return zero_one.monotone(partial, run)


class ZeroOneMonge(_Completer):
    """For permuted binary `monge` on 0/1 entries: fit a block form by two-colouring.

    Source: Lendl's thesis, Theorem 5.13.
    Complexity: O(mn).
    """

    name = "zero-one-monge"

    def objection(self, problem: MatrixCompletion) -> str | None:
        if problem.kind != "monge" or not problem.permuted or not problem.binary:
            return "it needs the kind monge, permuted and binary"
        return None if problem.matrix.is_zero_one else "it needs known entries of 0 and 1"

    def complete(self, partial: Partial, permuted: bool, run: mt.Run) -> Outcome:
        from matroidal_completion._solvers import zero_one

        return zero_one.monge(partial, run)


class Sat(_Completer):
    """For all that is permuted, and binary `monge`: an exact search by SAT.

    Source: our own. Each proposal that the methods for a fixed order refute becomes a clause.
    Complexity: exponential; the permuted kinds are NP-complete (Lendl's thesis, Theorem 5.5 and
    Section 1.4).
    """

    name = "sat"

    def objection(self, problem: MatrixCompletion) -> str | None:
        if problem.kind == "large" or not (
            problem.permuted or (problem.kind == "monge" and problem.binary)
        ):
            return "this case needs no search"
        if problem.permuted and max(problem.matrix.ranks.shape) > _MAX_PERMUTED:
            return f"it reorders at most {_MAX_PERMUTED} rows and {_MAX_PERMUTED} columns"
        return None

    def priority(self, problem: MatrixCompletion) -> float:
        return -10

    def complete(self, partial: Partial, permuted: bool, run: mt.Run) -> Outcome:
        from matroidal_completion._solvers import search

        return search.complete(partial, permuted, run)

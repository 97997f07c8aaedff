"""The solver `tree` for `recoverable`. Only solving loads numba."""

from collections.abc import Iterator
from itertools import islice
from weakref import WeakKeyDictionary

import matroidal as mt
from matroidal_graphic import GraphicMatroid
from matroidal_recoverable import Recoverable, RecoverableSolution
from matroidal_trees._words import Words, encodings

_GENERAL = "primal-dual"
_WORTH_LOADING = 1500
"""Below so many edges, the general solver is done well before numba would have loaded."""


class RecoverableTree(mt.Solver[Recoverable]):
    """The primal-dual method on a graph, compiled, and started near the answer by message passing.

    Source: Hradovich, Kasperski and Zieliński, "Recoverable robust spanning tree problem under
    interval uncertainty representations". Theorem: if X is a minimum forest for C − α and Y one for
    c + α, with α = λ on Y ∖ X, α = 0 on X ∖ Y and 0 ≤ α ≤ λ, no pair that shares as many edges is
    cheaper; a shortest exchange path keeps this true and adds one shared edge.
    Complexity: O(n) paths, each from searches that walk O(m) cycles and cuts. A round of messages
    takes O(m log m), and a few rounds usually leave only a few short paths.
    """

    name = "tree"
    problem = Recoverable

    def __init__(self) -> None:
        self._first_encodings = WeakKeyDictionary[mt.Costs, Words | None]()

    def objection(self, problem: Recoverable) -> str | None:
        if not isinstance(problem.matroid, GraphicMatroid):
            return "it needs a graphic matroid"
        if next(self._encodings(problem), None) is None:
            return "the costs span too many digits for a machine word"
        return None

    def priority(self, problem: Recoverable) -> float:
        return 100 if len(problem.matroid.indexing) >= _WORTH_LOADING else -0.5

    def solve(self, problem: Recoverable, run: mt.Run) -> RecoverableSolution:
        from matroidal_trees._plans import best_plan, plan_without_swaps

        problem.least_overlap(0)  # Refuses a problem without k.
        try:
            for words in self._encodings(problem):
                if (solution := best_plan(problem, words, run)) is not None:
                    return solution
            return run.solve(problem, _GENERAL)
        except mt.Stopped:
            return plan_without_swaps(problem)

    def frontier(self, problem: Recoverable, run: mt.Run) -> mt.Frontier:
        from matroidal_trees._plans import best_frontier

        for words in self._encodings(problem):
            if (frontier := best_frontier(problem, words, run)) is not None:
                return frontier

        def relay(progress: mt.Progress) -> None:
            run.check()
            run.report(progress.stage, progress.done, progress.total)

        return mt.frontier(problem, _GENERAL, progress=relay)

    def _encodings(self, problem: Recoverable) -> Iterator[Words]:
        """The first is kept: the objection needs it too, and with long numbers it takes a while."""
        key = problem.costs[0]
        if key not in self._first_encodings:
            self._first_encodings[key] = next(encodings(*problem.costs), None)
        if (first := self._first_encodings[key]) is not None:
            yield first
            yield from islice(encodings(*problem.costs), 1, None)

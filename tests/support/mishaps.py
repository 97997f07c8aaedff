"""What a search may meet: an oracle that is no matroid, and a stop halfway."""

import itertools

from hypothesis import strategies as st

import matroidal as mt
from matroidal._model.solving import solve_within


class Subsets(mt.Matroid):
    """Calls the subsets of some sets independent, which seldom makes a matroid."""

    def __init__(self, size, largest):
        self.ground, self.largest = range(size), largest

    def is_independent(self, subset):
        return not subset or any(subset <= each for each in self.largest)


def false_matroids(size):
    sets = st.sets(st.integers(0, max(0, size - 1)), min_size=size // 2, max_size=size // 2)
    return st.lists(sets, max_size=8).map(lambda largest: Subsets(size, largest))


def stopped_after(reports, solver, problem):
    """The solution of a solver that is told to stop at one of its reports of progress."""
    count = itertools.count(1)
    run = mt.Run(progress=lambda _: next(count) == reports and run.stop())
    return solve_within(run, problem, solver, {})

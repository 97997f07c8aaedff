"""The presolved instance: only the elements that can fail."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_failures._problem import FailureRecovery


class Presolved:
    """The minor that is left once the elements that never fail are contracted.

    Any base can take in a given base of those, and give up only its own elements in return. So
    some optimal base does. The methods take positions in the minor.

    Attributes:
        exposed: The positions of the minor's elements in the whole matroid.
        size: How many those are.
        count: The number of scenarios.
        elements: With `scenarios`, every pair in which the one fails in the other, by element.
    """

    def __init__(self, problem: FailureRecovery) -> None:
        matroid = problem.matroid
        self._owner = type(matroid).__name__
        elements = np.concatenate([np.empty(0, dtype=np.int64), *problem.failed])
        self.exposed = np.flatnonzero(matroid.indexing.mask(elements))
        self._contracted = matroid.greedy_at(matroid.indexing.complement(self.exposed))
        self.minor = matroid.minor_at(self.exposed, self._contracted)
        self.size = len(self.exposed)
        self.count = len(problem.failed)
        by_element = mt.ascending(elements)
        self.elements = np.searchsorted(self.exposed, elements[by_element])
        sizes = [len(failed) for failed in problem.failed]
        self.scenarios = np.repeat(np.arange(self.count), sizes)[by_element]
        self._starts = np.searchsorted(self.elements, np.arange(self.size + 1))

    def scenarios_of(self, element: int) -> mt.Positions:
        """The scenarios in which an element fails."""
        return self.scenarios[self._starts[element] : self._starts[element + 1]]

    def loads(self, base: mt.Positions) -> mt.Positions:
        """How many elements of a base fail in each scenario: the exchanges of its repair."""
        is_built = self.minor.indexing.mask(base)
        return np.bincount(self.scenarios[is_built[self.elements]], minlength=self.count)

    def costs(self, weights: NDArray[np.generic]) -> mt.Units:
        """For each element, the sum of the weights of the scenarios in which it fails."""
        return np.add.reduceat(weights[self.scenarios], self._starts[:-1])

    def broken(self) -> mt.OracleError:
        """The error for an exchange that should exist and does not."""
        return mt.OracleError.no_matroid(f"{self._owner} lacks a base that the axioms promise")

    def lifted(self, base: mt.Positions) -> mt.Positions:
        """A base of the minor as one of the whole matroid."""
        return np.concatenate([self._contracted, self.exposed[base]])

    @cached_property
    def classes(self) -> list[mt.Positions]:
        """The elements that fail in the same scenarios: the paper's sets E_X that are not empty."""
        alike: dict[bytes, list[int]] = {}
        for element in range(self.size):
            alike.setdefault(self.scenarios_of(element).tobytes(), []).append(element)
        return [np.array(each, dtype=np.int64) for each in alike.values()]

    def base_with(self, counts: list[int], run: mt.Run) -> mt.Positions | None:
        """A base with so many elements of each class, by matroid intersection; None if none."""
        indexing = self.minor.indexing
        blocks = list(map(indexing.labels_at, self.classes))
        quota = mt.matroid("partition", blocks=blocks, capacities=counts)
        common = run.solve(mt.problem("intersection", matroids=[self.minor, quota])).elements
        base = indexing.positions(common)
        return base if len(base) == self.minor.full_rank else None

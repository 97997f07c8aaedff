"""All that the primal-dual method asks of a matroid. Nothing here is compiled."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple, Protocol, Self, TypeVar

from matroidal_trees._kernels.arrays import Indices, Mask, Weights

Result = TypeVar("Result")


class Paths(NamedTuple):
    """Path i left its source `slack[i]`, and made the `swaps` that end before row `stop[i]`.

    A row holds 0 for X or 1 for Y, the element that enters that base and the element that leaves.
    """

    slack: Weights
    stop: Weights
    swaps: Indices


class MinimumBase(Protocol):
    """A minimum base with its weights, in a form that only its own side's augmenter reads."""

    @property
    def chosen(self) -> Mask:
        """Which elements are in it."""


class Augmenter(Protocol):
    """Successive shortest paths: each source rises until it has no slack, or a path to an end.

    It changes its two bases and their `slack` in place. A source's distance from the sinks never
    falls, and what it has risen is a lower bound on it. So one search at a time, from the source
    that has risen least, finds the paths in order of cost.
    """

    @property
    def bases(self) -> tuple[Mask, Mask]:
        """X and Y."""

    @property
    def slack(self) -> Weights:
        """How far each element may still rise."""

    @property
    def work(self) -> int:
        """The arcs looked at so far: a measure of time that is the same on every run."""

    @property
    def searches(self) -> int:
        """The searches begun so far."""

    @property
    def paths(self) -> Paths:
        """The paths taken so far."""

    def slices(self, work: int = ...) -> Iterator[None]:
        """Raise the sources, and pause after each slice of at most about so much work."""


class Side(ABC):
    """A matroid on the positions 0 … m − 1. The two of a pair are of one class."""

    @property
    def is_worth_a_thread(self) -> bool:
        """Whether its work should run beside that of the other side."""
        return False

    @abstractmethod
    def minimum_base(self, weights: Weights) -> Mask:
        """A minimum base, the same for the same weights."""

    @abstractmethod
    def thresholds(self, weights: Weights) -> Weights:
        """The weight at which each element would enter or leave the minimum base, up to ±`FAR`."""

    @abstractmethod
    def minor(self, base: Mask, free: Mask, kept: Indices) -> Self:
        """Contract the elements of a base and delete the others, except for those that are `free`.

        Element i of the result is element `kept[i]`, and `kept` holds all free elements. One that
        is kept though not free becomes a coloop if it is in the base, and a loop if it is not.
        """

    @abstractmethod
    def dual(self) -> Self:
        """The dual matroid."""

    def localized(self, weights: Weights) -> Self:
        """The same matroid, laid out in memory for searches among elements that are light."""
        return self

    @abstractmethod
    def working_base(self, weights: Weights, base: Mask) -> MinimumBase:
        """A minimum base for `augmenter`. It may take over both arrays, and change them."""

    @abstractmethod
    def augmenter(
        self, x: Any, y: Any, slack: Weights, stride: int, cheapest: int | None = None
    ) -> Augmenter:
        """Searches between two results of `working_base`.

        Args:
            x: The base that a rise makes lighter.
            y: The base that it makes heavier.
            slack: How far each element may rise.
            stride: The cap of a source's first search. It doubles when it falls short.
            cheapest: If given, take only so many paths, and in order of cost.
        """


Sides = tuple[Side, Side]


def side_by_side(sides: Sides, work: Callable[[int], Result]) -> tuple[Result, Result]:
    """`work(0)` and `work(1)`, on two threads if that pays. Kernels and sorts release the GIL."""
    if not sides[0].is_worth_a_thread:
        return work(0), work(1)
    with ThreadPoolExecutor(1) as pool:
        second = pool.submit(work, 1)
        return work(0), second.result()

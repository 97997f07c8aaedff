"""A graph with its two costs in machine words, and with noise that breaks their ties.

Large classes of equal weight make floods wide and the messages blind. Noise that adds up to less
than half a unit changes no optimum, only which of several is found.
"""

import math
from functools import cached_property

import numpy as np

from matroidal_trees._arrays import Weights
from matroidal_trees._cuts import Flood, flood_over
from matroidal_trees._graph import Graph, localized

_COST_BITS = 60  # λ and α have no more, which leaves every sum of the kernels within a word.
_LARGE_CLASS = 32
_CACHED = 200_000  # So many edges fit the processor's cache, however they are numbered.


class Instance:
    """What all steps of the method share.

    Args:
        words: The two costs as rows, from 0 to `WIDEST`.

    Attributes:
        costs: The same in finer units, with the noise.
        unit: What a difference of 1 between words has become. It is even.
        noise: The noise in each cost is less than this.
    """

    def __init__(self, graph: Graph, words: Weights) -> None:
        self.size = len(graph.ends)
        margin_bits = self.size.bit_length() + 2
        spare_bits = _COST_BITS - int(words.max(initial=0) + 1).bit_length() - margin_bits
        noise_bits = min(spare_bits, max(8, self.size.bit_length() - 5))
        if noise_bits > 0 and _has_large_classes(words):
            self.unit, self.noise = 1 << (margin_bits + noise_bits), 1 << noise_bits
            self.costs = self.unit * words + _noise(self.size, noise_bits)
        else:
            self.unit, self.noise, self.costs = 2, 1, 2 * words
        self.graph = localized(graph, self.costs.sum(axis=0)) if self.size > _CACHED else graph

    @property
    def floor(self) -> int:
        """The multiplier that pays for every path that is really free, and for no other."""
        return self.unit // 2

    @cached_property
    def ceiling(self) -> int:
        """A multiplier that pays for every path: the last and dearest can be a single swap."""
        return int(self.costs.max(axis=1, initial=0).min()) + self.unit

    @cached_property
    def spread(self) -> int:
        """The scale of a path's cost: the range of the costs, were all as dense as the densest."""
        sample = np.sort(_sample(self.costs))
        eighths = np.diff(sample[:, :: 1 + sample.shape[1] // 9])
        return min(6 * int(min(eighths[eighths > self.floor], default=self.unit)), self.ceiling)

    @cached_property
    def flood(self) -> Flood:
        """The adjacency lists of the whole graph."""
        return flood_over(self.graph)

    def weight(self, side: int, alpha: Weights) -> Weights:
        """c₁ − α for side 0, and c₂ + α for side 1."""
        return np.asarray(self.costs[1] + alpha if side else self.costs[0] - alpha)

    def multiplier_at(self, position: float) -> int:
        """λ on a scale of units along which the paths come evenly.

        With noise, all paths of one true cost come within a few noises of it, so it lingers there.
        """
        multiplier, whole = round(position * self.unit), round(position)
        if self.noise > 1 and abs(part := position - whole) < 0.5:
            multiplier = whole * self.unit + round(0.8 * self.noise * math.atanh(2 * part))
        return min(multiplier, self.ceiling)

    def in_words(self, multiplier: int, alpha: Weights) -> tuple[int, Weights]:
        """A certificate, rounded to whole units so that it holds without the noise.

        Rounding keeps every inequality between two edges unless it parts two potentials that differ
        by mere noise. There are too few of them to cover a unit, so it cuts at their widest gap.
        """
        if multiplier <= self.floor:
            return 0, np.zeros_like(alpha)
        shift = 0
        if self.noise > 1:
            fractions = np.sort(np.append(alpha & (self.unit - 1), [0, self.unit]))
            shift = self.unit - int(fractions[np.diff(fractions).argmax() + 1])
        return (multiplier + shift) // self.unit, (alpha + shift) // self.unit


def _sample(costs: Weights) -> Weights:
    return costs[:, :: 1 + costs.shape[1] // 4096]


def _has_large_classes(words: Weights) -> bool:
    """Whether an edge shares a cost, or their sum, with many others on average."""
    first, second = _sample(words)
    for sample in map(np.sort, (first, second, first + second)):
        equal_pairs = int((np.arange(len(sample)) - np.searchsorted(sample, sample)).sum())
        if 2 * equal_pairs * words.shape[1] > _LARGE_CLASS * len(sample) ** 2:
            return True
    return False


def _noise(size: int, bits: int) -> Weights:
    # A seeded bit generator gives the same words in every version of numpy; its methods may not.
    return (np.random.PCG64(0).random_raw(size) >> (64 - bits)).astype(np.int64)

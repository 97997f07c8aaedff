"""Noise that breaks ties, and its removal from a certificate.

Large classes of equal weight make floods wide and the messages blind. Noise that adds up to less
than half a unit changes no optimum, only which of several is found.
"""

import numpy as np

from matroidal_trees._arrays import Weights
from matroidal_trees._graph import Graph
from matroidal_trees._pair import COST_BITS, Instance, Pair

_SAMPLE = 4096
_LARGE_CLASS = 32


def instance_of(graph: Graph, costs: Weights) -> Instance:
    """The instance for two rows of words, with as much noise as helps and fits."""
    size = len(graph.ends)
    margin_bits = size.bit_length() + 4
    spare_bits = COST_BITS - int(costs.max(initial=0) + 1).bit_length() - margin_bits
    noise_bits = min(spare_bits, size.bit_length())
    if noise_bits < 1 or not any(map(_has_large_classes, (*costs, costs[0] + costs[1]))):
        return Instance(graph, 2 * costs[0], 2 * costs[1], unit=2, noise=1)
    unit, noise = 1 << (margin_bits + noise_bits), _noise(size, noise_bits)
    return Instance(graph, unit * costs[0] + noise, unit * costs[1] + noise, unit, 1 << noise_bits)


def without_noise(instance: Instance, pair: Pair) -> tuple[int, Weights]:
    """λ and α, rounded to whole units so that they prove the pair optimal without the noise.

    Rounding keeps every inequality between two edges unless it parts two potentials that differ by
    mere noise. There are too few of them to cover a unit, so round at the widest gap between them.
    """
    if pair.multiplier <= instance.floor:
        return 0, np.zeros_like(pair.alpha)
    shift = 0
    if instance.noise > 1:
        fractions = np.sort(np.append(pair.alpha & (instance.unit - 1), [0, instance.unit]))
        shift = instance.unit - int(fractions[np.diff(fractions).argmax() + 1])
    return (pair.multiplier + shift) // instance.unit, (pair.alpha + shift) // instance.unit


def _has_large_classes(cost: Weights) -> bool:
    """Whether an edge shares its cost with many others on average, going by a sample."""
    sample = np.sort(cost[:: 1 + len(cost) // _SAMPLE])
    equal_before = np.arange(len(sample)) - np.searchsorted(sample, sample)
    return 2 * int(equal_before.sum()) * len(cost) > _LARGE_CLASS * len(sample) ** 2


def _noise(size: int, bits: int) -> Weights:
    # A seeded bit generator gives the same words in every version of numpy; its methods may not.
    return (np.random.PCG64(0).random_raw(size) >> (64 - bits)).astype(np.int64)

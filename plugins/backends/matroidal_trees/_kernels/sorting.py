"""Edges in order of weight."""

import numpy as np

from matroidal_trees._kernels.arrays import Indices, Weights


def ascending(weights: Weights) -> Indices:
    """The positions of `weights` from lightest to heaviest, equal weights in their given order.

    numpy sorts plain words several times faster than it sorts positions by key, so each position
    travels in the low bits of its weight.
    """
    if len(weights) == 0:
        return np.empty(0, np.int32)
    lightest = int(weights.min())
    position_bits = (len(weights) - 1).bit_length()
    lost_bits = max(0, (int(weights.max()) - lightest).bit_length() + position_bits - 64)
    words = (weights - lightest).view(np.uint64)
    if lost_bits:
        words >>= lost_bits
    words <<= position_bits
    words |= np.arange(len(weights), dtype=np.uint32)
    words.sort()
    order = words.astype(np.int32)
    order &= (1 << position_bits) - 1
    if lost_bits:
        nearly_sorted = weights[order]
        if (nearly_sorted[1:] < nearly_sorted[:-1]).any():
            order = order[np.argsort(nearly_sorted, kind="stable")]
    return order

"""A large graph without its labels and columns, whose minors and sums are a few array calls."""

import numpy as np

import matroidal as mt
from matroidal_graphic import GraphicMatroid

_MANY_EDGES = 10_000  # Below this, labels cost less than importing scipy.


def stripped(matroid: mt.Matroid) -> mt.Matroid:
    """The same matroid on positions, in the form that is quickest to halve."""
    if type(matroid) is GraphicMatroid and len(matroid.indexing) >= _MANY_EDGES:
        return _Graph(matroid.network.ends)
    return matroid


class _Graph(GraphicMatroid):
    def minor_at(self, kept: mt.Positions, contracted: mt.Positions) -> mt.Matroid:
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        ends, count = self.network.ends, len(self.network.vertices)
        if not len(kept):
            return _Graph(ends[:0])
        links = np.ones(len(contracted), dtype=bool), tuple(ends[contracted].T.astype(np.int32))
        _, piece = connected_components(coo_array(links, shape=(count, count)), directed=False)
        merged = piece[ends[kept]]
        is_used = np.zeros(count, dtype=bool)
        is_used[merged] = True
        return _Graph((np.cumsum(is_used) - 1)[merged])

    def direct_sum(self, *others: mt.Matroid) -> mt.Matroid:
        (other,) = others
        assert isinstance(other, _Graph)
        shifted = other.network.ends + len(self.network.vertices)
        return _Graph(np.concatenate([self.network.ends, shifted]))

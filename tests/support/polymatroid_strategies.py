"""Small random polymatroids, rich in zeros, ties and halves."""

from fractions import Fraction

from hypothesis import strategies as st

import matroidal as mt
from matroidal_polymatroids import Submodular
from support.strategies import matroids, vectors

AMOUNTS = st.sampled_from([1, 2, 0, 3, Fraction(1, 2), 1.5])


def capped(size, amounts=AMOUNTS):
    return st.builds(
        lambda capacities, total: mt.polymatroid("capped", capacities=capacities, total=total),
        vectors(amounts, size),
        vectors(amounts, max(1, size // 2)).map(lambda parts: sum(map(mt.exact, parts))),
    )


def coverages(size, amounts=AMOUNTS):
    items = max(3, size - 1)
    return st.builds(
        lambda covers, weights: mt.polymatroid("coverage", covers=covers, weights=weights),
        vectors(st.sets(st.integers(0, items - 1), max_size=3), size),
        vectors(amounts, items),
    )


def hidden(polymatroid):
    """The same ranks, from a plain function."""
    return Submodular(polymatroid.rank, polymatroid.ground)


def polymatroids(size, amounts=AMOUNTS):
    typed = st.one_of(capped(size, amounts), coverages(size, amounts))
    return st.one_of(typed, typed.map(hidden), matroids(size))

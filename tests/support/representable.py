"""Seeded random matroids of every kind that the compiled solvers hold, and costs for them."""

import numpy as np
from hypothesis import strategies as st

import matroidal as mt

generators = st.integers(0, 2**32).map(np.random.default_rng)


def graph(random, size, start=0):
    vertex_count = 1 + size // random.choice([1, 2, 4, 8])
    edges = random.integers(vertex_count, size=(size, 2))
    return mt.matroid("graphic", edges=edges, labels=range(start, start + size))


def partition(random, size, start=0, most=3):
    block_of = random.integers(1 + size // random.choice([2, 4, 16]), size=size)
    blocks = [(start + np.flatnonzero(block_of == each)).tolist() for each in np.unique(block_of)]
    capacities = np.where(random.random(len(blocks)) < 0.1, 0, random.integers(most) + 1)
    return mt.matroid("partition", blocks=blocks, capacities=capacities)


def uniform(random, size, start=0):
    rank = int(random.integers(size + 1))
    if start:
        return mt.matroid("partition", blocks=[range(start, start + size)], capacities=[rank])
    return mt.matroid("uniform", size=size, rank=rank)


def truncation(random, size, start=0):
    is_graph = random.random() < 0.8
    whole = graph(random, size, start) if is_graph else partition(random, size, start, most=1)
    return whole.truncate(int(random.integers(whole.full_rank + 2)))


def connected_kind(random, size, start=0):
    kinds = [graph, graph, partition, uniform, truncation, truncation]
    chosen = kinds[random.integers(len(kinds))](random, size, start)
    return mt.Dual(chosen) if random.random() < 0.3 else chosen


def matroid(random, size):
    """A matroid on 0 … size − 1."""
    if size < 2 or random.random() < 0.75:
        return connected_kind(random, size)
    first = int(random.integers(1, size))
    parts = connected_kind(random, first), connected_kind(random, size - first, first)
    return mt.DirectSum(parts)


def costs(random, size):
    """Two vectors with any amount of ties and of agreement, at times too long for int64."""
    top = int(random.choice([2, 4, 30, 10**6, 10**14]))
    first, second = random.integers(-top, top, size=(2, size))
    second = second // random.choice([1, 1, 8, 4 * top]) + random.integers(-1, 2) * first
    both = np.stack([first, second]).astype(object)
    if random.random() < 0.3:
        both += random.integers(-2, 3, size=(2, size)).astype(object) * 7**30
    return both.tolist()


class Foreign(mt.Matroid):
    """Nothing but the protocol: a greedy algorithm, rivals, working bases and minors."""

    def __init__(self, hidden):
        self.hidden = hidden
        self.indexing = hidden.indexing
        self.threshold_calls = 0

    def greedy_at(self, order):
        return self.hidden.greedy_at(order)

    def rivals_at(self, order):
        self.threshold_calls += 1
        return self.hidden.rivals_at(order)

    def working_base(self, base):
        return self.hidden.working_base(base)

    def minor_at(self, kept, contracted):
        return Foreign(self.hidden.minor_at(kept, contracted))

"""The solver `tree` for `intersection`."""

import numpy as np

import matroidal as mt
from matroidal_intersection import CommonSet, Intersection, IntersectionPrimalDual
from matroidal_trees._kernels.graph import Representation
from matroidal_trees._primal_dual.question import Infeasible, PairProblem, TooWide
from matroidal_trees._solvers import compiled
from matroidal_trees._solvers.representing import represent_both

Represented = tuple[Representation, Representation]


class IntersectionTree(IntersectionPrimalDual):
    """The compiled primal-dual method, with the common set as the overlap of two bases.

    With no size, w(X ∩ Y) = w(Y) − w(Y ∖ X), so each weight is a price for a swap. With a size,
    Y is a base of a truncation, and no swap is allowed.

    Source: Frank, "A weighted matroid intersection algorithm": the potential α is the first
    matroid's share of each weight.
    Complexity: O(r) paths, each from searches that walk O(m) circuits and cocircuits. A round of
    messages takes O(m log m).
    """

    name = "tree"

    def objection(self, problem: Intersection) -> str | None:
        return compiled.objection(problem.matroids)

    def priority(self, problem: Intersection) -> float:
        return compiled.priority(problem.matroids)

    def heaviest(
        self,
        matroids: tuple[mt.Matroid, mt.Matroid],
        weight: mt.Units,
        size: int | None,
        run: mt.Run,
    ) -> CommonSet:
        represented = represent_both(matroids)
        try:
            if represented is not None and size is None:
                return _of_any_size(represented, weight, run)
            if represented is not None and size is not None:
                return _of_one_size(represented, weight, size, run)
        except TooWide:
            pass
        except mt.Stopped:
            if size is not None:
                raise
            return _greedy(matroids, weight)
        return super().heaviest(matroids, weight, size, run)


def _of_any_size(matroids: Represented, weight: mt.Units, run: mt.Run) -> CommonSet:
    gain = np.maximum(weight, 0)
    pair = PairProblem(matroids, (np.zeros_like(gain), -gain), prices=gain)
    (x, y), alpha, _ = compiled.optimum(pair, run)
    return CommonSet(np.flatnonzero(x & y & (gain > 0)), alpha)


def _of_one_size(matroids: Represented, weight: mt.Units, size: int, run: mt.Run) -> CommonSet:
    from matroidal_trees._kernels.greedy import minimum_base

    zero = np.zeros(len(weight), np.int64)
    ranks = [int(minimum_base(matroid, zero).sum()) for matroid in matroids]
    if size > min(ranks):
        return CommonSet(None, zero + (size > ranks[0]))
    for side in sorted(range(2), key=ranks.__getitem__):
        inner = matroids[side] if ranks[side] == size else matroids[side].truncated(size)
        if inner is None:
            continue
        try:
            pair = PairProblem((matroids[1 - side], inner), (zero, -weight), k=0)
            (_, y), alpha, _ = compiled.optimum(pair, run)
        except Infeasible as obstacle:
            return CommonSet(None, (obstacle.subset == bool(side)).astype(np.int64))
        return CommonSet(np.flatnonzero(y), alpha if side else weight - alpha)
    raise TooWide


def _greedy(matroids: tuple[mt.Matroid, mt.Matroid], weight: mt.Units) -> CommonSet:
    """For a stopped search: what the second matroid keeps of the first's heaviest set."""
    relaxed = matroids[0].minimize_at(-weight)
    relaxed = relaxed[weight[relaxed] > 0]
    common = matroids[1].greedy_at(relaxed)
    return CommonSet(np.sort(common), weight, int(weight[relaxed].sum() - weight[common].sum()))

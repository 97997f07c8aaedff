"""The solver `via-intersection`."""

from collections.abc import Sequence

import numpy as np

import matroidal as mt
from matroidal_intersection import ExchangeGraph, Intersection
from matroidal_recoverable._problem.base_pair import BasePair, BasePairSolution
from matroidal_recoverable._solvers.certificate import find_proof
from matroidal_recoverable._solvers.normal_form import NormalForm
from matroidal_recoverable._solvers.primal_dual import cheapest_bases, solve_from


class ViaIntersection(mt.Solver[BasePair]):
    """Intersect the two matroids, side by side, with the sets that hold few elements twice.

    Source: Lendl's thesis, Theorem 6.20. For `exactly`, the bound that the two cheapest bases
    break is imposed, which is enough because the optimum is convex in the overlap.
    Complexity: one weighted matroid intersection on 2m elements.
    """

    name = "via-intersection"
    problem = BasePair

    def solve(self, problem: BasePair, run: mt.Run) -> BasePairSolution:
        form = NormalForm.of(problem, cheapest_bases(problem.matroids, problem.costs, run))
        # The theorem bounds the overlap from above: here that of X with the form's E ∖ Y.
        first = problem.matroids[0]
        other = form.matroids[1].dual()
        c1, c2 = form.costs
        indexing = first.indexing
        size = len(indexing)
        most = first.full_rank - form.least
        if most < 0:
            return form.infeasible(range(size))
        both = first.direct_sum(other)
        common = run.solve(
            Intersection(
                matroids=(both, _FewPairs(both.indexing, most)),
                weight=mt.Costs(np.concatenate([-c1, c2])),
                size=first.full_rank + other.full_rank,
            )
        )
        if common.certificate is not None and common.status == "infeasible":
            inside = both.indexing.positions(common.certificate["subset"])
            return form.infeasible(np.unique(inside % size))
        if common.status != "optimal":
            raise mt.Stopped
        chosen = both.indexing.positions(common.elements)
        bases = chosen[chosen < size], indexing.complement(chosen[chosen >= size] - size)
        graph = ExchangeGraph(form.matroids, form.costs, bases)
        multiplier = find_proof(graph, form.least, run)
        if multiplier is None:
            raise mt.OracleError.no_matroid("the heaviest common set has no proof")
        if multiplier == 0:
            # Both bases are minimum. What is left is to pick among ties, by steps that are free.
            return solve_from(problem, form.mirror(bases), run)
        return form.solution(graph, multiplier)


class _FewPairs(mt.Matroid):
    """On two copies of a ground set, the sets that hold both copies of at most `most` elements."""

    def __init__(self, indexing: mt.Indexing, most: int) -> None:
        self.indexing, self._half, self._most = indexing, len(indexing) // 2, most

    def greedy_at(self, order: mt.Positions) -> mt.Positions:
        is_second = np.ones(len(order), dtype=bool)
        is_second[np.unique(order % self._half, return_index=True)[1]] = False
        return order[~is_second | (np.cumsum(is_second) <= self._most)]

    def working_base(self, base: mt.Positions) -> mt.WorkingBase:
        return _Pairs(self._half, base.tolist())


class _Pairs(mt.WorkingBase):
    """A base holds a copy of every element. Any spare copy can move to any other element."""

    def __init__(self, half: int, base: list[int]) -> None:
        self._sibling = [*range(half, 2 * half), *range(half)]
        self._outside = set(self._sibling) - set(base)
        self._paired = {e for e in base if self._sibling[e] not in self._outside}

    def circuit(self, entering: int) -> Sequence[int]:
        return [self._sibling[entering], *self._paired]

    def cocircuit(self, leaving: int) -> Sequence[int]:
        return list(self._outside) if leaving in self._paired else [self._sibling[leaving]]

    def swap(self, leaving: int, entering: int) -> None:
        self._outside ^= {leaving, entering}
        if leaving != self._sibling[entering]:
            self._paired ^= {leaving, self._sibling[leaving], entering, self._sibling[entering]}

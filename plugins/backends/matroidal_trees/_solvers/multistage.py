"""The solver `tree` for `multistage`. Its own entry point loads it with its problem."""

from typing import Any

import matroidal as mt
from matroidal_multistage import Multistage, MultistagePrimalDual, PricedPair
from matroidal_trees._primal_dual.question import PairProblem, TooWide
from matroidal_trees._sides.representing import sides_of
from matroidal_trees._solvers import shared


class MultistageTree(MultistagePrimalDual):
    """One or two periods by the compiled primal-dual method, with a price for each swap.

    Source: Hradovich, Kasperski and Zieliński, "Recoverable robust spanning tree problem under
    interval uncertainty representations". With prices the theorem stands as it is, but that the
    potential of each element ranges over [0, price + λ].
    Complexity: O(r) paths, each from searches that walk O(m) circuits and cocircuits. A round of
    messages takes O(m log m).
    """

    name = "tree"

    def objection(self, problem: Multistage) -> str | None:
        matroid = problem.structure()
        if (reason := super().objection(problem)) is not None:
            return reason
        assert isinstance(matroid, mt.Matroid)
        return shared.objection((matroid, matroid))

    def priority(self, problem: Multistage) -> float:
        matroid = problem.structure()
        return shared.priority((matroid, matroid)) if isinstance(matroid, mt.Matroid) else 0

    def solve_pair(
        self,
        matroid: mt.Matroid,
        costs: tuple[mt.Units, mt.Units],
        prices: mt.Units,
        k: int | None,
        run: mt.Run,
    ) -> PricedPair:
        try:
            iterate = shared.optimum(PairProblem(sides_of(matroid, matroid), costs, k, prices), run)
        except TooWide:
            return super().solve_pair(matroid, costs, prices, k, run)
        return PricedPair(iterate.positions, mt.as_units(iterate.alpha), iterate.multiplier)


@mt.hookimpl
def register_solvers() -> list[type[mt.Solver[Any]]]:
    return [MultistageTree]

"""The solvers `diagonal-matroids` and `diagonal-one-sign`."""

from typing import Any, cast

import numpy as np

import matroidal as mt
from matroidal_interaction._model.instance import Instance
from matroidal_interaction._model.linearity import Vectors
from matroidal_interaction._problem.interaction import Interaction, InteractionSolution
from matroidal_interaction._solvers.congestion import numbered, with_penalties, with_rewards
from matroidal_interaction._solvers.diagonal_free import NOT_DIAGONAL

Matroids = tuple[mt.Matroid, mt.Matroid]


class DiagonalMatroids(mt.Solver[Interaction]):
    """Two bases with no linear costs: share the best common independent set, and little else.

    The penalties and the rewards are solved apart, and the bases of the one then take in the shared
    elements of the other.
    Source: Lendl's thesis, Lemma 4.11 and Theorem 4.12.
    Complexity: two weighted matroid intersections, on at most 2n elements.
    """

    name = "diagonal-matroids"
    problem = Interaction
    proves = True

    def objection(self, problem: Interaction) -> str | None:
        has_costs = problem.instance.c.any() or problem.instance.d.any()
        return _objection(problem) or ("there are linear costs" if has_costs else None)

    def priority(self, problem: Interaction) -> float:
        return 46

    def solve(self, problem: Interaction, run: mt.Run) -> InteractionSolution:
        instance = problem.instance
        matroids = [numbered(matroid) for matroid in cast(Matroids, instance.families)]
        a = cast(mt.Units, instance.diagonal)
        reward = np.maximum(-a, 0)
        best: Any = run.solve(
            mt.problem("intersection", matroids=matroids, weight=mt.Costs(reward))
        )
        common = matroids[0].indexing.positions(best.elements)
        common = common[a[common] < 0]
        share = np.minimum(mt.as_units(best.certificate["splitting"]).clip(0), reward)
        *apart, tolls = with_penalties(matroids, (instance.c, instance.d), np.maximum(a, 0), run)
        x, y = (
            matroid.greedy_at(np.append(common, np.setdiff1d(base, common)))
            for matroid, base in zip(matroids, apart, strict=True)
        )
        prices = Vectors(tolls.a - share, tolls.b - (reward - share))
        return InteractionSolution.of(instance, x, y, "diagonal", prices=prices)


class DiagonalOneSign(mt.Solver[Interaction]):
    """Two bases with any linear costs, where sharing an element never pays, or never costs.

    Source: the reduction to disjoint bases of Ackermann, Röglin and Vöcking, "On the impact of
    combinatorial structure on congestion games", which Lendl's thesis uses in Section 4.4.3.
    Complexity: one weighted matroid intersection, on at most 2n elements.
    """

    name = "diagonal-one-sign"
    problem = Interaction
    proves = True

    def objection(self, problem: Interaction) -> str | None:
        if (reason := _objection(problem)) is None and not has_one_sign(problem.instance):
            return "the diagonal has entries of both signs"
        return reason

    def priority(self, problem: Interaction) -> float:
        return 44

    def solve(self, problem: Interaction, run: mt.Run) -> InteractionSolution:
        return solve_one_sign(problem.instance, run)


def has_one_sign(instance: Instance) -> bool:
    """Whether a diagonal is ≥ 0 or ≤ 0."""
    a = cast(mt.Units, instance.diagonal)
    return bool(a.min(initial=0) == 0 or a.max(initial=0) == 0)


def solve_one_sign(instance: Instance, run: mt.Run) -> InteractionSolution:
    """The optimum for two matroids and such a diagonal."""
    a = cast(mt.Units, instance.diagonal)
    method = with_rewards if a.min(initial=0) < 0 else with_penalties
    x, y, prices = method(cast(Matroids, instance.families), (instance.c, instance.d), a, run)
    return InteractionSolution.of(instance, x, y, "diagonal", prices=prices)


def _objection(problem: Interaction) -> str | None:
    if not all(isinstance(family, mt.Matroid) for family in problem.families):
        return "it needs two matroids"
    return NOT_DIAGONAL if problem.instance.diagonal is None else None

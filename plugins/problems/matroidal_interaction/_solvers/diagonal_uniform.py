"""The solver `diagonal-uniform`."""

from typing import cast

import matroidal as mt
from matroidal_interaction._problem.interaction import Interaction, InteractionSolution
from matroidal_interaction._solvers.diagonal_free import NOT_DIAGONAL
from matroidal_interaction._solvers.diagonal_matroids import has_one_sign, solve_one_sign
from matroidal_partition import PartitionMatroid
from matroidal_uniform import UniformMatroid

Counted = UniformMatroid | PartitionMatroid


class DiagonalUniform(mt.Solver[Interaction]):
    """Bases of uniform or partition matroids, generalised ones too, as a cheapest b-factor.

    Source: Lendl's thesis, Theorem 4.10.
    Complexity: O(n log n) for two uniform matroids, whose augmenting paths pass at most three
    elements. Otherwise one weighted matching on O(n) vertices, which is bipartite, and solved as a
    matroid intersection, if the diagonal has one sign. With large blocks an LP says which elements
    to match first; the answer does not rest on its floating point. Prices are the certificate,
    unless the matching needs a blossom.
    """

    name = "diagonal-uniform"
    problem = Interaction

    def objection(self, problem: Interaction) -> str | None:
        if not all(isinstance(family, Counted) for family in problem.families):
            return "it needs two uniform or partition matroids"
        return NOT_DIAGONAL if problem.instance.diagonal is None else None

    def priority(self, problem: Interaction) -> float:
        return 48

    def solve(self, problem: Interaction, run: mt.Run) -> InteractionSolution:
        from matroidal_interaction._solvers import b_factor, two_hubs

        instance = problem.instance
        first, second = cast(tuple[Counted, Counted], instance.families)
        numbers = instance.c, instance.d, cast(mt.Units, instance.diagonal)
        if isinstance(first, UniformMatroid) and isinstance(second, UniformMatroid):
            x, y, prices = two_hubs.cheapest(*numbers, (first.full_rank, second.full_rank), run)
        elif has_one_sign(instance):
            return solve_one_sign(instance, run)
        else:
            x, y, prices = b_factor.cheapest(*numbers, (first, second), run)
        return InteractionSolution.of(instance, x, y, "diagonal", prices=prices)

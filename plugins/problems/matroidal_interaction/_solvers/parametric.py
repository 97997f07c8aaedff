"""The solver `parametric`."""

from typing import cast

import numpy as np

import matroidal as mt
from matroidal.toolkit import weighted_sum
from matroidal_interaction._model.instance import Instance
from matroidal_interaction._problem.interaction import Interaction, InteractionSolution
from matroidal_interaction._solvers import enumerate_side
from matroidal_interaction._solvers.search import PairSearch, span

MAX_PARAMETERS = 5


class Parametric(mt.Solver[Interaction]):
    """With a rank of r, find every x that is cheapest under some prices μ on the factors.

    The optimal x is cheapest for μ = By, so it is enough to answer each of these with its best y.
    Source: Lendl's thesis, Theorem 4.6; Bökler and Mutzel, "Output-sensitive algorithms for
    enumerating the extreme nondominated points of multiobjective combinatorial optimization
    problems".
    Complexity: a minimisation for each of the l regions of prices and each of their corners, which
    is polynomial in l for fixed r. For matroids l is polynomial too.
    """

    name = "parametric"
    problem = Interaction

    def objection(self, problem: Interaction) -> str | None:
        rank = problem.instance.rank
        is_low = rank is not None and rank <= MAX_PARAMETERS
        return None if is_low else f"the rank is above {MAX_PARAMETERS}"

    def priority(self, problem: Interaction) -> float:
        if self.objection(problem) is not None:
            return 0
        instance = problem.instance
        rank = problem.instance.rank or 0
        is_quick = instance.replies_quickly and instance.swapped.replies_quickly
        if rank <= (2 if is_quick else 1):
            return 20
        regions = min(len(instance.c), len(instance.d)) ** rank
        if not is_quick or regions > 10**7:
            return -12
        return 20 if 10 * regions < enumerate_side.work(instance)[0] else 5

    def solve(self, problem: Interaction, run: mt.Run) -> InteractionSolution:
        factored = cast(Instance, problem.instance.factored)
        instance = min(factored, factored.swapped, key=lambda view: len(view.c))
        search = PairSearch(instance, run, "tracing the regions of prices")
        return search.complete(_explore, f"rank {len(instance.factors)}")


def _explore(search: PairSearch) -> None:
    """Lower an envelope of planes c·x + μ·Ax until at each corner no x lies below it."""
    from matroidal_interaction._solvers.envelope import Envelope

    instance = search.instance
    vectors = np.vstack([instance.c, instance.factors.a])
    box = [span(instance.families[1], b, search.run) for b in instance.factors.b]
    reach = [1, *(max(-low, high) + 1 for low, high in box)]
    depth = int(weighted_sum(reach, np.abs(vectors)).sum()) + 1
    search.reply(x := search.pair[0])
    envelope = Envelope(box, vectors[:, x].sum(axis=1).tolist(), -depth)
    for *prices, height in envelope.corners():
        cost = weighted_sum(prices, vectors)
        x = search.minimize(0, cost)
        if (least := int(cost[x].sum())) > height:
            name = type(instance.families[0]).__name__
            raise mt.OracleError(f"{name}.minimize missed a member that it had found before")
        if least < height:
            envelope.lower(vectors[:, x].sum(axis=1).tolist())
            search.reply(x)

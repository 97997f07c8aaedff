"""The solver `alternating`."""

import random

import matroidal as mt
from matroidal.fields import as_count, located
from matroidal_families import sample
from matroidal_interaction._problem.interaction import Interaction, InteractionSolution
from matroidal_interaction._solvers.annealing import anneal, default_rounds
from matroidal_interaction._solvers.search import PairSearch, present


class Alternating(mt.Solver[Interaction]):
    """Local search: answer each side with the best other side until neither gains.

    It starts from the cheapest x, and from `starts` random members of either family. Then, for
    `rounds` rounds, it answers under random costs that fade, which is simulated annealing.
    Source: Konno, "A cutting plane algorithm for solving bilinear programs"; the replies are (4.2)
    in Lendl's thesis.
    Complexity: two linear minimisations a round. There is no guarantee, but the bound is proved.
    """

    name = "alternating"
    problem = Interaction
    exact = False

    def solve(
        self,
        problem: Interaction,
        run: mt.Run,
        *,
        starts: int = 20,
        seed: int = 0,
        rounds: int | None = None,
    ) -> InteractionSolution:
        with located("starts"):
            starts = as_count(starts)
        with located("seed"):
            seed = as_count(seed)
        with located("rounds"):
            noisy_rounds = default_rounds(problem.instance) if rounds is None else as_count(rounds)

        def explore(search: PairSearch) -> None:
            alternate(search, run, starts, seed)
            anneal(search, run, noisy_rounds, seed)

        search = PairSearch(problem.instance, run, "alternating")
        return search.complete(explore, problem.instance.structure, proves=False)


def alternate(search: PairSearch, run: mt.Run, starts: int, seed: int = 0) -> None:
    """Descend from the best pair so far and from random members."""
    rng = random.Random(seed)
    search.descend(0, search.pair[0], run)
    for start in range(starts):
        family = search.instance.families[start % 2]
        search.descend(start % 2, present(sample(family, rng, run), family), run)

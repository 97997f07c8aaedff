"""The solver `alternating`."""

import random
from functools import partial

import matroidal as mt
from matroidal.fields import as_count, located
from matroidal_families import sample
from matroidal_interaction._problem.interaction import Interaction, InteractionSolution
from matroidal_interaction._solvers.search import Search, present, rough_minimum


class Alternating(mt.Solver[Interaction]):
    """Local search: answer each side with the best other side until neither gains.

    It starts from the cheapest x, and from `starts` random members of either family.
    Source: Konno, "A cutting plane algorithm for solving bilinear programs"; the replies are (4.2)
    in Lendl's thesis.
    Complexity: two linear minimisations a round. There is no guarantee, but the bound is proved.
    """

    name = "alternating"
    problem = Interaction
    exact = False

    def solve(
        self, problem: Interaction, run: mt.Run, *, starts: int = 20, seed: int = 0
    ) -> InteractionSolution:
        with located("starts"):
            starts = as_count(starts)
        with located("seed"):
            seed = as_count(seed)
        search = Search(problem.instance, run, "alternating")
        explore = partial(alternate, starts=starts, seed=seed)
        return search.complete(explore, problem.instance.structure, proves=False)


def alternate(search: Search, starts: int, seed: int = 0) -> None:
    """Descend from the best pair so far and from random members. No reply waits for a MIP."""
    rng, families = random.Random(seed), search.instance.families
    _descend(search, 0, search.pair[0])
    for start in range(starts):
        family = families[start % 2]
        _descend(search, start % 2, present(sample(family, rng, search.run), family))


def _descend(search: Search, side: int, member: mt.Positions) -> None:
    views, value = (search.instance, search.instance.swapped), None
    while True:
        other = views[side].families[1]
        reply = present(rough_minimum(other, views[side].cost_against(member), search.run), other)
        reached = search.offer(reply, member) if side else search.offer(member, reply)
        if value is not None and reached >= value:
            return
        side, member, value = 1 - side, reply, reached

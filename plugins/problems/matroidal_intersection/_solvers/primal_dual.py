"""The solver `primal-dual`."""

from typing import NamedTuple

import numpy as np

import matroidal as mt
from matroidal_intersection._exchange.graph import ExchangeGraph
from matroidal_intersection._exchange.search import ExchangeSearch
from matroidal_intersection._problem import Intersection, IntersectionSolution
from matroidal_intersection._solvers.normal_form import NormalForm


class CommonSet(NamedTuple):
    """A common independent set, with the weight splitting that bounds all others.

    Attributes:
        positions: Its elements. None if no set has the size asked for.
        splitting: The first matroid's share of each weight. With no set, it is 1 on a set R whose
            r₁(R) + r₂(E ∖ R) is too small, and 0 elsewhere.
        slack: By how much the bound exceeds the set's weight. It is 0 unless the run has stopped.

    Examples:
        >>> one = mt.matroid("uniform", size=2, rank=1)
        >>> solver = IntersectionPrimalDual()
        >>> solver.heaviest((one, one), np.array([3, 5]), None, mt.Run()).positions
        array([1])
    """

    positions: mt.Positions | None
    splitting: mt.Units
    slack: int = 0


class IntersectionPrimalDual(mt.Solver[Intersection]):
    """Shift weight between the two matroids along shortest exchange paths, until they agree.

    With a `cost` and no `size`, a first run with weights of 1 finds the largest size. A faster
    solver for some matroids subclasses this one and overrides `heaviest`.

    Source: Frank, "A weighted matroid intersection algorithm", for the weight splitting; Edmonds,
    "Submodular functions, matroids, and certain polyhedra", for the min-max theorem on sizes.
    Complexity: r paths for the rank r, each from searches that read O(m) circuits and cocircuits.

    Examples:
        >>> one = mt.matroid("uniform", size=2, rank=1)
        >>> mt.solve(Intersection(matroids=[one, one])).solver
        'primal-dual'
    """

    name = "primal-dual"
    problem = Intersection
    handles = ("cost",)

    def solve(self, problem: Intersection, run: mt.Run) -> IntersectionSolution:
        form = NormalForm.of(problem)
        if form is None:
            return IntersectionSolution(status="infeasible", certificate={"subset": []})
        if problem.cost is not None and form.size is None:
            return self._cheapest_of_the_largest(form, run)
        if form.size is None:
            required_weight = problem.coefficients.total(problem.required)
            run.report("starting", objective=problem.coefficients.scale.objective(required_weight))
        found = self.heaviest(form.matroids, form.weight, form.size, run)
        if found.positions is None:
            return form.infeasible(np.flatnonzero(found.splitting))
        return form.solution(found.positions, found.splitting, found.slack, None)

    def heaviest(
        self,
        matroids: tuple[mt.Matroid, mt.Matroid],
        weight: mt.Units,
        size: int | None,
        run: mt.Run,
    ) -> CommonSet:
        """The heaviest common independent set. Raises `Stopped` if the run ends with no set.

        Args:
            matroids: Two matroids on the same positions.
            weight: Integers of any sign.
            size: The exact number of elements, or None.
            run: The clock.
        """
        graph = _first_graph(matroids, weight, run)
        is_in_order = graph.matroids[0] is matroids[0]
        search = ExchangeSearch(graph, run)
        slack = 0
        if size is None:
            try:
                search.take_gains()
            except mt.Stopped:
                slack = sum(max(0, -graph.price(source)) for source in graph.y - graph.z)
        elif (obstacle := _grow(search, size)) is not None:
            is_inside = matroids[0].indexing.mask(obstacle)
            return CommonSet(None, (is_inside == is_in_order).astype(np.int64))
        if not run.stopped:
            graph.require_minimum()
        alpha = mt.as_units(graph.alpha)
        chosen = np.array(sorted(graph.z), dtype=np.int64)
        return CommonSet(chosen, alpha if is_in_order else weight - alpha, slack)

    def _cheapest_of_the_largest(self, form: NormalForm, run: mt.Run) -> IntersectionSolution:
        largest = self.heaviest(form.matroids, np.ones(len(form.weight), np.int64), None, run)
        if largest.positions is None or largest.slack:
            raise mt.Stopped
        # With weights of 1, the elements that the first matroid pays for are Edmonds's set R.
        subset = np.flatnonzero(largest.splitting > 0)
        size = len(largest.positions)
        try:
            found = self.heaviest(form.matroids, form.weight, size, run)
        except mt.Stopped:
            relaxed = form.matroids[0].minimize_at(-form.weight)[:size]
            slack = int(form.weight[relaxed].sum() - form.weight[largest.positions].sum())
            return form.solution(largest.positions, form.weight, slack, subset)
        if found.positions is None:
            raise mt.OracleError.no_matroid("a common set of this size was found, and then none")
        return form.solution(found.positions, found.splitting, 0, subset)


def _first_graph(
    matroids: tuple[mt.Matroid, mt.Matroid], weight: mt.Units, run: mt.Run
) -> ExchangeGraph:
    """All weight lies with Y, whose matroid has the smaller rank, so that the sources are few."""
    sides = [(matroid, matroid.minimize_at(-weight)) for matroid in matroids]
    run.check()
    # Of equal ranks, a network goes first: its circuits are cheaper than its cocircuits.
    sides.sort(key=lambda side: (-len(side[1]), side[0].as_network() is None))
    (first, x), (second, y) = sides
    zero = np.zeros(len(weight), dtype=np.int64)
    return ExchangeGraph((first, second), (zero, zero), (x, y), reward=weight)


def _grow(search: ExchangeSearch, size: int) -> list[int] | None:
    """Grow Z to this size and make α its proof, or else return the set that is in the way."""
    rank = len(search.graph.y)
    if size > rank:
        return []
    if not (search.fill() if size == rank else search.grow_to(size)):
        return search.obstacle()
    if 0 < size < rank:
        search.prove()
    return None

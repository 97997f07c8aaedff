"""The solvers of `dispersion`. The numbers are those of Lendl's thesis, Chapter 2."""

import math
from collections.abc import Mapping
from typing import Any

import matroidal as mt
from matroidal_dispersion._metric import Metric, Row, size
from matroidal_dispersion._problem import Dispersion, DispersionSolution
from matroidal_dispersion._solvers import elimination

_WIDEST = 12
_FINEST = 4_000
"""The most units that δ may have in `treewidth`, where an edge has that many states."""
_QUICK_STATES = 10**7


def _solution(
    metric: Metric,
    rows: list[Row],
    bound: int | None = None,
    certificate: Mapping[str, Any] | None = None,
) -> DispersionSolution:
    return DispersionSolution(
        status="optimal" if bound in (None, size(rows)) else "feasible",
        objective=size(rows),
        bound=bound,
        points=list(metric.points(rows)),
        certificate=certificate,
    )


class ClosedForm(mt.Solver[Dispersion]):
    """For δ = 1/b: b points on each unit of length, and one more on each tree.

    Source: Lendl's thesis, Lemmas 2.15 and 2.17.
    Complexity: linear in the edges and the points.
    """

    name = "closed-form"
    problem = Dispersion

    def objection(self, problem: Dispersion) -> str | None:
        applies = problem.metric.delta == 2
        return None if applies else "it needs a delta that divides every length, such as 1/b"

    def priority(self, problem: Dispersion) -> float:
        return 50

    def solve(self, problem: Dispersion, run: mt.Run) -> DispersionSolution:
        from matroidal_dispersion._solvers import closed_form

        return _solution(problem.metric, closed_form.disperse(problem.metric))


class Tree(mt.Solver[Dispersion]):
    """For a forest and any δ: place the points from the leaves up.

    Source: our own greedy method; as many balls of a diameter below δ cover the forest.
    Complexity: linear in the edges and the points.
    """

    name = "tree"
    problem = Dispersion

    def objection(self, problem: Dispersion) -> str | None:
        return None if problem.metric.is_forest else "it needs a network without cycles"

    def priority(self, problem: Dispersion) -> float:
        return 40

    def solve(self, problem: Dispersion, run: mt.Run) -> DispersionSolution:
        from matroidal_dispersion._solvers import tree

        return _solution(problem.metric, tree.disperse(problem.metric))


class Matching(mt.Solver[Dispersion]):
    """For δ = 2/b: the Edmonds–Gallai decomposition, and a minimum cut.

    Source: Lendl's thesis, Theorems 2.14 and 2.20.
    Complexity: three maximum matchings on O(m) edges, whatever the lengths.
    """

    name = "matching"
    problem = Dispersion

    def objection(self, problem: Dispersion) -> str | None:
        applies = problem.metric.delta <= 4
        return None if applies else "it needs a delta whose half divides every length, such as 2/b"

    def priority(self, problem: Dispersion) -> float:
        return 30

    def solve(self, problem: Dispersion, run: mt.Run) -> DispersionSolution:
        from matroidal_dispersion._solvers import matching

        metric = problem.metric if problem.metric.delta == 4 else problem.metric.halved()
        rows, certificate = matching.disperse(metric, run)
        return _solution(metric, rows, certificate=certificate)


class Treewidth(mt.Solver[Dispersion]):
    """For a narrow network and any δ = a/b: a dynamic program over a tree decomposition.

    Source: Lendl's thesis, Theorem 2.21, with explicit tables in place of Courcelle's theorem.
    Complexity: at width t, O(m) joins of tables with at most (2a + 1)^(t + 1) states, and a search
    to depth δ from each vertex. The searches are linear in all at bounded degree, and quadratic
    where a hub is within δ of most vertices, as in a wheel.
    """

    name = "treewidth"
    problem = Dispersion

    def objection(self, problem: Dispersion) -> str | None:
        if problem.metric.rounded.delta > _FINEST:
            return f"it needs a delta whose numerator is at most {_FINEST // 2:,}"
        if elimination.bags(problem.metric.rounded, _WIDEST) is None:
            return f"it finds no tree decomposition of width {_WIDEST} or less"
        return None

    def priority(self, problem: Dispersion) -> float:
        quick_width = int(math.log(_QUICK_STATES, problem.metric.rounded.delta + 1)) - 1
        return -20 if elimination.bags(problem.metric.rounded, quick_width) is None else 20

    def solve(self, problem: Dispersion, run: mt.Run) -> DispersionSolution:
        from matroidal_dispersion import _greedy
        from matroidal_dispersion._solvers import tree, treewidth

        metric = problem.metric.rounded
        rows, bound = _greedy.disperse(metric, run), size(tree.disperse(metric))
        run.report("bags", objective=size(rows), bound=bound)
        bags = elimination.bags(metric, _WIDEST)
        assert bags is not None
        try:
            return _solution(metric, treewidth.disperse(metric, bags, run))
        except mt.Stopped:
            return _solution(metric, rows, bound)


class Mip(mt.Solver[Dispersion]):
    """For any network and any δ: a mixed-integer program.

    HiGHS proves the bound in floating point, on small coefficients. The positions are exact.

    Source: Lendl's thesis, Lemma 2.3 and Section 2.3.3.
    Complexity: exponential; the problem is NP-hard for δ = a/b with a ≥ 3.
    """

    name = "mip"
    problem = Dispersion

    def priority(self, problem: Dispersion) -> float:
        return -10

    def solve(self, problem: Dispersion, run: mt.Run) -> DispersionSolution:
        from matroidal_dispersion._solvers import mip

        metric = problem.metric.rounded
        return _solution(metric, *mip.disperse(metric, run))


class Greedy(mt.Solver[Dispersion]):
    """For any size: sweep the network and place each point as soon as it fits.

    Source: our own. The bound is the optimum of the network with its cycles cut open.
    Complexity: a search to depth δ for each edge that gets a point.
    """

    name = "greedy"
    problem = Dispersion
    exact = False

    def solve(self, problem: Dispersion, run: mt.Run) -> DispersionSolution:
        from matroidal_dispersion import _greedy
        from matroidal_dispersion._solvers import tree

        metric = problem.metric
        return _solution(metric, _greedy.disperse(metric, run), size(tree.disperse(metric)))

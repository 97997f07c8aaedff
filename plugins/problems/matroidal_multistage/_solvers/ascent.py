"""The solver `message-passing`, with which the search also starts."""

import contextlib
from fractions import Fraction

import matroidal as mt
from matroidal_multistage._problem.multistage import Multistage, MultistageSolution
from matroidal_multistage._solvers.diffusion import Diffusion
from matroidal_multistage._solvers.lagrangian import Lagrangian, Multipliers
from matroidal_multistage._solvers.normal_form import NormalForm, Plan
from matroidal_multistage._solvers.results import certificate_of, incumbent, solution_of
from matroidal_multistage._solvers.rounding import (
    forwards,
    polished,
    within_limits,
    without_changes,
)
from matroidal_search import Bound, Incumbent

_ROUNDS_BETWEEN_PLANS = 10  # A plan and an exact bound take about as long as three rounds.
_LEAST_PROGRESS = Fraction(1, 10)  # So many rounds close this share of the gap, or stall.
_SMALL = 2_000  # Up to so many variables, an LP takes over at the first stall.
_MOST_STALLS = 5


class MessagePassing(mt.Solver[Multistage]):
    """A plan and a proved bound for any number of periods, with no search.

    Messages along each element's chain of periods raise the Lagrangian bound. A plan goes forwards
    through the periods, with α as the value of the future. The two often meet.

    Source: Werner, "A linear programming approach to max-sum problem: a review", for the messages;
    Gupta, Talwar and Wieder, "Changing bases: multistage optimization for matroids and matchings",
    for the problem.
    Complexity: T calls for thresholds a round. There is no guarantee on the gap.
    """

    name = "message-passing"
    problem = Multistage
    exact = False

    def objection(self, problem: Multistage) -> str | None:
        return None if isinstance(problem.structure(), mt.Matroid) else "it needs a matroid"

    def solve(self, problem: Multistage, run: mt.Run) -> MultistageSolution:
        form = NormalForm.of(problem)
        ascent = Ascent(problem, form, run)
        ascent.climb()
        certificate = certificate_of(problem, form, ascent.root.multipliers)
        return solution_of(problem, form, ascent.best.plan, ascent.root.bound, certificate)


class Ascent:
    """The best plan and the best multipliers that can be had without branching.

    Attributes:
        best: The incumbent.
        root: The relaxation with the best bound so far.
    """

    def __init__(self, problem: Multistage, form: NormalForm, run: mt.Run) -> None:
        self._problem = problem
        self._form = form
        self._run = run
        self.best: Incumbent[Plan] = incumbent(problem, form, run, "message passing")
        # A few greedy runs are not cut short, so that even a stopped run has a plan and a bound.
        is_matroid = isinstance(form.family, mt.Matroid)
        zero = Multipliers.zero(form, form.fineness)
        self.root = Lagrangian.of(form, zero, mt.Run() if is_matroid else run)
        self.best.prove(self.root.bound)
        self.offer(self.root.plan)
        if isinstance(form.family, mt.Matroid):
            self.offer(without_changes(form.family, form))

    def offer(self, plan: Plan | None) -> bool:
        """Keep a plan if it is feasible and the best so far, and say whether it is feasible."""
        if plan is None or not self._form.allows(plan):
            return False
        self.best.offer(plan, self._form.value(plan))
        return True

    def climb(self) -> None:
        """Pass messages until the gap closes or stalls, or the run stops."""
        form, matroid = self._form, self._form.family
        if self.best.is_settled or not isinstance(matroid, mt.Matroid):
            return
        diffusion = Diffusion(form, matroid)
        stalls_left = 1 if form.costs.size <= _SMALL else _MOST_STALLS
        with contextlib.suppress(mt.Stopped):
            while stalls_left and not self.best.is_settled:
                earlier_bound, earlier_gap = self.root.bound, self._gap()
                for _ in range(_ROUNDS_BETWEEN_PLANS):
                    diffusion.advance(self._run)
                self._try(matroid, diffusion)
                if self._gap() < earlier_gap * (1 - _LEAST_PROGRESS) or diffusion.separate_twins():
                    continue
                stalls_left -= 1
                if self.root.bound == earlier_bound:
                    diffusion.slow_down()
            is_wanted = self.best.plan is None or form.costs.size > _SMALL
            if len(form.limits) and is_wanted and not self.best.is_settled:
                self.offer(within_limits(self._problem, form, self.root.multipliers, self._run))

    def _try(self, matroid: mt.Matroid, diffusion: Diffusion) -> None:
        """Take the bound of the present multipliers, and the plans that they suggest."""
        form, run = self._form, self._run
        multipliers = diffusion.multipliers()
        relaxed = Lagrangian.of(form, multipliers, run)
        if relaxed.bound > self.root.bound:
            self.root = relaxed
            self.best.prove(relaxed.bound)
        self.offer(relaxed.plan)
        if self.best.is_settled:
            return
        plan = forwards(matroid, form, multipliers, diffusion.tie_breaks(), run)
        if self.offer(plan):
            self.offer(polished(matroid, form, plan, run))

    def _gap(self) -> Bound:
        return self.best.cutoff - self.best.bound

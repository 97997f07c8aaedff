"""The two exact searches of `robust`, which differ in how they bound a region."""

import math
from fractions import Fraction

import numpy as np

import matroidal as mt
from matroidal_robust._sets.intervals import CardinalitySet, FractionalSet, VolumeSet
from matroidal_robust._solvers.adversary.cutting_planes import CuttingPlanes
from matroidal_robust._solvers.adversary.game import Duel
from matroidal_robust._solvers.master.ascent import ascend
from matroidal_robust._solvers.master.branching import Estimate, Relaxation, branch, estimate_of
from matroidal_robust._solvers.master.programmes import (
    BudgetProgramme,
    Programme,
    ScenarioProgramme,
)
from matroidal_robust._solvers.master.state import Incumbent, narrow
from matroidal_robust._solvers.oracles import Plans, Region
from matroidal_robust._vectors import are_equal

_FEW_ELEMENTS = 150
_MOST_ELEMENTS = 5000  # A larger LP would neither end nor stop promptly.
_WORTH_REBUILDING = 0.9
_MOST_SCENARIOS = 12
_TIE = Fraction(1, 10**5)
_EXAMINED_EVERY = 8


def branch_and_price(best: Incumbent, run: mt.Run) -> None:
    """The whole search over a convex set."""
    narrow(best, run)
    branch(_MixedPlans(best), run)


def branch_and_cut(best: Incumbent, run: mt.Run) -> None:
    """The whole search over a finite set."""
    narrow(best, run)
    problem, given = best.problem, best.problem.uncertainty
    is_large = problem.size > _FEW_ELEMENTS and problem.overlap.most is None
    if is_large and not (isinstance(given, CardinalitySet) or best.is_optimal):
        ascend(best, list(given.scenarios()), run)
    branch(_KnownScenarios(best), run)


class _MixedPlans(Relaxation):
    """The planner may mix the plans of a region.

    For a budget one LP tells what that is worth. Plans are generated where floats cannot tell it
    from the best plan's value, and for any other convex set.
    """

    _programme: BudgetProgramme | None = None
    _visits = 0

    def confine(self, usable: mt.Positions) -> None:
        has_budget = isinstance(self.problem.uncertainty, VolumeSet | FractionalSet)
        if (
            has_budget
            and self.problem.size < _MOST_ELEMENTS
            and _is_smaller(usable, self._programme)
        ):
            self._programme = BudgetProgramme(self.problem, usable, self.best.unit)

    def estimate(self, region: Region, parent: Estimate, run: mt.Run) -> Estimate:
        best = self.best
        if self._programme is None or (estimate := self._programme.estimate(region, run)) is None:
            return self._by_plans(region, parent, run)
        is_due = self._visits % _EXAMINED_EVERY == 0 or np.allclose(
            estimate.shares, estimate.shares.round()
        )
        self._visits += 1
        if is_due and not best.rules_out(estimate.floor):
            self.examine(region, estimate, run)
        is_tie = 0 < best.value - estimate.floor < _TIE * best.unit
        return self._by_plans(region, estimate, run) if is_tie else estimate

    def _by_plans(self, region: Region, start: Estimate, run: mt.Run) -> Estimate:
        best, oracle = self.best, Plans(self.problem, region)
        duel = Duel(oracle, oracle.answer(start.scenario, run, roughly=True))
        for move in start.moves:
            if region.holds(move.first):
                duel.add(move)
        duel.target, duel.listener, search = best.value, best.notice, CuttingPlanes(duel)
        search.approach(run, only_target=True)
        if not duel.is_decided:
            self.examine(region, estimate_of(duel), run)
            duel.target = best.value
        if duel.defence.ceiling >= best.value:
            search.approach(run)
        if duel.defence.ceiling >= best.value:
            search.finish(run)
        return estimate_of(duel)


class _KnownScenarios(Relaxation):
    """A scenario joins the LP when it is the first to beat a plan, and leaves if it goes unused."""

    _programme: ScenarioProgramme | None = None
    _offered = 0

    def confine(self, usable: mt.Positions) -> None:
        if _is_smaller(usable, self._programme):
            self._rebuild(usable, _MOST_SCENARIOS)

    def estimate(self, region: Region, parent: Estimate, run: mt.Run) -> Estimate:
        if self._programme is not None and (estimate := self._updated(run).estimate(region, run)):
            if not self.best.rules_out(estimate.floor):
                self.examine(region, estimate, run)
            return estimate
        oracle = Plans(self.problem, region)
        return estimate_of(Duel(oracle, oracle.answer(parent.scenario, run, roughly=False)))

    def _updated(self, run: mt.Run) -> ScenarioProgramme:
        programme, threats = self._programme, self.best.threats
        assert programme is not None
        if len(programme.scenarios) > _MOST_SCENARIOS:
            programme = self._rebuild(programme.usable, _MOST_SCENARIOS * 2 // 3)
        for scenario in threats[self._offered :][-_MOST_SCENARIOS:]:
            run.check()
            if not any(are_equal(scenario, known) for known in programme.scenarios):
                programme.add(scenario)
        self._offered = len(threats)
        return programme

    def _rebuild(self, usable: mt.Positions, kept: int) -> ScenarioProgramme:
        old, new = self._programme, ScenarioProgramme(self.problem, usable, self.best.unit)
        if old is not None:
            for place in np.argsort(-old.heft)[:kept].tolist():
                new.add(old.scenarios[place], old.heft[place])
        self._programme = new
        return new


def _is_smaller(usable: mt.Positions, programme: Programme | None) -> bool:
    before = math.inf if programme is None else len(programme.usable)
    return len(usable) < min(_MOST_ELEMENTS, _WORTH_REBUILDING * before)

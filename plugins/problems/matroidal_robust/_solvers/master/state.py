"""The best plan and the best bound of `robust`, and the quick ways to improve both."""

import contextlib
import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

import matroidal as mt
from matroidal_robust._problem.robust import Robust, RobustSolution
from matroidal_robust._sets.intervals import Budgeted, CardinalitySet, VolumeSet
from matroidal_robust._solvers.adversary.cutting_planes import CuttingPlanes
from matroidal_robust._solvers.adversary.game import Duel, opening
from matroidal_robust._solvers.adversary.search import decide, numbers, outcome, relax, share_of
from matroidal_robust._solvers.oracles import Answer, Plans, Region, Replies, typical
from matroidal_robust._subproblems import NoReply
from matroidal_robust._vectors import total, vector

_HEDGES = 3
_THREATS_TRIED = 20


class Incumbent:
    """What a search would return if it were stopped now.

    Attributes:
        root: The duel in which the planner knows the scenario. Its floor is a lower bound.
        plan: The duel of the best X. Its ceiling is an upper bound.
        threats: The scenarios that have beaten a plan, the latest last.
    """

    def __init__(self, problem: Robust, root: Duel, run: mt.Run) -> None:
        self.problem, self.root, self._run = problem, root, run
        self.plan = duel_after(problem, root.best)
        self.threats = [root.best.scenario]
        self._proved, self._tried = root.best.floor, set[bytes]()
        root.listener, self.plan.listener = self.notice, self.report
        self.report()

    @property
    def value(self) -> Fraction:
        """The upper bound."""
        return self.plan.defence.ceiling

    @property
    def bound(self) -> Fraction:
        """The lower bound."""
        return min(self.value, max(self._proved, self.root.best.floor))

    @property
    def is_optimal(self) -> bool:
        """Whether the bound rules out any better plan."""
        return self.rules_out(self.bound)

    @property
    def unit(self) -> Fraction:
        """An ordinary cost, in which floats are counted."""
        move, scenario = self.root.best.move, self.root.best.scenario
        return typical((self.problem.first_cost, move.first), (scenario, move.second))

    def rules_out(self, floor: Fraction) -> bool:
        """Whether plans that cost at least so much are no better than the best."""
        if self.problem.uncertainty.convex:
            return floor >= self.value
        unit = self.problem.scale.denominator
        return math.ceil(floor * unit) >= self.value * unit

    def prove(self, bound: Fraction) -> None:
        """Take note of a lower bound."""
        self._proved = max(self._proved, bound)
        self.report()

    def report(self, _: object = None) -> None:
        """Tell of both bounds, and let the root know when it is done."""
        self.root.target, shown = self.value, self.problem.shown
        self._run.report("planning", objective=shown(self.value), bound=shown(self.bound))

    def notice(self, answer: Answer) -> None:
        """Keep the X of an answer if its reply, made in every scenario, beats the best plan."""
        if np.array_equal(answer.move.first, self.plan.best.move.first):
            self.plan.record(answer)
        else:
            self.consider(duel_after(self.problem, answer))
        self.report()

    def consider(self, duel: Duel) -> bool:
        """Keep the duel of an X if its ceiling is the lowest, or as low and better known."""
        ceiling = duel.defence.ceiling
        if is_better := (ceiling, -duel.best.floor) < (self.value, -self.plan.best.floor):
            self.plan, duel.target, duel.listener = duel, None, self.report
            self.report()
        return is_better

    def examine(self, first: mt.Positions, run: mt.Run, likely: mt.Costs) -> None:
        """Find out whether an X beats the best plan, from a scenario that is likely to hurt it."""
        if first.tobytes() in self._tried:
            return
        self._tried.add(first.tobytes())
        oracle = Replies(self.problem, first, total(self.problem.first_cost, first))
        try:
            duel = Duel(oracle, oracle.answer(likely, run, roughly=True))
        except NoReply:
            return
        duel.target, opening_answer = self.value, duel.best
        is_finite = not self.problem.uncertainty.convex
        for scenario in reversed(self.threats[-_THREATS_TRIED:] if is_finite else []):
            may_beat = all(move.cost(scenario) >= self.value for move in duel.moves)
            if may_beat and not duel.is_decided:
                duel.ask(scenario, run, roughly=False)
        if duel.best.floor < self.value:
            # The very worst scenario makes a stronger row of the LP than the first that suffices.
            duel.target = None if is_finite else self.value
            try:
                decide(duel, run)
            finally:
                self.consider(duel)
        if is_finite and duel.best is not opening_answer:
            self.threats.append(duel.best.scenario)

    def settle(self, run: mt.Run) -> None:
        """Find the worst case of the best plan, unless the root's scenario is known to be that."""
        if self.root.best.floor < self.value:
            decide(self.plan, run)

    def solution(self) -> RobustSolution:
        """The result."""
        problem, plan, root = self.problem, self.plan, self.root.best
        if not plan.is_exact and root.floor >= self.value:
            plan.record(plan.oracle.answer(root.scenario, mt.Run(), roughly=False))
            if not plan.is_exact:
                raise mt.OracleError.no_matroid("a plan costs less than the best pair")
        fields, certificate = outcome(plan), {}
        if root.floor >= self.bound:
            certificate = {
                "multiplier": numbers(problem, vector([root.multiplier]))[0],
                "alpha": numbers(problem, root.alpha),
                "scenario": numbers(problem, root.scenario),
            }
        return RobustSolution(
            status="optimal" if plan.is_exact and self.bound == self.value else "feasible",
            objective=problem.shown(self.value),
            bound=problem.shown(self.bound),
            first=problem.indexing.subset(plan.best.move.first),
            objective_is_bound=not plan.is_exact,
            certificate={**certificate, "worst_case": plan.certificate()},
            **fields,
        )


def duel_after(problem: Robust, answer: Answer) -> Duel:
    """The duel over the X of a best pair, whose Y is also a best reply."""
    return Duel(Replies(problem, answer.move.first, answer.move.outlay), answer)


def plan(
    problem: Robust, search: Callable[[Incumbent, mt.Run], None], run: mt.Run
) -> RobustSolution:
    """The solution that a search reaches, or has reached when it is stopped."""
    try:
        root = opening(Plans(problem, Region.whole(problem.size)), run)
    except NoReply as error:
        return RobustSolution(status="infeasible", certificate={"subset": error.subset})
    best = Incumbent(problem, root, run)
    with contextlib.suppress(mt.Stopped):
        search(best, run)
    return best.solution()


def narrow(best: Incumbent, run: mt.Run) -> None:
    """Improve both bounds without branching, by stages from the quick to the slow."""
    root, uncertainty = best.root, best.problem.uncertainty
    with share_of(run, 1 / 2) as part:
        _hedge(best, part)
        if uncertainty.convex or isinstance(uncertainty, CardinalitySet):
            root.probe(part)
        else:
            for scenario in uncertainty.scenarios():
                if not root.is_decided:
                    root.ask(scenario, part)
    with share_of(run, 1 / 2) as part:
        if uncertainty.convex and not root.is_decided:
            CuttingPlanes(root).approach(part, only_target=True)
        relax(root, part)
    if best.is_optimal:
        return
    with share_of(run, 1 / 3) as part:
        relax(best.plan, part)
    best.report()
    with share_of(run, 2 / 3) as part:
        best.settle(part)
    best.threats += [root.best.scenario, best.plan.best.scenario]
    root.ask(best.threats[-1], run)


def _hedge(best: Incumbent, run: mt.Run) -> None:
    """Look for a pair that is good in every scenario, by planning for cautious costs."""
    problem, second = best.problem, best.root.best.move.second
    for _ in range(_HEDGES):
        if best.is_optimal:
            return
        move = best.root.oracle.answer(_cautious(problem, second), run, roughly=True).move
        oracle = Replies(problem, move.first, move.outlay)
        best.root.add(move)
        duel = Duel(oracle, oracle.answer(best.root.mix([move], [1]), run, roughly=True))
        duel.add(move)
        if not best.consider(duel):
            return
        second = move.second


def _cautious(problem: Robust, second: mt.Positions) -> mt.Costs:
    """For any π ≥ 0 the adversary gains at most Γπ + Σ (d − π)⁺; π is the best for `second`.

    Bertsimas and Sim, "Robust discrete optimization and network flows", Theorem 3.
    """
    given = problem.uncertainty
    if not isinstance(given, Budgeted):
        return problem.nominal
    if isinstance(given, VolumeSet):
        return given.at_upper_end()
    count = math.floor(given.budget)
    spared = given.by_harm(problem.indexing.mask(second).astype(np.int64))[count : count + 1]
    return given.beyond(given.deviation.total(spared))

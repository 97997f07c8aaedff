"""The search for the worst scenario against one X, by the method that suits the set."""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any

import matroidal as mt
from matroidal_robust._problem.two_stage import TwoStage
from matroidal_robust._problem.worst_case import WorstCase, WorstCaseSolution
from matroidal_robust._sets.intervals import CardinalitySet, FractionalSet
from matroidal_robust._solvers.adversary.branching import branch_on_hits
from matroidal_robust._solvers.adversary.cutting_planes import CuttingPlanes
from matroidal_robust._solvers.adversary.game import Defence, Duel, opening
from matroidal_robust._solvers.oracles import Move, Replies
from matroidal_robust._subproblems import NoReply
from matroidal_robust._vectors import difference


def attack(
    problem: WorstCase, search: Callable[[Duel, mt.Run], None], run: mt.Run
) -> WorstCaseSolution:
    """The solution that a search reaches, or has reached when it is stopped."""
    try:
        duel = opening(Replies(problem, problem.standing), run)
    except NoReply:
        return WorstCaseSolution(status="infeasible")

    def report(_: object = None) -> None:
        objective, bound = map(problem.shown, (duel.best.floor, duel.defence.ceiling))
        run.report("attacking", objective=objective, bound=bound)

    duel.listener = report
    with contextlib.suppress(mt.Stopped):
        report()
        search(duel, run)
    return WorstCaseSolution(
        **outcome(duel),
        status="optimal" if duel.is_exact else "feasible",
        objective=problem.shown(duel.best.floor),
        bound=problem.shown(duel.defence.ceiling),
        certificate=duel.certificate(),
    )


def upper_end(duel: Duel, run: mt.Run) -> None:
    """Decide a duel over `interval`, whose first scenario is its worst."""
    if not duel.is_decided:
        duel.ask(duel.best.scenario, run, roughly=False)


def bound_and_decide(duel: Duel, run: mt.Run) -> None:
    """`decide`, once there is a good ceiling to show if it is stopped."""
    duel.probe(run)
    with share_of(run, 1 / 2) as part:
        relax(duel, part)
    decide(duel, run)


def decide(duel: Duel, run: mt.Run) -> None:
    """Search until the bounds meet, or the duel's target is reached."""
    uncertainty = duel.uncertainty
    if not (uncertainty.convex or isinstance(uncertainty, CardinalitySet)):
        try_every_scenario(duel, run)
        return
    duel.probe(run)
    if duel.is_decided:
        return
    if isinstance(uncertainty, CardinalitySet):
        branch_on_hits(duel, uncertainty, run)
    else:
        search = CuttingPlanes(duel)
        search.approach(run)
        search.finish(run)


def try_every_scenario(duel: Duel, run: mt.Run) -> None:
    """Answer each scenario of a finite set, unless a known reply keeps it below the floor."""
    enough: dict[bytes, Move] = {}
    for scenario in duel.uncertainty.scenarios():
        run.check()
        if duel.is_decided:
            return
        known = (move for move in reversed(duel.moves) if move.cost(scenario) <= duel.best.floor)
        move = next(known, None) or duel.ask(scenario, run, roughly=False).move
        enough[move.key] = move
    duel.defend(Defence(duel.best.floor, list(enough.values())))


def relax(duel: Duel, run: mt.Run) -> None:
    """Narrow a duel over `cardinality` by that over `fractional`, its convex hull.

    There a cost rises only as far as is worth it, so the largest rises are good hits.
    """
    given = duel.uncertainty
    if not isinstance(given, CardinalitySet) or duel.is_decided:
        return
    hull = FractionalSet(given.nominal, given.deviation, given.count)
    relaxed = Duel(duel.oracle, duel.best, hull)
    for move in duel.moves:
        relaxed.add(move)
    with contextlib.suppress(mt.Stopped):
        CuttingPlanes(relaxed).approach(run.within(run.remaining * 0.8))
    duel.defend(relaxed.defence)
    rises = difference(relaxed.best.scenario, given.nominal).units
    duel.ask(given.at_upper_end(mt.ascending(-rises)[: given.count]), run)


@contextlib.contextmanager
def share_of(run: mt.Run, share: float) -> Iterator[mt.Run]:
    """A stage that may take a share of the time that is left. The next one goes on from there."""
    with contextlib.suppress(mt.Stopped):
        yield run.within(run.remaining * share)
    run.check()


def outcome(duel: Duel) -> dict[str, Any]:
    """The fields `scenario` and `second`. The reply is made a best one even after a stop."""
    if not duel.best.is_exact:
        duel.best = duel.oracle.answer(duel.best.scenario, mt.Run(), roughly=False)
        duel.add(duel.best.move)
    problem, best = duel.oracle.problem, duel.best
    return {
        "scenario": numbers(problem, best.scenario),
        "second": problem.indexing.subset(best.move.second),
    }


def numbers(problem: TwoStage[Any], costs: mt.Costs) -> list[mt.Number]:
    """A vector as a solution shows it: in decimals where the input is."""
    return costs.rescaled(mt.Scale.common(costs.scale, problem.scale)).numbers()

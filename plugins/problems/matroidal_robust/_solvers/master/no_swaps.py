"""Plans with k = 0, where the recourse is X itself and the problem is to minimise a maximum."""

import math

import numpy as np

import matroidal as mt
from matroidal_mip import Model
from matroidal_robust._solvers import floats
from matroidal_robust._solvers.duals import Dual
from matroidal_robust._solvers.floats import Floats
from matroidal_robust._solvers.master.cuts import BudgetCut, MeanCut, Piece, ScenarioCut
from matroidal_robust._solvers.master.state import Master
from matroidal_robust._vectors import combination
from matroidal_search import ReducedCosts

_TOLERANCE = 1e-7
_NEAR_ELEMENTS = 150  # The local search exchanges those of the least reduced costs.
_EXCHANGES = 400
_CELLS = 2_000_000  # The most entries in its table of pairs of exchanges.
_PAIRS_TRIED = 50


def bertsimas_sim(master: Master, run: mt.Run) -> None:
    """Solve for a budget. With no swaps one cut is exact, and has a piece for each deviation."""
    problem = master.problem
    uncertainty = problem.uncertainty.as_budgeted()
    assert uncertainty is not None
    dual = Dual.without_swaps(problem, uncertainty.nominal, uncertainty.at_upper_end())
    first = master.try_cut(BudgetCut(problem, uncertainty, dual), run).base
    master.examine(first, uncertainty.maximize(problem.indexing.mask(first) * 1), run)
    master.settle(run)


def narrow_min_max(master: Master, run: mt.Run) -> None:
    """For a list of scenarios, find the best Lagrangian bound and a good plan near its base."""
    problem = master.problem
    scenarios = list(problem.uncertainty.scenarios())
    master.scenario_pool.extend(scenarios)
    cuts = [ScenarioCut(problem, c, Dual.without_swaps(problem, c, c)) for c in scenarios]
    origin = floats.median(
        combination([problem.first_cost, problem.nominal], [1, 1]), master.plan.first
    )
    totals = (combination([problem.first_cost, each], [1, 1]) for each in scenarios)
    costs = np.array(
        [floats.costs_in_units(floats.shifted(c, origin), master.unit) for c in totals]
    )
    piece = _best_mean(master, cuts, costs, run)
    for start in piece.base, master.plan.first:
        if not master.incumbent.is_settled:
            master.examine(_exchanged(master, piece, start, costs, run), scenarios[0], run)


def _best_mean(master: Master, cuts: list[ScenarioCut], costs: Floats, run: mt.Run) -> Piece:
    """The weights of the scenarios under which the minimum base costs most, by Kelley's method."""
    model = Model()
    shares = model.variables(len(cuts))
    least = model.variables(1, lower=-math.inf, upper=math.inf, cost=-1)
    model.constrain(shares, lower=1, upper=1)
    point = np.full(len(cuts), 1 / len(cuts))
    promised = math.inf
    best = None
    while True:
        weights = floats.integer_weights(point)
        used = np.flatnonzero(weights).tolist()
        piece = master.try_cut(MeanCut([cuts[i] for i in used], [weights[i] for i in used]), run)
        best = piece if best is None or piece.value > best.value else best
        row = costs[:, piece.base].sum(axis=1)
        master.examine(piece.base, cuts[int(row.argmax())].scenario, run)
        if master.incumbent.is_settled or row @ point > promised - _TOLERANCE * np.abs(row).max(
            initial=1
        ):
            return best
        model.constrain_many(1, (0, shares, row), (0, least, -1), lower=0)
        found = floats.solve_lp(model, run)
        if found is None or np.array_equal(found[0][shares], point):
            return best
        point = found[0][shares]
        promised = found[0][least[0]]


def _exchanged(
    master: Master, piece: Piece, base: mt.Positions, costs: Floats, run: mt.Run
) -> mt.Positions:
    """Improve a base by one or two exchanges at a time, among those that the bound finds cheap."""
    matroid = master.problem.pair[0]
    reduced = ReducedCosts.of(matroid, piece.slopes.units)
    assert reduced is not None
    movable = reduced.undecided(None)
    near = movable[mt.ascending(reduced.rises[movable])[:_NEAR_ELEMENTS]]
    near = np.union1d(near, np.setdiff1d(piece.base, base)).tolist()
    slopes = piece.slopes.units.tolist()
    most = min(_EXCHANGES, math.isqrt(_CELLS // len(costs)))
    while True:
        run.check()
        working = matroid.working_base(base)
        members = set(base.tolist())
        exchanges = [(f, e) for e in near if e not in members for f in working.circuit(e)]
        exchanges.sort(key=lambda exchange: slopes[exchange[1]] - slopes[exchange[0]])
        better = _best_exchanges(matroid, base, exchanges[:most], costs)
        if better is None:
            return base
        base = better


def _best_exchanges(
    matroid: mt.Matroid, base: mt.Positions, exchanges: list[tuple[int, int]], costs: Floats
) -> mt.Positions | None:
    """The best base that one or two of the exchanges lead to, if it is better."""
    leaving, entering = np.array(exchanges, dtype=np.int64).reshape(-1, 2).T
    present = costs[:, base].sum(axis=1)
    changes = costs[:, entering] - costs[:, leaving]
    worst = (present[:, None, None] + changes[:, :, None] + changes[:, None, :]).max(axis=0)
    clashes = (leaving[:, None] == leaving) | (entering[:, None] == entering)
    worst[clashes | np.tri(len(leaving), dtype=bool)] = math.inf
    np.fill_diagonal(worst, (present[:, None] + changes).max(axis=0))
    improving = np.flatnonzero(worst < present.max() - _TOLERANCE * np.abs(present).max(initial=1))
    for place in improving[np.argsort(worst.ravel()[improving])[:_PAIRS_TRIED]].tolist():
        pair = list(divmod(place, len(leaving)))
        candidate = np.union1d(np.setdiff1d(base, leaving[pair]), entering[pair])
        if matroid.contains_at(candidate):
            return candidate
    return None

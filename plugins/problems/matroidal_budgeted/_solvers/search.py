"""The search: multipliers and plans at the root, then reduced-cost fixing and branching."""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

import matroidal as mt
from matroidal_budgeted._multipliers import Multipliers
from matroidal_budgeted._problem import BudgetedBase, BudgetedBaseSolution
from matroidal_budgeted._solvers import heuristics
from matroidal_budgeted._solvers.conflicts import unattainable_row
from matroidal_budgeted._solvers.dual import DualSolution, LinearRelaxation, Subgradient, newton
from matroidal_budgeted._solvers.infeasible import SaveTree, infeasible
from matroidal_budgeted._solvers.subproblem import Lagrangian, Subproblem
from matroidal_search import (
    FREE,
    BranchAndBound,
    Fixed,
    Incumbent,
    ProofNode,
    ReducedCosts,
    Relaxation,
    all_free,
)

# The steps and the first step length of each climb at the root, and of the one in a node.
_ROOT_CLIMBS = ((25, 0.05), (25, 0.1), (50, 0.1), (50, 0.03), (100, 0.03), (100, 0.01))
_NODE_CLIMB = (30, 0.03)
_EXCHANGES = 60
_RELINKS = 3
_NODES_BETWEEN_HEURISTICS = 20
_SHRINKS_AT = 3  # A node gets a minor of its own once it has so many times fewer free elements.
_LP_ELEMENTS = 3000
_LP_ELEMENTS_BY_ORACLE = 60  # Rank inequalities from an oracle alone are slow to find.
_FREE_PROOF = 20_000_000
"""The work of `verify`, in elements, up to which a tree is returned unasked: a few seconds."""
_WORK_PER_NODE = 1000  # Beside that on its elements.


class _State(NamedTuple):
    """What a node hands to its children."""

    part: Subproblem
    lp: LinearRelaxation | None


class BudgetedSearch:
    """One run on one problem. At any moment `solution` gives what is known.

    Attributes:
        whole: The problem with nothing fixed.
        incumbent: The best plan, in the problem's positions, and the best bound.
        root: The best relaxation of the whole problem.
        tree: The proof of the incumbent's bound. None if that rests on more than a tree.
    """

    def __init__(self, problem: BudgetedBase, run: mt.Run, start: object = None) -> None:
        self._problem = problem
        self._run = run
        self._nodes = 0
        self.whole = whole = Subproblem.of(problem)
        step = int(np.gcd.reduce(whole.cost, initial=0)) or 1
        most = whole.value(whole.minimum_base(-whole.cost))
        self.incumbent: Incumbent[mt.Positions] = Incumbent(
            run, problem.cost.scale.objective, step=step, cutoff=most + step, stage="multipliers"
        )
        if start is not None:
            self.offer(whole, [_read_start(problem, start)])
        self.root = whole.unpriced()
        self._note_root(self.root)
        self.tree: SaveTree | None = self._root_alone

    def check_rows(self) -> None:
        """Settle the problem if one row by itself rules out every base."""
        if self.incumbent.is_settled:
            return
        if (ray := unattainable_row(self.whole, self._run)) is not None:
            self._note_root(self.root._replace(multipliers=ray, bound=math.inf))

    def solve_root(self) -> None:
        """Find good multipliers, and plans from them."""
        whole, run = self.whole, self._run
        self.check_rows()
        if self.incumbent.is_settled:
            return
        if len(whole.rows) == 1:
            lightest = whole.relaxed(mt.as_units([1]), 0).base
            self.offer(whole, [lightest])
            breakpoint = newton(whole, None, self.root.base, lightest, run)
            self.offer(whole, [breakpoint.under])
            self._note_root(breakpoint.relaxed)
            base = heuristics.between(whole, breakpoint, run)
            self.offer(whole, [base])
            self._improve(whole, self.root, base)
        else:
            ascent = Subgradient(whole, None, np.zeros(len(whole.rows)))
            # Where the LP will give the best multipliers, the ascent only has to shrink it.
            for steps, length in _ROOT_CLIMBS[: 2 if _suits_lp(whole) else None]:
                self.offer(whole, ascent.climb(steps, length, run))
                dual = ascent.solution()
                self._note_root(dual.relaxed)
                if self.incumbent.is_settled:
                    return
                self._round(whole, dual)
                self._relink(mt.ascending(self.root.cost))

    def branch(self, node_limit: float = math.inf) -> None:
        """Branch and bound, from the root's multipliers."""
        if self.incumbent.is_settled:
            return
        self.incumbent.stage = "branch and bound"
        start = Relaxation(self.root.bound, self.root.multipliers, state=_State(self.whole, None))
        search = BranchAndBound(len(self.whole), self.incumbent, start=start, record=True)
        self.tree = search.proof
        recorded = (
            math.inf if self._run.prove else _FREE_PROOF // (len(self.whole) + _WORK_PER_NODE)
        )
        search.explore(self._relax, self._run, node_limit=min(node_limit, recorded))
        if not self.incumbent.is_settled and recorded < node_limit:
            search.forget()
            self.tree = None
            search.explore(self._relax, self._run, node_limit=node_limit)

    def core(self) -> tuple[Subproblem, ProofNode]:
        """The subproblem that holds every better plan, by reduced costs, and its leaf."""
        fixed = all_free(len(self.whole))
        zero, one, _ = self._fixings(self.whole, self.root, fixed)
        fixed[zero] = 0
        fixed[one] = 1
        top = ProofNode(self.root.multipliers)
        self.tree = top.saved
        return self.whole.restricted(fixed), top.fix(self.root.multipliers, zero, one)

    def offer(self, part: Subproblem, bases: Iterable[mt.Positions]) -> None:
        """Keep the best of some bases of a subproblem that is within the limits."""
        for base in bases:
            if self.incumbent.improves(value := part.value(base)) and part.is_feasible(base):
                self.incumbent.offer(part.lifted(base), value)

    def solution(self) -> BudgetedBaseSolution:
        """What is known, as a solution."""
        best = self.incumbent
        scale = self._problem.cost.scale
        fields = best.fields()
        if best.status == "infeasible":
            return BudgetedBaseSolution(**fields) if self.tree is None else infeasible(self.tree)
        certificate = {"tree": (self.tree or self._root_alone)(lambda each: each.saved(scale))}
        root_bound = best.rounded(self.root.bound)
        if self.tree is None and root_bound < best.bound:
            assert not isinstance(root_bound, float)
            # A run that the clock has stopped claims no more than it can prove.
            is_finished = best.value is not None and self._run.is_within_gap(best.value, best.bound)
            (certificate if is_finished else fields)["bound"] = scale.objective(root_bound)
        base = None if best.plan is None else self._problem.matroid.indexing.subset(best.plan)
        return BudgetedBaseSolution(**fields, base=base, certificate=certificate)

    def _root_alone(self, write: Callable[[Multipliers], Any]) -> dict[str, Any]:
        return ProofNode(self.root.multipliers).saved(write)

    def _note_root(self, relaxed: Lagrangian) -> None:
        self.offer(self.whole, [relaxed.base])
        if relaxed.bound >= self.root.bound:
            self.root = relaxed
            self.incumbent.prove(relaxed.bound)

    def _relax(self, node: Fixed, parent: Relaxation) -> Relaxation:
        part, lp = parent.state
        fixed = node[part.elements]
        if _SHRINKS_AT * np.count_nonzero(fixed == FREE) <= len(part) and len(part):
            part, lp = part.restricted(fixed), None
            fixed = all_free(len(part))
        if (ray := _overfull_row(part, fixed)) is not None:
            return Relaxation(math.inf, ray)
        cheapest = part.unpriced(fixed)
        self.offer(part, [cheapest.base])
        if self.incumbent.rules_out(cheapest.bound):
            return Relaxation(cheapest.bound, cheapest.multipliers)
        if len(part.rows) == 1:
            dual = self._one_row(part, fixed, cheapest)
        else:
            if lp is None and _suits_lp(part):
                lp = LinearRelaxation(part)
            solved = None if lp is None else lp.solve(fixed, self._run)
            dual = solved or self._climb(part, fixed, parent.multipliers)
        relaxed = dual.relaxed
        if not self.incumbent.rules_out(relaxed.bound):
            self.offer(part, [relaxed.base, part.matroid.greedy_at(np.argsort(-dual.point))])
            if self._nodes % _NODES_BETWEEN_HEURISTICS == 0:
                self._round(part, dual)
            self._nodes += 1
        if self.incumbent.rules_out(relaxed.bound):
            return Relaxation(relaxed.bound, relaxed.multipliers)
        zero, one, undecided = self._fixings(part, relaxed, fixed)
        variable, first = None, 1
        # Where fixing has removed most elements, the smaller problem is relaxed before it is split.
        if _SHRINKS_AT * len(undecided) > np.count_nonzero(fixed == FREE):
            chosen = undecided[np.abs(dual.point[undecided] - 0.5).argmin()]
            variable = int(part.elements[chosen])
            first = int(dual.point[chosen] >= 0.5)
        return Relaxation(
            relaxed.bound,
            relaxed.multipliers,
            zero=part.elements[zero],
            one=part.elements[one],
            branch=variable,
            first=first,
            state=_State(part, lp),
        )

    def _one_row(self, part: Subproblem, fixed: Fixed, cheapest: Lagrangian) -> DualSolution:
        mask = part.matroid.indexing.mask
        lightest = part.relaxed(mt.as_units([1]), 0, fixed)
        if lightest.bound == math.inf:
            return DualSolution(lightest, mask(lightest.base).astype(float))
        relaxed, over, under = newton(part, fixed, cheapest.base, lightest.base, self._run)
        self.offer(part, [under])
        # Of the elements in which the two bases differ, the heaviest is made the most fractional.
        weight = np.abs(part.scaled.priced(np.ones(1)) - part.scaled.cost)
        towards_over = (mask(over).astype(float) - mask(under)) * (0.1 + 0.3 * weight)
        return DualSolution(relaxed, mask(under) + towards_over)

    def _climb(self, part: Subproblem, fixed: Fixed, start: Multipliers) -> DualSolution:
        numerators = start.dense(len(self._problem.rows.matrix))[part.row_numbers]
        ascent = Subgradient(part, fixed, part.scaled.prices(numerators, start.denominator))
        self.offer(part, ascent.climb(*_NODE_CLIMB, self._run))
        return ascent.solution()

    def _fixings(
        self, part: Subproblem, relaxed: Lagrangian, fixed: Fixed
    ) -> tuple[mt.Positions, mt.Positions, mt.Positions]:
        """The free elements that are out of every better plan, those in all, and the others."""
        reduced = ReducedCosts.of(part.matroid, relaxed.cost, fixed)
        assert reduced is not None and not isinstance(relaxed.bound, float)
        slack = self.incumbent.slack(relaxed.bound, relaxed.multipliers.denominator)
        return *reduced.fixings(slack), reduced.undecided(slack)

    def _round(self, part: Subproblem, dual: DualSolution) -> None:
        """Make a plan from a relaxation: greedily by its point and its costs, then by exchanges."""
        by_cost = mt.ascending(dual.relaxed.cost)
        order = by_cost[mt.ascending(-np.round(dual.point[by_cost], 1))]
        base = heuristics.capped_greedy(part, order, self._run)
        self.offer(part, [base])
        self._improve(part, dual.relaxed, base)

    def _relink(self, order: mt.Positions) -> None:
        """Move the best plan towards the greedy base of an order, while that gains."""
        best = self.incumbent
        for _ in range(_RELINKS):
            if (plan := best.plan) is None or best.is_settled:
                return
            self.offer(self.whole, [heuristics.anchored(self.whole, plan, order, self._run)])
            if best.plan is plan:
                return

    def _improve(self, part: Subproblem, relaxed: Lagrangian, base: mt.Positions) -> None:
        if self.incumbent.is_settled:
            return
        multipliers = relaxed.multipliers
        numerators = multipliers.dense(len(self._problem.rows.matrix))[part.row_numbers]
        priced = part.scaled.priced(part.scaled.prices(numerators, multipliers.denominator))
        self.offer(part, heuristics.exchanges(part, base, priced, _EXCHANGES, self._run))


def _read_start(problem: BudgetedBase, start: object) -> mt.Positions:
    with mt.fields.located("start"):
        base = mt.fields.as_base(start, problem.matroid)
        if (breach := problem.rows.breach(base)) is not None:
            raise mt.InputError(f"it {breach}")
    return base


def _suits_lp(part: Subproblem) -> bool:
    has_own_model = type(part.matroid).formulate is not mt.Matroid.formulate
    return len(part) <= (_LP_ELEMENTS if has_own_model else _LP_ELEMENTS_BY_ORACLE)


def _overfull_row(part: Subproblem, fixed: Fixed) -> Multipliers | None:
    """The ray of a row that the elements fixed at 1 break, whatever else is chosen."""
    rows = part.rows
    state = fixed[rows.element]
    is_counted = (state == 1) | ((state == FREE) & (rows.weight < 0))
    broken = np.flatnonzero(rows.row_sums(rows.weight * is_counted) > rows.at_most)
    return Multipliers.ray(part.row_numbers[broken[:1]]) if len(broken) else None

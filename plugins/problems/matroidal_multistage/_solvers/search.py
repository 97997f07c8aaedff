"""The solver `branch-and-bound`."""

import contextlib
import math
from typing import Any

import matroidal as mt
from matroidal_multistage._problem.multistage import Multistage, MultistageSolution
from matroidal_multistage._solvers.ascent import Ascent
from matroidal_multistage._solvers.kernel import Kernel
from matroidal_multistage._solvers.lagrangian import root_of
from matroidal_multistage._solvers.mip import solve_mip, suits_mip
from matroidal_multistage._solvers.normal_form import NormalForm, Plan
from matroidal_multistage._solvers.results import certificate_of, leaf_writer, reported, solution_of
from matroidal_search import Bound, BranchAndBound, Relaxation

_NODES_BEFORE_MIP = 300


class MultistageSearch(mt.Solver[Multistage]):
    """Message passing, reduced-cost fixing, and then branch and bound on what is left.

    At each node an LP proposes multipliers, and exact greedy runs give the bound, so the tree is
    a proof. Unless a proof is asked for, a MIP takes over from a search that grows large.

    Source: Fisher, "The Lagrangian relaxation method for solving integer programming problems";
    Gupta, Talwar and Wieder, "Changing bases: multistage optimization for matroids and matchings",
    who show that the problem is NP-hard.
    Complexity: exponential in the worst case.

    Examples:
        >>> one = mt.matroid("uniform", size=2, rank=1)
        >>> problem = Multistage(matroid=one, costs=[[1, 5], [9, 2], [1, 3]], add_cost=3)
        >>> plan = mt.solve(problem)
        >>> plan.solver, plan.bases, mt.verify(problem, plan) == "proved"
        ('branch-and-bound', [[0], [1], [1]], True)
    """

    name = "branch-and-bound"
    problem = Multistage
    proves = True

    def solve(self, problem: Multistage, run: mt.Run) -> MultistageSolution:
        form = NormalForm.of(problem)
        ascent = Ascent(problem, form, run)
        ascent.climb()
        certificate = certificate_of(problem, form, ascent.root.multipliers)
        if ascent.best.is_settled or run.stopped:
            return solution_of(problem, form, ascent.best.plan, ascent.root.bound, certificate)
        return _branch(problem, form, ascent, certificate, run)


def _branch(
    problem: Multistage, form: NormalForm, ascent: Ascent, certificate: dict[str, Any], run: mt.Run
) -> MultistageSolution:
    """Search the kernel, and add the tree to the root's certificate."""
    from matroidal_multistage._solvers.nodes import NodeRelaxation

    best, root = ascent.best, ascent.root
    best.stage = "branch and bound"
    kernel = Kernel.of(form, root.fixings(form, root_of(form), best))

    def offer(plan: Plan) -> None:
        ascent.offer(kernel.whole_plan(plan))

    start = Relaxation(root.bound, kernel.restricted(root.multipliers))
    search = BranchAndBound(kernel.fixed.size, best, start=start, record=True)
    relax = NodeRelaxation(kernel.form, kernel.fixed, best, offer, run)
    mip_bound: Bound = -math.inf
    with contextlib.suppress(mt.Stopped):
        if not run.prove and suits_mip(kernel.form):
            search.explore(relax, run, node_limit=_NODES_BEFORE_MIP)
            if not best.is_settled:
                known = None if best.plan is None else best.plan[:, kernel.elements]
                mip_bound = solve_mip(kernel.form, kernel.fixed, best, offer, run, known)
        if not best.rules_out(mip_bound):
            search.explore(relax, run)
    tree = search.proof(leaf_writer(problem, form, kernel, root.multipliers))
    assert tree is not None
    certificate = {**certificate, "tree": kernel.whole_tree(tree)}
    return reported(problem, form, best, mip_bound, certificate, run)

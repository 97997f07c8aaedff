"""The solver `branch-and-cut`."""

import matroidal as mt
from matroidal_failures._solvers.search import Search
from matroidal_failures._solvers.searcher import Searcher

# The pull and the effort of each tabu search, before and after the weights are made precise.
_FIRST_WALKS = (2, 1), (15, 1), (3, 10)
_LAST_WALKS = (15, 10), (6, 10)


class BranchAndCut(Searcher):
    """For many scenarios: weights give the bound, exchanges the plan, and a MIP closes any gap.

    The weights solve the linear relaxation, and a tabu search mostly meets their bound, which is
    then an exact proof. Otherwise they fix most elements, and HiGHS branches on the others and cuts
    with rank inequalities. That part is floating point, on small whole numbers only.

    Source: beyond the paper; the rank inequalities are those of Edmonds, "Submodular functions,
    matroids, and certain polyhedra".
    Complexity: exponential at worst, as the problem is NP-hard.
    """

    name = "branch-and-cut"

    def settle(self, search: Search, run: mt.Run) -> None:
        from matroidal_failures._solvers.cores import Regrets
        from matroidal_failures._solvers.programs import branch
        from matroidal_failures._solvers.tabu import walk_cores
        from matroidal_failures._solvers.weights import Weights

        weights = Weights(search)
        for climb, walks in (weights.ascend, _FIRST_WALKS), (weights.cut, _LAST_WALKS):
            climb(run)
            if search.is_settled:
                return
            regrets = Regrets(search, run)
            for pull, effort in walks:
                walk_cores(search, run, regrets, pull, effort)
            if search.is_settled:
                return
        branch(search, run, regrets.core(regrets.allowed_by(search.cutoff - 1)))

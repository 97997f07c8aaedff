"""The solver `branch-and-cut`."""

import matroidal as mt
from matroidal_failures._solvers.base import FailureSolver
from matroidal_failures._solvers.search import LoadSearch


class BranchAndCut(FailureSolver):
    """For many scenarios: weights give the bound, exchanges the plan, and a MIP closes any gap.

    The weights solve the linear relaxation, and a tabu search mostly meets their bound, which is
    then an exact proof. Otherwise they fix most elements, and a MIP branches on the others and cuts
    with rank inequalities. That part is floating point, on small integers only.

    Source: beyond the paper; the rank inequalities are those of Edmonds, "Submodular functions,
    matroids, and certain polyhedra".
    Complexity: exponential at worst, as the problem is NP-hard.
    """

    name = "branch-and-cut"

    def settle(self, search: LoadSearch, run: mt.Run) -> None:
        from matroidal_failures._solvers.cores import Cores
        from matroidal_failures._solvers.programs import branch
        from matroidal_failures._solvers.tabu import tighten

        tighten(search, run)
        if not search.is_settled:
            cores = Cores(search)
            branch(search, run, cores.core(cores.largest_useful()))

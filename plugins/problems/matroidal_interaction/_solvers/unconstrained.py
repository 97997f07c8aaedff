"""The solvers `min-cut` and `banded`, for two sides that are both free."""

from typing import cast

import numpy as np

import matroidal as mt
from matroidal_families import Subsets
from matroidal_interaction._model.instance import Instance
from matroidal_interaction._problem.interaction import Interaction, InteractionSolution

_NOT_FREE = "it needs subsets on both sides"
_MAX_TABLE_BITS = 2**33


class MinCut(mt.Solver[Interaction]):
    """With both sides free and Q ≤ 0, the chosen elements are one side of a minimum cut.

    The maximum flow splits each entry between its two elements, and is the certificate.
    Source: Picard and Ratliff, "Minimum cuts and related problems"; Lendl's thesis, Section 4.2.
    Complexity: one maximum flow, with an edge for each nonzero entry.
    """

    name = "min-cut"
    problem = Interaction
    proves = True

    def objection(self, problem: Interaction) -> str | None:
        if not _are_free(problem):
            return _NOT_FREE
        return None if problem.instance.is_nonpositive else "it needs a written-out matrix ≤ 0"

    def priority(self, problem: Interaction) -> float:
        return 25

    def solve(self, problem: Interaction, run: mt.Run) -> InteractionSolution:
        from matroidal_interaction._solvers.flows import maximum_flow

        instance = problem.instance
        m, n = len(instance.c), len(instance.d)
        rows, columns, q = instance.coupling.entries()
        # At first y bears every entry. A flow moves shares from elements of y that cost less than
        # 0 to elements of x that cost more, and each unit raises the bound by one.
        borne = instance.d.copy()
        np.add.at(borne, columns, q)
        source = m + n
        target = m + n + 1
        tails = np.concatenate([m + columns, np.full(n, source), np.arange(m)])
        heads = np.concatenate([rows, m + np.arange(n), np.full(m, target)])
        capacities = mt.as_units(
            np.concatenate([-q, np.maximum(-borne, 0), np.maximum(instance.c, 0)])
        )
        run.check()
        flow, reached = maximum_flow(tails, heads, capacities, source, target)
        y = reached[(m <= reached) & (reached < m + n)] - m
        x = np.flatnonzero(instance.swapped.cost_against(y) < 0)
        splitting = mt.Costs(-flow[: len(q)], instance.scale).numbers()
        solution = InteractionSolution.of(instance, x, y, "nonpositive")
        return solution.replace(certificate={"splitting": splitting})


class Banded(mt.Solver[Interaction]):
    """With both sides free and each row within w columns, a dynamic program over the last w of y.

    Source: the extension of Corollary 4.9 to narrow bands that Lendl's thesis cites in 4.4.1.
    Complexity: O((m + n)·2ʷ).
    """

    name = "banded"
    problem = Interaction

    def objection(self, problem: Interaction) -> str | None:
        if not _are_free(problem):
            return _NOT_FREE
        return "the matrix has no narrow band" if _narrowest(problem.instance) is None else None

    def priority(self, problem: Interaction) -> float:
        return 22

    def solve(self, problem: Interaction, run: mt.Run) -> InteractionSolution:
        instance = cast(Instance, _narrowest(problem.instance))
        width = instance.band or 1
        n = len(instance.d)
        rows, columns, q = instance.coupling.entries()
        last = np.zeros(len(instance.c), dtype=np.int64)
        np.maximum.at(last, rows, columns)
        window = np.zeros((len(last), width), dtype=instance.c.dtype)
        window[rows, last[rows] - columns] = q
        order = mt.ascending(last)
        ending = np.split(order, np.searchsorted(last[order], np.arange(1, n)))

        # Bit k of a state is y[j − k]; `least` has forgotten the oldest bit.
        least = np.zeros(1 << width - 1, dtype=instance.c.dtype)
        oldest = []
        for j in range(n):
            run.check()
            run.report("sweeping the band", j, n)
            table = least.repeat(2)
            table[1::2] += instance.d[j]
            for i in ending[j].tolist():
                cost = instance.c[i : i + 1]
                for k in range(width):
                    cost = np.append(cost, cost + window[i, k])
                table += np.minimum(cost, 0)
            without, within = table.reshape(2, -1)
            least = np.minimum(without, within)
            oldest.append(np.packbits(within < without, bitorder="little"))
        state = int(least.argmin())
        y = []
        for j in reversed(range(n)):
            state |= (int(oldest[j][state >> 3]) >> (state & 7) & 1) << width - 1
            y += [j] * (state & 1)
            state >>= 1
        x = np.flatnonzero(instance.swapped.cost_against(y) < 0)
        return InteractionSolution.of(instance, x, np.array(y, dtype=np.int64), "banded")


def _are_free(problem: Interaction) -> bool:
    return all(isinstance(family, Subsets) for family in problem.families)


def _narrowest(instance: Instance) -> Instance | None:
    views = (view for view in (instance, instance.swapped) if view.band is not None)
    fitting = (view for view in views if len(view.d) << (view.band or 0) <= _MAX_TABLE_BITS)
    return min(fitting, key=lambda view: view.band or 0, default=None)

"""The exact search: SAT proposes orders and 0/1 fillings, and each failure is a new clause."""

from collections.abc import Iterator, Sequence
from itertools import combinations, count, islice
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray
from pysat.solvers import Glucose4

import matroidal as mt
from matroidal_completion._matrix import GAP
from matroidal_completion._partial import Case, Completion, Partial, Refutation
from matroidal_completion._solvers import clashes, lowering, monge

_SLICE = 2_000
"""The conflicts between two looks at the clock."""
_PRUNING_SLICES = 10
_PRUNED_UP_TO = 20_000
"""The most cases from which to pick those that matter."""


def complete(partial: Partial, permuted: bool, run: mt.Run) -> Completion | Refutation:
    """A completion, or cases that rule out every order and filling."""
    choices, cases = _Choices(partial, permuted), list[Case]()
    with Glucose4() as sat:
        while (truth := choices.next_proposal(sat, run)) is not None:
            run.report("ruling out cases", len(cases))
            found = _examine(partial, choices, truth, run)
            if isinstance(found, Completion):
                return found
            if permuted and partial.kind != "monotone":
                found += [case.mirrored() for case in found]
            sat.append_formula(map(choices.clause, found))
            cases += found
            if [] in map(choices.clause, found):
                break
    return _pruned(cases, choices, run)


class _Choices:
    """The SAT variables: for two rows or columns which is first, and for a binary gap its value."""

    def __init__(self, partial: Partial, permuted: bool) -> None:
        self.permuted, self.count = permuted, 0
        self.is_bit = (partial.ranks == GAP) & partial.binary
        self.bits = self.new(int(self.is_bit.sum()))
        cells = (partial.original(*cell) for cell in np.argwhere(self.is_bit).tolist())
        self._bit = dict(zip(cells, self.bits.tolist(), strict=True))
        self._lines = [
            {line: n for n, line in enumerate(each.tolist())}
            for each in (partial.rows, partial.columns)
        ]
        self._before = []
        for size in partial.ranks.shape if permuted else ():
            before = np.zeros((size, size), dtype=np.int64)
            before[np.triu_indices(size, 1)] = -self.new(size * (size - 1) // 2)
            self._before.append(before - before.T)

    def new(self, number: int) -> mt.Positions:
        """Fresh variables."""
        self.count += number
        return np.arange(self.count - number, self.count) + 1

    def clause(self, case: Case) -> list[int]:
        """That some choice of a case is not made."""
        made = {self._bit[i, j] * (1 if value else -1) for i, j, value in case.assumed}
        for axis, before in enumerate(self._before):
            line = self._lines[axis]
            made.update(before[line[block[axis]], line[block[axis + 2]]] for block in case.blocks)
        return sorted(-int(literal) for literal in made if literal)

    def next_proposal(
        self, sat: Any, run: mt.Run, assumptions: Sequence[int] = (), slices: int | None = None
    ) -> NDArray[np.bool_] | None:
        """For each variable its value, such that the orders have no cycle; None if there is none.

        Raises `Stopped` after so many slices.
        """
        for _ in islice(count(), slices):
            run.check()
            sat.conf_budget(_SLICE)
            # Expecting an interrupt frees the GIL, and leaves Ctrl-C to Python.
            verdict = sat.solve_limited(assumptions, expect_interrupt=True)
            if verdict is False:
                return None
            if verdict:
                truth = np.zeros(self.count + 1, dtype=bool)
                model = np.array(sat.get_model(), dtype=int)
                truth[model[model > 0]] = True
                if not (triangles := list(self._triangles(truth))):
                    return truth
                sat.append_formula(triangles)
        raise mt.Stopped

    def orders(self, truth: NDArray[np.bool_]) -> list[mt.Positions]:
        """The order of the rows and that of the columns."""
        if not self.permuted:
            return [np.arange(size) for size in self.is_bit.shape]
        return [np.argsort(_holds(before, truth).sum(axis=0)) for before in self._before]

    def _triangles(self, truth: NDArray[np.bool_]) -> Iterator[list[int]]:
        """Transitivity where it is broken. For few lines, all of it at once."""
        for before in self._before:
            is_first = _holds(before, truth)
            pairs = np.argwhere(is_first.T & (is_first @ is_first))
            if len(pairs) and len(before) <= 16:
                for i, j, k in combinations(range(len(before)), 3):
                    cycle = before[[i, j, k], [j, k, i]]
                    yield from (cycle.tolist(), (-cycle).tolist())
                continue
            for i, k in pairs.tolist():
                for j in np.flatnonzero(is_first[i] & is_first[:, k])[:4].tolist():
                    yield [int(before[j, i]), int(before[k, j]), int(before[i, k])]


def _holds(literals: NDArray[np.int64], truth: NDArray[np.bool_]) -> NDArray[np.bool_]:
    return np.asarray((truth[np.abs(literals)] == (literals > 0)) & (literals != 0))


def _examine(
    partial: Partial, choices: _Choices, truth: NDArray[np.bool_], run: mt.Run
) -> Completion | list[Case]:
    """The completion under one proposal, or some cases that rule it out."""
    zero, one = partial.matrix.zero_and_one
    ranks = partial.ranks.copy()
    ranks[choices.is_bit] = np.where(truth[choices.bits], one, zero)
    rows, columns = choices.orders(truth)
    partial, ranks = partial.arranged(rows, columns), ranks[np.ix_(rows, columns)]
    broken = (
        clashes.sample(partial, ranks, run)
        if choices.permuted
        else clashes.adjacent(partial, ranks)
    )
    cases = []
    for block, high, low in broken:
        run.check()
        # A filling that already helps the inequality need not be assumed.
        assumed = [
            (*partial.original(*cell), value)
            for cells, value, rank in ((high, 1, one), (low, 0, zero))
            for cell in cells
            if partial.ranks[cell] == GAP and ranks[cell] == rank
        ]
        case = partial.case([block], high + low, [1] * (partial.kind == "monge"))
        cases.append(attrs.evolve(case, assumed=assumed))
    if cases or partial.binary:
        return cases or Completion(partial.rows, partial.columns, ranks)
    found = (monge if partial.kind == "monge" else lowering).complete(partial, run)
    return found if isinstance(found, Completion) else [found]


def _pruned(cases: list[Case], choices: _Choices, run: mt.Run) -> Refutation:
    """Few entries, and few of their cases, that still rule out everything."""
    for case in cases:
        if not choices.clause(case):
            return Refutation(case.entries, [case])
    cases = _needed(cases, [[n] for n in range(len(cases))], choices, run, one_by_one=False)
    cases = _needed(cases, [sorted(case.entries) for case in cases], choices, run, one_by_one=True)
    return Refutation(frozenset().union(*(case.entries for case in cases)), cases)


def _needed(
    cases: list[Case], grounds: list[list[Any]], choices: _Choices, run: mt.Run, one_by_one: bool
) -> list[Case]:
    """The cases whose grounds all lie in an unsatisfiable core, found with bounded effort."""
    if len(cases) > _PRUNED_UP_TO:
        return cases
    distinct = sorted({ground for each in grounds for ground in each})
    switch = dict(zip(distinct, choices.new(len(distinct)).tolist(), strict=True))
    core = set(switch.values())
    with Glucose4() as sat:
        for case, each in zip(cases, grounds, strict=True):
            sat.add_clause(choices.clause(case) + [-switch[ground] for ground in each])
        for left_out in [0, *(sorted(core) if one_by_one else ())]:
            if left_out and left_out not in core:
                continue
            try:
                if (
                    choices.next_proposal(sat, run, sorted(core - {left_out}), _PRUNING_SLICES)
                    is None
                ):
                    core = set(sat.get_core() or ())
            except mt.Stopped:
                break
    return [
        case
        for case, each in zip(cases, grounds, strict=True)
        if core.issuperset(map(switch.__getitem__, each))
    ]

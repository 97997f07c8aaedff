"""Whether a certificate proves that there is no completion. The README gives its format."""

import math
from collections import Counter
from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

import matroidal as mt
from matroidal import checks, fields
from matroidal_completion._problem import MatrixCompletion

Cell: TypeAlias = tuple[int, int]
Choice: TypeAlias = tuple[Hashable, int, int]
"""("row", i, k) or ("column", j, l): the first comes first. (cell, v, 1 − v): the cell holds v."""

_EFFORT = 2_000_000
"""How many looks at a case `verify` spends on seeing that the cases leave nothing out."""


def check(problem: MatrixCompletion, solution: mt.Solution) -> bool:
    """Check every case, and return whether they were seen to leave no way out."""
    height, width = problem.matrix.ranks.shape
    named = set(_tuples(checks.certificate(solution, "entries"), (height, width)))
    checks.require(named, "the certificate names no entry")
    for cell in named:
        checks.require(problem.matrix.at(*cell) is not None, f"the named entry {cell} is a gap")
    cases = fields.listed(checks.certificate(solution, "cases"), "cases")
    if not cases and (problem.kind, problem.permuted, problem.binary) == ("monge", True, True):
        return False
    ruled_out = [_check_case(problem, case, named) for case in cases]
    if not problem.permuted:
        ruled_out = [
            {choice for choice in case if choice[0] not in ("row", "column")}
            for case in ruled_out
            if all(a < b for line, a, b in case if line in ("row", "column"))
        ]
    return _leave_no_way_out(ruled_out)


def _tuples(given: object, limits: tuple[int, ...]) -> list[Any]:
    found = [tuple(fields.listed(each, "indices")) for each in fields.listed(given, "cells")]
    for each in found:
        fits = all(type(n) is int and 0 <= n < top for n, top in zip(each, limits, strict=False))
        checks.require(fits and len(each) == len(limits), f"{fields.quoted(each)} is out of range")
    return found


def _check_case(problem: MatrixCompletion, case: object, named: set[Cell]) -> set[Choice]:
    """The choices that a case shows to be impossible together."""
    if not isinstance(case, Mapping):
        raise mt.VerificationError(f"{fields.quoted(case)} is no case")
    shape, kind = problem.matrix.ranks.shape, problem.kind
    blocks = _tuples(case.get("blocks"), shape * 2)
    assumed = {(i, j): v for i, j, v in _tuples(case.get("assumed", []), (*shape, 2))}
    bounds = _Bounds(problem, named, assumed)
    choices: set[Choice] = {(cell, value, 1 - value) for cell, value in assumed.items()}
    for top, left, bottom, right in blocks if kind != "large" else ():
        lines = ("row", top, bottom), ("column", left, right)
        is_flat = top == bottom or left == right
        checks.require(kind == "monotone" or not is_flat, "a block needs two rows and two columns")
        choices.update(line for line in lines if line[1] != line[2])

    if kind == "monge":
        weights = [mt.exact(each) for each in fields.listed(case.get("weights"), "weights")]
        is_sound = len(weights) == len(blocks) and min(weights, default=0) > 0
        checks.require(is_sound, "each block needs a positive weight")
        holds = _sum_is_broken(blocks, weights, bounds)
    else:
        holds = _chain_is_broken(kind, blocks, bounds)
    checks.require(holds, "a case of the certificate ends in no contradiction")
    return choices


class _Bounds:
    """What is known of each cell, from the named entries and the assumptions alone."""

    def __init__(self, problem: MatrixCompletion, named: set[Cell], assumed: dict[Cell, int]):
        self._problem, self._named, self._assumed = problem, named, assumed
        checks.require(all(map(self.is_bit, assumed)), "only a binary gap may be assumed")

    def is_bit(self, cell: Cell) -> bool:
        return self._problem.binary and self._problem.matrix.at(*cell) in (None, 0, 1)

    def of(self, cell: Cell) -> tuple[mt.Number, mt.Number]:
        if cell in self._assumed:
            return self._assumed[cell], self._assumed[cell]
        if cell in self._named:
            value = mt.exact(self._problem.matrix.at(*cell))
            return value, value
        return (0, 1) if self.is_bit(cell) else (-math.inf, math.inf)


def _sum_is_broken(blocks: list[Any], weights: list[mt.Exact], bounds: _Bounds) -> bool:
    """Whether a weighted sum of Monge inequalities fails for all values that the cells may take."""
    total: Counter[Cell] = Counter()
    for (top, left, bottom, right), weight in zip(blocks, weights, strict=True):
        total.update({(top, right): weight, (bottom, left): weight})
        total.subtract({(top, left): weight, (bottom, right): weight})
    best = [(factor, bounds.of(cell)[factor > 0]) for cell, factor in total.items() if factor]
    is_bounded = not any(isinstance(value, float) for _, value in best)
    return is_bounded and sum(factor * value for factor, value in best) < 0


def _chain_is_broken(kind: str, blocks: list[Any], bounds: _Bounds) -> bool:
    """Whether the blocks, in turn, press some cell below the least value that it may take."""
    pressed: dict[Cell, mt.Number] = {}

    def most(cell: Cell) -> mt.Number:
        return pressed.get(cell, bounds.of(cell)[1])

    for top, left, bottom, right in blocks:
        if kind == "monotone":
            cells, limit = [(top, left)], most((bottom, right))
        else:
            cells = [(top, left), (bottom, right)]
            limit = max(most((top, right)), most((bottom, left)))
        for cell in cells:
            if limit < bounds.of(cell)[0]:
                return True
            pressed[cell] = 0 if limit < 1 and bounds.is_bit(cell) else min(most(cell), limit)
    return False


def _leave_no_way_out(cases: list[set[Choice]]) -> bool:
    """Whether every way to choose falls under a case; False if that takes too long to see."""
    effort, stack = 0, [(cases, set[Choice](), set[Choice]())]
    while stack:
        cases, made, new = stack.pop()
        effort += len(cases) + len(made)
        if effort > _EFFORT:
            return False
        made, refuted = made | new, {(line, b, a) for line, a, b in new}
        cases = [case - new for case in cases if refuted.isdisjoint(case)]
        checks.require(cases, "the cases of the certificate leave a way to complete the matrix")
        if shortest := min(cases, key=len):
            line, a, b = min(shortest, key=repr)
            for first, second in (b, a), (a, b):
                earlier = [first, *(x for each, x, y in made if (each, y) == (line, first))]
                later = [second, *(y for each, x, y in made if (each, x) == (line, second))]
                stack.append((cases, made, {(line, x, y) for x in earlier for y in later}))
    return True

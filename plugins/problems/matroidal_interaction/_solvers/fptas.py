"""The solver `fptas`."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from typing import cast

import numpy as np

import matroidal as mt
from matroidal.fields import located
from matroidal.toolkit import weighted_sum
from matroidal_interaction._model.couplings import Factors
from matroidal_interaction._model.instance import Instance
from matroidal_interaction._problem.interaction import Interaction, InteractionSolution
from matroidal_interaction._solvers.parametric import MAX_PARAMETERS
from matroidal_interaction._solvers.search import PairSearch, lower_bound, span


class Fptas(mt.Solver[Interaction]):
    """Where no factor and no cost is negative on any member, come within 1 + ε of the optimum.

    It tries prices μ on a geometric grid. One of them has By ≤ μ ≤ (1 + ε)·By for the optimal y,
    and the x that is cheapest under it is then nearly optimal. The option `epsilon` is ε.
    Source: Lendl's thesis, Theorem 4.7, after Mittal and Schulz, "An FPTAS for optimizing a class
    of low-rank functions over a polytope".
    Complexity: O((log U / ε)ʳ) minimisations, where U is the largest bₚ·y over the least.
    """

    name = "fptas"
    problem = Interaction
    exact = False

    def objection(self, problem: Interaction) -> str | None:
        if _in_nonnegative_factors(problem.instance) is None:
            return f"it needs costs ≥ 0, and up to {MAX_PARAMETERS} factors ≥ 0 or a rank of 2"
        return None

    def solve(
        self, problem: Interaction, run: mt.Run, *, epsilon: mt.Number = 0.1
    ) -> InteractionSolution:
        with located("epsilon"):
            if (ratio := 1 + Fraction(mt.exact(epsilon))) <= 1:
                raise mt.InputError(f"{epsilon} is not above 0")
        instance = cast(Instance, _in_nonnegative_factors(problem.instance))
        search = PairSearch(instance, run, "trying prices")
        explore = partial(_explore, ratio=ratio)
        return search.complete(explore, f"rank {problem.instance.rank}", proves=False)


def _explore(search: PairSearch, ratio: Fraction) -> None:
    instance = search.instance
    run = search.run
    vectors = np.vstack([instance.c, instance.factors.a])
    grids = [list(_grid(instance.families[1], b, ratio, run)) for b in instance.factors.b]
    total = math.prod(map(len, grids))
    seen: set[bytes] = set()
    for done, prices in enumerate(product(*grids)):
        x = search.minimize(0, weighted_sum([1, *prices], vectors))
        if (key := np.packbits(instance.families[0].indexing.mask(x)).tobytes()) not in seen:
            seen.add(key)
            search.reply(x)
            search.incumbent.report(done, total)
    search.incumbent.prove(search.value / ratio)


def _grid(family: mt.FeasibleFamily, b: mt.Units, ratio: Fraction, run: mt.Run) -> Iterator[int]:
    """Integers such that each member y has one between b·y and ratio·b·y."""
    low, high = span(family, b, run)
    if low == 0 < high and b.min() >= 0:
        yield 0
        low = int(b[b > 0].min())
    while low <= high:
        run.check()
        yield (price := min(math.floor(low * ratio), high))
        low = price + 1


def _in_nonnegative_factors(instance: Instance) -> Instance | None:
    """The instance in its given factors or in reduced ones, turned so that none is negative."""

    def holds(side: int, vector: mt.Units) -> bool:
        family = instance.families[side]
        if vector.min(initial=0) >= 0:
            return True
        has_member = family.minimize_at(0 * vector) is not None
        return not has_member or lower_bound(family, vector, mt.Run()) >= 0

    for view in _factorizations(instance):
        if not isinstance(view.coupling, Factors):
            continue
        a = view.coupling.a
        b = view.coupling.b
        if len(a) > MAX_PARAMETERS or not (holds(0, view.c) and holds(1, view.d)):
            continue
        signs = [
            next((sign for sign in (1, -1) if holds(0, sign * u) and holds(1, sign * v)), 0)
            for u, v in zip(a, b, strict=True)
        ]
        if all(signs):
            turn = np.array(signs, dtype=np.int64)[:, None]
            return Instance(
                view.families, (view.c, view.d), Factors(turn * a, turn * b), view.scale
            )
    return None


def _factorizations(instance: Instance) -> Iterator[Instance]:
    """The instance as it was given, in as few factors as its rank, and in two extreme rows.

    The rows of a nonnegative matrix of rank 2 lie in a plane cone, so they are nonnegative sums of
    its two extreme rows (Cohen and Rothblum, "Nonnegative ranks, decompositions, and
    factorizations of nonnegative matrices").
    """
    yield instance
    if (factored := instance.factored) is None:
        return
    yield factored
    if len(factored.factors) != 2:
        return
    a = factored.factors.a.astype(object)
    b = factored.factors.b.astype(object)
    rows = [row for row in a.T.tolist() if any(row)]
    p, q = r, s = rows[0]
    for one, other in rows:
        if p * other < q * one:
            p = one
            q = other
        if r * other > s * one:
            r = one
            s = other
    if (determinant := p * s - q * r) > 0:
        weights = np.array([s * a[0] - r * a[1], p * a[1] - q * a[0]])
        factors = Factors(weights, np.array([p * b[0] + q * b[1], r * b[0] + s * b[1]]))
        c, d = (determinant * cost.astype(object) for cost in (factored.c, factored.d))
        scale = mt.Scale(factored.scale.denominator * determinant, factored.scale.decimal)
        yield Instance(factored.families, (c, d), factors, scale)

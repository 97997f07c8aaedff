"""Whether a tiny matrix has a completion, straight from the definitions."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations, product
from typing import Any

import matroidal as mt
from matroidal_completion._problem import MatrixCompletion

Rows = list[list[Any]]


def is_completable(problem: MatrixCompletion) -> bool:
    """Try every order, and every filling with known values; for Monge, eliminate the gaps."""
    given = [[None if x is None else mt.exact(x) for x in row] for row in problem.matrix.rows()]
    values = {0, 1} if problem.binary else {x for row in given for x in row if x is not None} or {0}
    orders = (
        permutations(range(count)) if problem.permuted else [range(count)]
        for count in problem.matrix.ranks.shape
    )
    for rows, columns in product(*orders):
        a: Rows = [[given[row][column] for column in columns] for row in rows]
        if problem.kind == "monge" and not problem.binary:
            if _has_monge_completion(a):
                return True
        elif _can_fill(a, problem.kind, values):
            return True
    return False


def _can_fill(a: Rows, kind: str, values: set[Any]) -> bool:
    if any(_broken_blocks(a, kind)):
        return False
    for row in a:
        if None in row:
            column = row.index(None)
            for row[column] in values:
                if _can_fill(a, kind, values):
                    return True
            row[column] = None
            return False
    return True


def _broken_blocks(a: Rows, kind: str) -> Iterator[bool]:
    cells = product(range(len(a)), range(len(a[0])))
    for (top, left), (bottom, right) in permutations(cells, 2):
        p, q, r, s = a[top][left], a[top][right], a[bottom][left], a[bottom][right]
        if kind == "monotone":
            yield top <= bottom and left <= right and None not in (p, s) and p > s
        elif kind == "large":
            yield None not in (p, q, r) and p > max(q, r)
        elif top < bottom and left < right and None not in (p, q, r, s):
            yield p + s > q + r if kind == "monge" else max(p, s) > max(q, r)


def _has_monge_completion(a: Rows) -> bool:
    """Fourier–Motzkin elimination, on rows (coefficients…, constant) that must be at least 0."""
    gaps = [(i, j) for i, row in enumerate(a) for j, value in enumerate(row) if value is None]
    system: set[tuple[Any, ...]] = set()
    for top, left in product(range(len(a) - 1), range(len(a[0]) - 1)):
        signs = {(top, left): -1, (top, left + 1): 1, (top + 1, left): 1, (top + 1, left + 1): -1}
        constant = sum(sign * (a[i][j] or 0) for (i, j), sign in signs.items())
        system.add((*(Fraction(signs.get(gap, 0)) for gap in gaps), constant))
    for _ in gaps:
        system = {row[1:] for row in system if not row[0]} | {
            tuple(x / up[0] - y / down[0] for x, y in zip(up[1:], down[1:], strict=True))
            for up, down in product(system, repeat=2)
            if up[0] > 0 > down[0]
        }
    return all(constant >= 0 for (constant,) in system)

"""Whether linear inequalities have a solution, in exact arithmetic.

This is the dual simplex method with no objective and Bland's rule, on a sparse tableau. Started at
a point from floating point, it has only the rounding errors to repair.
"""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import TypeAlias

import matroidal as mt

Terms: TypeAlias = dict[int, mt.Exact]

CONSTANT = -1
"""The key of a row's constant. Its free variables have the keys below, and slacks those above."""


def solve(inequalities: Mapping[int, Terms], run: mt.Run) -> tuple[bool, Terms]:
    """Make every row at least 0.

    Returns True and the variables that are not 0; or False and positive weights on some rows, whose
    weighted sum is a negative constant.
    """
    rows = {slack: dict(terms) for slack, terms in inequalities.items()}
    users: defaultdict[int, set[int]] = defaultdict(set)
    for slack, terms in rows.items():
        for variable in terms:
            users[variable].add(slack)
    broken = {slack for slack, terms in rows.items() if terms.get(CONSTANT, 0) < 0}
    solved: list[tuple[int, Terms]] = []
    while broken:
        run.check()
        broken.remove(leaving := min(broken))
        terms = rows.pop(leaving)
        if free := [variable for variable in terms if variable < CONSTANT]:
            entering = min(free, key=lambda variable: len(users[variable]))
        elif rising := [variable for variable, factor in terms.items() if factor > 0]:
            entering = min(rising)
        else:
            return False, {leaving: 1} | {k: -v for k, v in terms.items() if k != CONSTANT}

        for variable in terms:
            users[variable].discard(leaving)
        pivot = terms.pop(entering)
        inverse = pivot if pivot in (1, -1) else 1 / Fraction(pivot)
        value = {k: _whole(-v * inverse) for k, v in terms.items()} | {leaving: _whole(inverse)}
        for slack in users.pop(entering):
            row = rows[slack]
            factor = row.pop(entering)
            for variable, part in value.items():
                if total := row.get(variable, 0) + factor * part:
                    row[variable] = total
                    users[variable].add(slack)
                else:
                    del row[variable]
                    users[variable].discard(slack)
            (broken.add if row.get(CONSTANT, 0) < 0 else broken.discard)(slack)
        if entering < CONSTANT:
            solved.append((entering, value))  # A free variable never leaves the basis again.
        else:
            rows[entering] = value
            for variable in value:
                users[variable].add(entering)

    point: Terms = {CONSTANT: 1} | {slack: terms.get(CONSTANT, 0) for slack, terms in rows.items()}
    for variable, value in reversed(solved):
        point[variable] = sum(factor * point.get(other, 0) for other, factor in value.items())
    return True, {variable: point[variable] for variable, _ in solved}


def _whole(number: mt.Exact) -> mt.Exact:
    """An int where possible, since Fractions are many times slower."""
    return number.numerator if number.denominator == 1 else number

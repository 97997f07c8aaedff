"""The linear forms that are constant along some directions, by exact sparse elimination."""

import math
from collections.abc import Mapping
from typing import TypeAlias

Form: TypeAlias = dict[int, int]
"""The nonzero coefficients of a vector, by position."""


class Equations:
    """A basis of the forms that vanish on every direction given so far.

    Attributes:
        forms: The basis. Whoever knows that a form will vanish on all directions may take it out.
    """

    def __init__(self, size: int) -> None:
        self.forms: list[Form] = [{position: 1} for position in range(size)]

    def restrict(self, direction: Mapping[int, int]) -> bool:
        """Keep the forms that vanish on one more direction, and say whether any was lost."""
        values = [_product(form, direction) for form in self.forms]
        broken = [place for place, value in enumerate(values) if value]
        if not broken:
            return False
        lost = min(broken, key=lambda place: len(self.forms[place]))
        pivot, pivot_value = self.forms[lost], values[lost]
        for place in broken:
            reduced = {key: pivot_value * entry for key, entry in self.forms[place].items()}
            for key, entry in pivot.items():
                reduced[key] = reduced.get(key, 0) - values[place] * entry
            divisor = math.gcd(*reduced.values())
            self.forms[place] = {key: entry // divisor for key, entry in reduced.items() if entry}
        del self.forms[lost]
        return True


def _product(one: Mapping[int, int], other: Mapping[int, int]) -> int:
    return sum(one[key] * other[key] for key in one.keys() & other.keys())

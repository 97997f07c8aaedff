"""Lagrange multipliers on the rows of the limits, and the form in which a proof saves them."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple, Self

import numpy as np

import matroidal as mt
from matroidal import fields, toolkit


class Multipliers(NamedTuple):
    """The prices numerators / denominator on some rows, in units of cost. Other rows are free.

    With the denominator 0 they are a Farkas ray: costs do not count, and the rows alone may show
    that there is no plan.
    """

    rows: mt.Positions
    numerators: mt.Units
    denominator: int

    @classmethod
    def none(cls) -> Self:
        """No price on any row."""
        return cls(np.zeros(0, dtype=np.int64), mt.as_units([]), 1)

    @classmethod
    def ray(cls, rows: mt.PositionsLike) -> Self:
        """The plain sum of some rows."""
        return cls(np.asarray(rows, dtype=np.int64), mt.as_units([1] * len(rows)), 0)

    @classmethod
    def read(cls, saved: object, count: int, scale: mt.Scale) -> Self:
        """The multipliers of a saved leaf, checked, for a problem with `count` rows."""
        keys = "rows", "numerators", "denominator"
        if not isinstance(saved, Mapping) or any(key not in saved for key in keys):
            raise mt.InputError("expected 'rows', 'numerators' and 'denominator'")
        rows = fields.listed(saved["rows"], "rows")
        numerators = fields.listed(saved["numerators"], "numerators")
        for number in *rows, *numerators, saved["denominator"]:
            if type(number) is not int or number < 0:
                raise mt.InputError(f"{fields.quoted(number)} is not an integer of at least 0")
        if max(rows, default=-1) >= count:
            raise mt.InputError(f"there is no row {max(rows):,}: the limits have {count:,}")
        if not len(set(rows)) == len(rows) == len(numerators):
            raise mt.InputError("each row must come once, with one numerator")
        common = math.gcd(scale.denominator, saved["denominator"])
        in_units = toolkit.multiply(mt.as_units(numerators), scale.denominator // common)
        return cls(np.array(rows, dtype=np.int64), in_units, saved["denominator"] // common)

    def saved(self, scale: mt.Scale) -> dict[str, Any]:
        """The leaf of a proof. Its prices are in the user's money, whatever the unit of costs."""
        numerators = self.numerators.tolist()
        denominator = self.denominator * scale.denominator
        common = math.gcd(denominator, *numerators) or 1
        return {
            "rows": self.rows.tolist(),
            "numerators": [numerator // common for numerator in numerators],
            "denominator": denominator // common,
        }

    def dense(self, count: int) -> mt.Units:
        """A numerator for each of `count` rows."""
        numerators = np.zeros(count, dtype=self.numerators.dtype)
        numerators[self.rows] = self.numerators
        return numerators

"""What `worst-case` and `robust` share: the matroids, the uncertainty and the overlap."""

import math
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

import attrs

import matroidal as mt
from matroidal import fields
from matroidal_recoverable import Overlap
from matroidal_robust._sets.base import UncertaintySet


@mt.record
class TwoStageSolution(mt.Solution):
    """The worst scenario found, and `second`, the best recourse under it."""

    scenario: list[mt.Number] | None = fields.result_numbers()
    second: list[Any] | None = fields.result_elements()


Answer = TypeVar("Answer", bound=TwoStageSolution)


def _read_matroids(value: object, problem: "TwoStage[Any]") -> Any:
    if (problem.matroid is None) == (value is None):
        raise mt.InputError("give either 'matroid' or 'matroids'")
    if value is None:
        return None
    with fields.located("matroids"):
        first, second = fields.as_pair(value, lambda each, _: fields.as_structure(each, mt.Matroid))
        return first, fields.require_same_ground(first, second)


def _read_uncertainty(value: object, problem: "TwoStage[Any]") -> UncertaintySet:
    uncertainty = fields.as_structure(value, UncertaintySet).on(problem.pair[0])
    fields.as_costs(uncertainty.reference(problem.size), problem.pair[0])
    return uncertainty


@mt.record
class TwoStage(mt.Problem[Answer]):
    """A base X exists, the adversary picks the costs, and the recourse is a base Y near X.

    Give `matroid` and `k`; or `matroids`, for X and for Y, and one bound on |X ∩ Y|.
    """

    matroid: fields.Field[mt.Matroid | None, fields.StructureLike | None] = fields.structure(
        mt.Matroid, default=None
    )
    matroids: tuple[mt.Matroid, mt.Matroid] | None = attrs.field(
        default=None,
        converter=attrs.Converter(_read_matroids, takes_self=True),  # type: ignore[call-overload]
    )
    uncertainty: fields.Field[UncertaintySet, fields.StructureLike] = fields.field(
        _read_uncertainty
    )
    k: int | None = fields.count(default=None)
    at_least: int | None = fields.count(default=None)
    at_most: int | None = fields.count(default=None)
    exactly: int | None = fields.count(default=None)

    def __attrs_post_init__(self) -> None:
        bounds = self.at_least, self.at_most, self.exactly
        if self.matroid is None and self.k is None:
            Overlap.of(*bounds)
        elif self.matroid is None or bounds != (None, None, None):
            raise mt.InputError("give 'matroid' with 'k', or 'matroids' with an overlap")

    @property
    def pair(self) -> tuple[mt.Matroid, mt.Matroid]:
        """The matroid of X and that of Y."""
        if self.matroid is not None:
            return self.matroid, self.matroid
        assert self.matroids is not None
        return self.matroids

    @property
    def indexing(self) -> mt.Indexing:
        """The labels and positions of the elements."""
        return self.pair[0].indexing

    @property
    def size(self) -> int:
        """The number of elements."""
        return len(self.indexing)

    @cached_property
    def overlap(self) -> Overlap:
        """The bounds on |X ∩ Y|."""
        if self.matroid is None:
            return Overlap.of(self.at_least, self.at_most, self.exactly)
        return Overlap(least=0 if self.k is None else max(0, self.matroid.full_rank - self.k))

    @property
    def swaps(self) -> int:
        """The most elements of Y that may lie outside X."""
        return self.pair[1].full_rank - (self.overlap.least or 0)

    @cached_property
    def nominal(self) -> mt.Costs:
        """The later costs that a planner who ignores the uncertainty would assume."""
        return self.uncertainty.reference(self.size)

    @cached_property
    def scale(self) -> mt.Scale:
        """The unit of the results."""
        given = self.uncertainty
        return mt.Scale.common(given.scale, self.nominal.scale) if given.convex else given.scale

    @property
    def step(self) -> Fraction | None:
        """A number of which every plan's worst case is a multiple; None for a convex set."""
        return None if self.uncertainty.convex else Fraction(1, self.scale.denominator)

    def rounded_down(self, upper_bound: mt.Exact) -> mt.Exact:
        """An upper bound on a worst case, tightened to a multiple of `step`."""
        step = self.step
        return upper_bound if step is None else math.floor(upper_bound / step) * step

    def shown(self, value: mt.Exact) -> mt.Number:
        """An exact value as an objective or a bound."""
        return self.scale.objective(value * self.scale.denominator)

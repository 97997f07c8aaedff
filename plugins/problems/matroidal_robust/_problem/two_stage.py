"""What `worst-case` and `robust` share: the matroids, the uncertainty and the overlap."""

from collections.abc import Hashable
from functools import cached_property
from typing import Any, TypeVar

import attrs

import matroidal as mt
from matroidal import fields
from matroidal_recoverable import Overlap
from matroidal_robust._sets.base import UncertaintySet

FLAGS = (
    mt.Flag(
        "uncertainty",
        "The kind of set. With no budget it follows from the columns.",
        ("interval", "cardinality", "volume", "fractional", "scenarios"),
    ),
    mt.Flag("nominal", "The column of nominal costs later."),
    mt.Flag("deviation", "The column of the most by which each cost can rise."),
    mt.Flag("upper", "The column of the highest costs, in place of --deviation."),
    mt.Flag("budget", "How many costs can rise; for volume, how much in all.", "number"),
    mt.Flag("scenario", "The column of costs of one scenario.", repeats=True),
    mt.Flag("k", "How many links may be swapped once costs are known.", "integer", required=True),
)


@mt.record
class TwoStageSolution(mt.Solution):
    """The worst scenario found, and `second`, a best reply to it."""

    scenario: list[mt.Number] | None = fields.result_numbers()
    second: list[Hashable] | None = fields.result_elements()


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
    """A base X stands, the adversary picks the costs, and a base Y near X replies.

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
        elif self.k is None:
            raise mt.InputError(f"{self.name} needs the field 'k'")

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
        if self.k is None:
            return Overlap.of(self.at_least, self.at_most, self.exactly)
        return Overlap(least=max(0, self.pair[0].full_rank - self.k))

    @cached_property
    def nominal(self) -> mt.Costs:
        """The later costs that a planner who ignores the uncertainty would assume."""
        return self.uncertainty.reference(self.size)

    @cached_property
    def scale(self) -> mt.Scale:
        """The unit of the results."""
        given = self.uncertainty
        return mt.Scale.common(given.scale, self.nominal.scale) if given.convex else given.scale

    def shown(self, value: mt.Exact) -> mt.Number:
        """An exact value as an objective or a bound."""
        return self.scale.objective(value * self.scale.denominator)


def fields_of_flags(table: mt.Table, flags: dict[str, Any]) -> dict[str, Any]:
    """A problem's fields from its flags, with those of `FLAGS` made into an uncertainty set."""
    rest = dict(flags)
    kind, columns = rest.pop("uncertainty", None), rest.pop("scenario", None)
    names = "nominal", "deviation", "upper", "budget"
    given = {name: value for name in names if (value := rest.pop(name, None)) is not None}
    if kind is None and "budget" in given:
        raise mt.InputError("--budget needs --uncertainty cardinality, volume or fractional")
    kind = kind or ("scenarios" if columns else "interval")
    if kind == "scenarios":
        if given or not columns:
            raise mt.InputError("scenarios take --scenario for each, and no intervals or budget")
        given = {"costs": columns}
    elif columns:
        raise mt.InputError(f"--scenario does not go with --uncertainty {kind}")
    elif "nominal" not in given or ("deviation" in given) == ("upper" in given):
        raise mt.InputError("give --nominal and one of --deviation and --upper; or --scenario")
    elif ("budget" in given) == (kind == "interval"):
        need = "takes no" if kind == "interval" else "needs"
        raise mt.InputError(f"--uncertainty {kind} {need} --budget")
    matroid = mt.matroid("graphic", edges=table)
    return {"matroid": matroid, "uncertainty": {"type": kind, **given}, **rest}

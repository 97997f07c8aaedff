"""How a problem or a solution declares its fields. `matroidal.fields` makes these public."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar, dataclass_transform

import attrs
from numpy.typing import ArrayLike

from matroidal._base.costs import Costs, listed
from matroidal._base.errors import InputError, located
from matroidal._base.indexing import as_label
from matroidal._base.numbers import Number, as_count, exact
from matroidal._structures.building import as_structure
from matroidal._structures.matroid import Matroid, as_base
from matroidal._structures.operations.reordering import require_same_ground
from matroidal._structures.structure import SetSystem, Structure
from matroidal._structures.vectors import as_costs

Class = TypeVar("Class", bound=type)

CostsLike: TypeAlias = Costs | str | Sequence[Any] | Mapping[Any, Any] | ArrayLike
"""What a user may give for a cost vector: numbers, a mapping from elements, or a column's name."""

StructureLike: TypeAlias = Structure | Mapping[str, Any]
"""What a user may give for a structure: itself, or its document."""


def field(read: Callable[[Any, Any], Any], default: object = attrs.NOTHING) -> Any:
    """A field whose value is `read(given, problem)`, where the earlier fields are already set.

    With a default of None the field is optional, and None is kept. `read` must accept its own
    result, and that result's saved form.
    """

    def convert(value: Any, problem: Any, attribute: Any) -> Any:
        if value is None and default is None:
            return None
        with located(attribute.name):
            return read(value, problem)

    converter = attrs.Converter(convert, takes_self=True, takes_field=True)
    return attrs.field(default=default, converter=converter)


def structure(kind: type[Structure], default: object = attrs.NOTHING) -> Any:
    """A structure of some kind, given as an object or a document."""
    return field(lambda value, _: as_structure(value, kind), default)


def structures(
    kind: type[SetSystem], default: object = attrs.NOTHING, *, shared: bool = True
) -> Any:
    """Two structures of some kind; if `shared`, on one ground set in one order."""

    def read(value: object, _: object) -> tuple[SetSystem, ...]:
        first, second = as_pair(value, lambda each, _: as_structure(each, kind))
        return first, require_same_ground(first, second) if shared else second

    return field(read, default)


def costs(over: str = "matroid", default: object = attrs.NOTHING) -> Any:
    """A cost vector on the ground set of the field `over`."""
    return field(lambda value, problem: as_costs(value, getattr(problem, over)), default)


def base(over: str = "matroid", default: object = attrs.NOTHING) -> Any:
    """The labels of a base of the matroid in the field `over`."""

    def read(value: object, problem: object) -> list[Hashable]:
        matroid: Matroid = getattr(problem, over)
        return matroid.indexing.subset(as_base(value, matroid))

    return field(read, default)


def count(default: object = attrs.NOTHING) -> Any:
    """A whole number, at least 0."""
    return field(lambda value, _: as_count(value), default)


def result_elements(depth: int = 1) -> Any:
    """A solution's list of labels, or with `depth` 2 its list of such lists."""
    return _result(as_label, depth)


def result_numbers(depth: int = 1) -> Any:
    """A solution's number (`depth` 0), list of numbers, or list of such lists (2)."""
    return _result(restore_number, depth)


def _result(restore_one: Callable[[Any], Any], depth: int) -> Any:
    def restore(value: Any, depth: int = depth) -> Any:
        if value is None:
            return None
        if not depth:
            return restore_one(value)
        items = listed(value, "values")
        is_whole = depth == 1 and set(map(type, items)) <= {int}
        return items if is_whole else [restore(item, depth - 1) for item in items]

    return attrs.field(default=None, metadata={"restore": restore})


def as_pair(value: object, read: Callable[[Any, int], Any]) -> tuple[Any, Any]:
    """Two things, each made by `read(given, 0 or 1)`."""
    items = listed(value, "two")
    if len(items) != 2:
        raise InputError(f"expected two, not {len(items)}")
    with located("the first"):
        first = read(items[0], 0)
    with located("the second"):
        return first, read(items[1], 1)


def restore_number(value: object) -> Number:
    """A number of a saved solution as the solver gave it."""
    number = exact(value)
    return value if isinstance(value, float) else number


@dataclass_transform(
    kw_only_default=True,
    field_specifiers=(attrs.field, field, structure, structures, costs, base, count),
)
def record(cls: Class) -> Class:
    """Make a problem or a solution a frozen attrs class with keyword fields.

    >>> @record
    ... class Swaps:
    ...     k: int = count(default=0)
    >>> Swaps(k=2).k
    2
    """
    return attrs.frozen(cls, kw_only=True, slots=False, eq=False, repr=False)

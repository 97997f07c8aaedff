"""The fields from which problems and solutions are declared, and the checks behind them.

A field reads what a user may give, and keeps one exact form. Its errors name it.
"""

from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar

import attrs
import numpy as np

from matroidal._costs import Costs, listed
from matroidal._errors import InputError, located, quoted, unknown
from matroidal._indexing import Positions, as_label, as_labels
from matroidal._numbers import exact
from matroidal._protocols.matroid import Matroid
from matroidal._protocols.structure import SetSystem, Structure
from matroidal._solutions import restore_number

__all__ = [
    "as_base",
    "as_costs",
    "as_count",
    "as_labels",
    "as_pair",
    "as_structure",
    "base",
    "costs",
    "count",
    "field",
    "listed",
    "located",
    "quoted",
    "require_same_ground",
    "result_elements",
    "result_numbers",
    "structure",
    "structures",
    "unknown",
]

Kind = TypeVar("Kind", bound=Structure)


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


def as_count(value: object, at_most: int | None = None) -> int:
    """A whole number, at least 0."""
    number = exact(value)
    if not isinstance(number, int):
        raise InputError(f"{quoted(value)} is not a whole number")
    if number < 0:
        raise InputError(f"{quoted(number)} is negative")
    if at_most is not None and number > at_most:
        raise InputError(f"{quoted(number)} is past the limit of {at_most:,}")
    return number


def as_pair(value: object, read: Callable[[Any, int], Any]) -> tuple[Any, Any]:
    """Two things, each made by `read(given, 0 or 1)`."""
    items = listed(value, "two")
    if len(items) != 2:
        raise InputError(f"expected two, not {len(items)}")
    with located("the first"):
        first = read(items[0], 0)
    with located("the second"):
        return first, read(items[1], 1)


def as_structure(value: object, kind: type[Kind]) -> Kind:
    """A structure of some kind, from itself or from its document."""
    from matroidal._documents import build_structure

    if isinstance(value, Mapping):
        value = build_structure(value, kind.kind)
    if not isinstance(value, kind):
        raise InputError(f"expected a {kind.kind} or a mapping with its type, not {quoted(value)}")
    return value


def as_costs(value: object, over: SetSystem) -> Costs:
    """A cost vector from a sequence, a mapping from element to cost, or the name of a column."""
    labels = over.indexing.labels
    if isinstance(value, str):
        network = over.as_network()
        if network is not None and not labels:
            return Costs([])
        if network is None or network.table is None:
            raise InputError(f"{quoted(value)} names a column, but the elements have no columns")
        return network.table.numbers(value)
    if isinstance(value, Mapping):
        value = _in_ground_order(value, over)

    def place(position: int) -> str:
        return f"element {quoted(labels[position])}" if position < len(labels) else "past the end"

    vector = Costs.of(value, place)
    if len(vector) != len(labels):
        raise InputError(f"there are {len(vector):,} costs for {len(labels):,} elements")
    return vector


def _in_ground_order(by_element: Mapping[Hashable, Any], over: SetSystem) -> list[Any]:
    indexing, ordered = over.indexing, dict[int, Any]()
    by_text: dict[Hashable, Hashable] = {}
    for key, value in by_element.items():
        if isinstance(key, str) and key not in indexing:  # JSON and TOML keys are always text.
            by_text = by_text or {str(label): label for label in indexing.labels}
            key = by_text.get(key, key)
        if (position := indexing.position(key)) in ordered:
            raise InputError(f"the element {quoted(key)} has two costs")
        ordered[position] = value
    for position, label in enumerate(indexing.labels):
        if position not in ordered:
            raise InputError(f"the element {quoted(label)} has no cost")
    return [ordered[position] for position in range(len(indexing))]


def as_base(value: object, matroid: Matroid) -> Positions:
    """The positions of a base. If it is none, the error names an element at fault."""
    positions = matroid.indexing.positions(value)
    if matroid.contains_at(positions):
        return positions
    grown = matroid.greedy_at(np.concatenate([positions, matroid.indexing.complement(positions)]))
    if len(spare := np.setdiff1d(positions, grown)):
        raise InputError(f"not a base: element {matroid.element_name(spare[0])} closes a circuit")
    if len(lacking := np.setdiff1d(grown, positions)):
        raise InputError(f"not a base: it does not span element {matroid.element_name(lacking[0])}")
    raise InputError(f"not a base: it has {len(positions)} elements, not {matroid.full_rank}")


def require_same_ground(first: SetSystem, second: SetSystem) -> SetSystem:
    """The second structure in the order of the first, which must have the same elements."""
    from matroidal._operations import reordered

    one, other = first.indexing, second.indexing
    if len(one) == len(other) and (
        (one.is_positional and other.is_positional) or list(one.labels) == list(other.labels)
    ):
        return second
    for here, there, which in (one, other, "first"), (other, one, "second"):
        for label in here.labels:
            if label not in there:
                raise InputError(
                    f"the ground sets differ: only the {which} has the element {quoted(label)}"
                )
    return reordered(second, one)

"""The kinds of limit, each read from its document."""

import math
from abc import abstractmethod
from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, ClassVar, TypeAlias

import numpy as np

import matroidal as mt
from matroidal import fields
from matroidal_budgeted._limits.sparse import SparseRows

LimitsLike: TypeAlias = Sequence[Mapping[str, Any]]
"""What a user may give for `limits`."""


class Limit(Mapping[str, Any]):
    """One entry of `limits`. As a mapping it is its own document, with columns written out.

    Attributes:
        period: The one period in which it holds, from 0. None if it holds in all.
        rows: Its inequalities. Their order and their unit depend on the data alone, so that the
            multipliers of a proof mean the same once the problem has been saved and loaded.

    Examples:
        >>> two_of_three = mt.matroid("uniform", size=3, rank=2)
        >>> (budget,) = read_limits([{"weight": [0.5, 1, 2], "at_most": 2.7}], two_of_three)
        >>> budget["at_most"], budget.rows.weight.tolist(), budget.rows.at_most.tolist()
        (2.7, [1, 2, 4], [5])
    """

    required: ClassVar[tuple[str, ...]]
    """The keys of its document. The first tells the kind."""

    rows: SparseRows

    def __init__(self, given: Mapping[str, Any], over: mt.SetSystem, periods: int | None) -> None:
        self._document: dict[str, Any] = {}
        self._read(given, over)
        if given.get("name") is not None:
            self._document["name"] = str(given["name"])
        self.period = _read_period(given.get("period"), periods)
        if self.period is not None:
            self._document["period"] = self.period

    def __getitem__(self, key: str) -> Any:
        return self._document[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._document)

    def __len__(self) -> int:
        return len(self._document)

    def __repr__(self) -> str:
        return f"<{self.title}>"

    @property
    @abstractmethod
    def title(self) -> str:
        """What a message calls the limit, such as "the budget of 500 on build"."""

    @abstractmethod
    def amount(self, row: int, usage: int) -> str:
        """What a message calls the usage of one row, such as "4 links at Mill"."""

    @abstractmethod
    def _read(self, given: Mapping[str, Any], over: mt.SetSystem) -> None:
        """Set `rows`, and fill the document."""

    def _read_at_most(self, given: Mapping[str, Any]) -> mt.Exact:
        with fields.located("at_most"):
            at_most = mt.exact(given["at_most"])
        self._document["at_most"] = mt.Costs.of([given["at_most"]]).numbers()[0]
        return at_most

    def _name_after(self, column: object) -> None:
        if isinstance(column, str):
            self._document["name"] = column


class Budget(Limit):
    """`{"weight": vector, "at_most": number}`: the weights of the chosen elements add up."""

    required = ("weight", "at_most")

    def _read(self, given: Mapping[str, Any], over: mt.SetSystem) -> None:
        with fields.located("weight"):
            weight = fields.as_costs(given["weight"], over)
        self._document["weight"] = weight
        at_most = self._read_at_most(given)
        self._name_after(given["weight"])
        # Every total is a multiple of the weights' divisor, so the budget is rounded down to one.
        self._divisor = int(np.gcd.reduce(np.abs(weight.units), initial=0)) or 1
        element = np.flatnonzero(weight.units)
        self.rows = SparseRows(
            len(weight),
            np.zeros_like(element),
            element,
            weight.units[element] // self._divisor,
            [math.floor(Fraction(at_most * weight.scale.denominator, self._divisor))],
        )

    @property
    def title(self) -> str:
        subject = f" on {self['name']}" if "name" in self else ""
        return f"the budget of {mt.pretty(self['at_most'])}{subject}"

    def amount(self, row: int, usage: int) -> str:
        return mt.pretty(self["weight"].scale.number(usage * self._divisor))


class DegreeLimit(Limit):
    """`{"degree": d}`: at most d chosen links at each vertex, each root counted by itself."""

    required = ("degree",)

    def _read(self, given: Mapping[str, Any], over: mt.SetSystem) -> None:
        with fields.located("degree"):
            degree = fields.as_count(given["degree"])
            network = over.as_network()
            if network is None:
                raise mt.InputError("the elements are not the links of a network")
        self._document["degree"] = degree
        self._network = network
        ends = network.ends.ravel()
        # The rows follow the order in which the links first name the vertices.
        vertices, first_seen = np.unique(ends, return_index=True)
        self._vertices = vertices[np.argsort(first_seen)]
        row_of = np.zeros(len(network.vertices), dtype=np.int64)
        row_of[self._vertices] = np.arange(len(vertices))
        counts = np.ones(len(ends), dtype=bool)
        counts[1::2] = ends[::2] != ends[1::2]  # A loop is one link at its vertex.
        element = np.flatnonzero(counts) // 2
        self.rows = _counting(over, row_of[ends[counts]], element, len(vertices), degree)

    @property
    def title(self) -> str:
        return f"the degree limit of {self['degree']:,}"

    def amount(self, row: int, usage: int) -> str:
        return f"{_counted(usage, 'link')} at {self._network.vertex_name(self._vertices[row])}"


class Quota(Limit):
    """`{"groups": column, "at_most": n}`: n elements for each value. A blank is in no group."""

    required = ("groups", "at_most")

    def _read(self, given: Mapping[str, Any], over: mt.SetSystem) -> None:
        with fields.located("groups"):
            groups = _read_groups(given["groups"], over)
        self._document["groups"] = groups
        at_most = math.floor(self._read_at_most(given))
        self._name_after(given["groups"])
        self._noun = "element" if over.as_network() is None else "link"
        self._groups = [group for group in dict.fromkeys(groups) if group != ""]
        row_of = {group: row for row, group in enumerate(self._groups)}
        row = np.array([row_of.get(group, -1) for group in groups], dtype=np.int64)
        element = np.flatnonzero(row >= 0)
        self.rows = _counting(over, row[element], element, len(row_of), at_most)

    @property
    def title(self) -> str:
        return f"the quota of {mt.pretty(self['at_most'])} for each {self.get('name', 'group')}"

    def amount(self, row: int, usage: int) -> str:
        group = f"{self.get('name', 'group')} {fields.quoted(self._groups[row])}"
        return f"{_counted(usage, self._noun)} of {group}"


class SubsetLimit(Limit):
    """`{"subsets": lists of elements, "at_most": n}`: n elements of each. They may overlap."""

    required = ("subsets", "at_most")

    def _read(self, given: Mapping[str, Any], over: mt.SetSystem) -> None:
        subsets = []
        with fields.located("subsets"):
            for number, subset in enumerate(fields.listed(given["subsets"], "lists of elements")):
                with fields.located(f"subset {number}"):
                    subsets.append(over.indexing.positions(subset))
        self._document["subsets"] = list(map(over.indexing.subset, subsets))
        at_most = math.floor(self._read_at_most(given))
        row = np.arange(len(subsets)).repeat([len(subset) for subset in subsets])
        element = np.concatenate([row[:0], *subsets])
        self.rows = _counting(over, row, element, len(subsets), at_most)

    @property
    def title(self) -> str:
        return f"the limit of {mt.pretty(self['at_most'])} for each {self.get('name', 'subset')}"

    def amount(self, row: int, usage: int) -> str:
        return f"{_counted(usage, 'element')} of {self.get('name', 'subset')} {row:,}"


_KINDS: dict[str, type[Limit]] = {
    "weight": Budget,
    "degree": DegreeLimit,
    "groups": Quota,
    "subsets": SubsetLimit,
}


def read_limits(value: object, over: mt.SetSystem, periods: int | None = None) -> tuple[Limit, ...]:
    """Read the field `limits`. The result can be read again, and saves as a list of documents.

    Args:
        value: A list of `{"weight": vector, "at_most": number}`, `{"degree": d}`,
            `{"groups": column, "at_most": n}` and `{"subsets": lists, "at_most": n}`. Each may
            have a `"name"` for messages.
        over: The matroid or family whose elements are limited.
        periods: How many periods there are, if a limit may name its `"period"`.

    Returns:
        The limits, in the order given.

    Raises:
        InputError: A limit is malformed. The message gives its number, from 0.

    Examples:
        >>> path = mt.matroid("graphic", edges=[["a", "b"], ["b", "c"]])
        >>> read_limits([{"degree": 2, "period": 1}], path, periods=3)
        (<the degree limit of 2>,)
    """
    limits = []
    for number, given in enumerate(fields.listed(value, "limits")):
        with fields.located(f"limit {number}"):
            limits.append(_kind_of(given)(given, over, periods))
    return tuple(limits)


def _kind_of(given: object) -> type[Limit]:
    forms = "'weight' and 'at_most', or 'degree', or 'groups' or 'subsets' and 'at_most'"
    if not isinstance(given, Mapping):
        raise mt.InputError(f"expected a mapping with {forms}, not {fields.quoted(given)}")
    known = [*_KINDS, "at_most", "name", "period"]
    for key in given:
        if key not in known:
            raise fields.unknown("field", key, known)
    for kind in _KINDS.values():
        if given.keys() - {"name", "period"} == set(kind.required):
            return kind
    raise mt.InputError(f"a limit has {forms}; this one has {fields.quoted(list(given))}")


def _read_period(period: object, periods: int | None) -> int | None:
    if period is None:
        return None
    with fields.located("period"):
        if periods is None:
            raise mt.InputError("this problem has no periods; multistage does")
        number = fields.as_count(period)
        if number >= periods:
            raise mt.InputError(f"there is no period {number:,}: they are 0 to {periods - 1}")
    return number


def _read_groups(value: object, over: mt.SetSystem) -> list[Hashable]:
    """Each element's group, with "" for none."""
    size = len(over.indexing)
    if isinstance(value, str):
        network = over.as_network()
        if network is not None and not size:
            return []
        if network is None or network.table is None:
            complaint = "names a column, but the elements have no columns"
            raise mt.InputError(f"{fields.quoted(value)} {complaint}")
        return list(network.table.texts(value))
    if isinstance(value, Mapping):
        by_text = {str(label): label for label in over.indexing.labels}  # As JSON's keys are.
        named = [key if key in over.indexing else by_text.get(key, key) for key in value]
        by_position = dict(
            zip(over.indexing.positions(named).tolist(), value.values(), strict=True)
        )
        value = [by_position.get(position) for position in range(size)]
    groups = fields.listed(value, "groups")
    if len(groups) != size:
        raise mt.InputError(f"there are {len(groups):,} values for {size:,} elements")
    return list(map(_as_group, groups))


def _as_group(value: object) -> Hashable:
    plain = value.item() if isinstance(value, np.generic) else value
    if isinstance(plain, list | tuple):
        return tuple(map(_as_group, plain))
    if plain is None or (isinstance(plain, float) and math.isnan(plain)):
        return ""
    if not isinstance(plain, str | int | float):
        raise mt.InputError(f"{fields.quoted(value)} is neither text nor a number")
    return plain


def _counting(
    over: mt.SetSystem, row: mt.Positions, element: mt.Positions, count: int, at_most: int
) -> SparseRows:
    """Rows that each count some of the elements."""
    return SparseRows(len(over.indexing), row, element, np.ones_like(row), [at_most] * count)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"

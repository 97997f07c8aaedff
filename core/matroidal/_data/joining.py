"""Adding the columns of a second file, and merging the two directions of links."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Any

import attrs
import numpy as np

from matroidal._base.costs import Costs
from matroidal._base.errors import InputError, quoted
from matroidal._base.numbers import Exact, Scale, exact, is_decimal
from matroidal._data.cells import Borrowed, Gap, as_text, values
from matroidal._data.headers import matches, unused_names, usual_ends
from matroidal._data.linking import end_columns, numbered_ends, row_labels
from matroidal._data.tables import Table

_RULES: dict[str, Callable[[Exact, Exact], Exact]] = {
    "min": min,
    "max": max,
    "mean": lambda one, other: Fraction(one + other, 2),
    "sum": lambda one, other: one + other,
}


def joined(table: Table, other: Table) -> Table:
    """A table with the columns of another, whose rows are matched one to one by id or by ends."""
    keys = _shared_id(table, other)
    if keys is None and not (other.ends or usual_ends(other.header)):
        raise InputError(
            f"{other.source}: its rows cannot be matched with those of {table.source}; "
            "name a column that both have with --id, or the end columns of both with --ends"
        )
    if keys is None:
        own_keys: Sequence[str] = end_columns(other)
        partners = _matched_by_ends(table, other)
    else:
        own_keys = keys[1:]
        partners = _matched(row_labels(other, keys[1]), row_labels(table, keys[0]))
    if len(spare := np.setdiff1d(np.arange(len(other)), partners)):
        key = " – ".join(quoted(other.texts(name)[spare[0]]) for name in own_keys)
        raise InputError(f"{other.place(spare[0])}: {table.source} has no row left for {key}")

    gap = Gap(f"{other.source} has no row for this one")
    rows, skipped = np.array(partners, dtype=np.int64), set(map(other.position, own_keys))
    added = [column for column in range(len(other.header)) if column not in skipped]
    old_names = [other.header[column] for column in added]
    new_names = unused_names(table.header, old_names)
    cells = (Borrowed(other, column, rows, gap) for column in added)
    result = table.extended(dict(zip(new_names, cells, strict=True)))
    renamed = dict(zip(old_names, new_names, strict=True))
    aliases = {alias: renamed[name] for alias, name in other.aliases.items() if name in renamed}
    notes = [
        f"The column {quoted(old)} of {other.source} is called {quoted(new)} here."
        for old, new in renamed.items()
        if old != new
    ]
    if lacking := partners.count(-1):
        notes.append(f"{other.source} has no row for {lacking:,} of the {len(table):,} rows.")
    result = attrs.evolve(result, aliases={**aliases, **table.aliases})
    return result.noted(*other.notes, *notes)


def merged(table: Table, rule: str) -> Table:
    """A table in which a link and its reverse are one row: the earlier, or a blend by some rule."""
    ends = numbered_ends(table)[1].tolist()
    fixed = {table.position(name) for name in (*end_columns(table), table.id) if name is not None}
    texts = {
        column: list(map(as_text, values(cells)))
        for column, cells in enumerate(table.cells)
        if column not in fixed
    }
    # Among parallel links, rows that agree in every other cell belong together.
    twins = _reverses(ends, range(len(ends)), list(zip(*texts.values(), strict=True)))
    twins |= _reverses(ends, sorted(set(range(len(ends))) - {*twins, *twins.values()}), [])
    kept = np.setdiff1d(np.arange(len(ends)), list(twins.values())).astype(np.int64)

    result, differing, blended = table.restricted(kept), [], []
    cells = list(result.cells)
    for column, text in texts.items():
        differs = any(text[first] != text[second] for first, second in twins.items())
        numbers = _blend(table, column, twins, rule) if differs or rule == "sum" else None
        if numbers is not None:
            cells[column] = [numbers[row] for row in kept.tolist()]
            blended.append(quoted(table.header[column]))
        elif differs:
            differing.append(quoted(table.header[column]))
    note = f"Merged the two directions of {len(twins):,} of the {len(kept):,} links."
    if blended:
        note += f" They have the {rule} of both in {', '.join(blended)}."
    if differing:
        note += f" Some differ in {', '.join(differing)}, where the earlier row counts"
        note += "; see --merge-by." if rule == "first" else "."
    return attrs.evolve(result, cells=cells, merged=True).noted(note)


def _shared_id(table: Table, other: Table) -> tuple[str, str] | None:
    if other.id is not None:
        return table.id or other.id, other.id
    if table.id is not None and matches(other.header, table.id):
        return table.id, table.id
    return None


def _matched_by_ends(table: Table, other: Table) -> list[int]:
    (labels, ends), (other_labels, other_ends) = numbered_ends(table), numbered_ends(other)
    positions = {label: position for position, label in enumerate(labels)}
    size = len(labels) + 1
    offered = np.array([positions.get(label, size - 1) for label in other_labels], int)[other_ends]
    forward, backward = np.array([size, 1]), np.array([1, size])
    return _matched(
        *(keys.tolist() for keys in (offered @ forward, ends @ forward, ends @ backward))
    )


def _matched(offered: Sequence[Hashable], *choices: Sequence[Hashable]) -> list[int]:
    """For each row the offered row of its first choice of key, or its second; −1 for none."""
    if offered == choices[0]:
        return list(range(len(offered)))
    waiting: dict[Hashable, list[int]] = defaultdict(list)
    for row in reversed(range(len(offered))):
        waiting[offered[row]].append(row)
    partners = [-1] * len(choices[0])
    for keys in choices:
        for row, key in enumerate(keys):
            if partners[row] < 0 and waiting.get(key):
                partners[row] = waiting[key].pop()
    return partners


def _reverses(ends: list[list[int]], rows: Iterable[int], rests: list[Any]) -> dict[int, int]:
    """Rows, each with a later one that runs the other way and has the same of any `rests`."""
    listed: dict[Hashable, list[int]] = defaultdict(list)
    twins = {}
    for row in rows:
        (tail, head), rest = ends[row], rests[row] if rests else None
        same, opposite = listed[tail, head, rest], listed.get((head, tail, rest), ())
        if len(same) < len(opposite):
            twins[opposite[len(same)]] = row
        same.append(row)
    return twins


def _blend(table: Table, column: int, twins: dict[int, int], rule: str) -> list[Any] | None:
    """A column with the twins' numbers blended into the earlier row; None if it holds others."""
    if rule not in _RULES:
        return None
    try:
        numbers: list[Any] = table.optional_numbers(table.header[column])
    except InputError:
        return None
    decimal = any(map(is_decimal, numbers)) or rule == "mean"
    for first, second in twins.items():
        if numbers[first] is None or numbers[second] is None:
            numbers[first] = Gap("one of the two directions has no number")
        else:
            value = Fraction(_RULES[rule](exact(numbers[first]), exact(numbers[second])))
            scale = Scale.common(Scale(value.denominator, decimal))
            numbers[first] = Costs([value.numerator], scale).written()[0]
    return numbers

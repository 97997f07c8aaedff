"""Finding columns by what people call them."""

import re
from collections.abc import Iterable, Sequence

from matroidal._data.cells import as_text

_NOUNS = (
    "node",
    "vertex",
    "bus",
    "station",
    "city",
    "site",
    "stop",
    "id",
    "nodeid",
    "end",
    "endpoint",
)
_DIRECTIONS = (
    ("from", "to"),
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("src", "dst"),
    ("src", "dest"),
    ("tail", "head"),
    ("init", "term"),
    ("von", "nach"),
)
_SIDES = ("1", "2"), ("0", "1"), ("a", "b"), ("i", "j"), ("u", "v"), ("start", "end"), ("f", "t")
_USUAL_ENDS = (("u", "v"), *_DIRECTIONS)
# These also name costs and dates, so they count only at the front of a table.
_LEADING_ENDS = ("start", "end"), ("a", "b"), ("i", "j"), ("v1", "v2"), ("n1", "n2")


def folded(name: str) -> str:
    """A name without its letter case, spaces, underscores and hyphens."""
    return re.sub(r"[\s_-]+|^#", "", as_text(name).casefold()) or name


def matches(header: Sequence[str], name: str) -> list[int]:
    """The columns of a name: those that spell it exactly, or else those that fold to it."""
    text, key = as_text(name), folded(name)
    exact = [column for column, each in enumerate(header) if each == text]
    return exact or [column for column, each in enumerate(header) if folded(each) == key]


def first_match(header: Sequence[str], names: Iterable[str]) -> str | None:
    """The header's own spelling of the first of these names that it has."""
    return next((header[found[0]] for name in names if (found := matches(header, name))), None)


def unused_names(header: Sequence[str], names: Iterable[str]) -> list[str]:
    """Names for more columns: `plan`, or `plan_2` if that is taken."""
    taken, counts, unused = set(map(folded, header)), dict[str, int](), []
    for name in names:
        candidate = name
        while folded(candidate) in taken:
            counts[name] = counts.get(name, 1) + 1
            candidate = f"{name}_{counts[name]}"
        taken.add(folded(candidate))
        unused.append(candidate)
    return unused


def usual_ends(header: Sequence[str]) -> list[tuple[str, str]]:
    """The pairs of columns whose names most clearly say that they hold the ends of links."""
    spelt = {folded(name): name for name in reversed(header)}

    def present(pairs: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
        return [(spelt[one], spelt[two]) for one, two in pairs if one in spelt and two in spelt]

    with_nouns = (
        pair
        for one, two in (*_DIRECTIONS, *_SIDES)
        for noun in _NOUNS
        for pair in ((one + noun, two + noun), (noun + one, noun + two))
    )
    return (
        present(_USUAL_ENDS)
        or present(with_nouns)
        or _by_words(header)
        or [pair for pair in present(_LEADING_ENDS) if set(pair) <= set(header[:3])]
    )


def _by_words(header: Sequence[str]) -> list[tuple[str, str]]:
    """Pairs such as "Station from (A)" and "Station to (B)": alike but for the direction."""
    words = {name: re.findall(r"[^\W_]{2,}", name.casefold()) for name in header}
    pairs = []
    for one, two in _DIRECTIONS:
        seconds = {tuple(each): name for name, each in words.items() if two in each}
        for name, each in words.items():
            turned = tuple(two if word == one else word for word in each)
            if one in each and turned in seconds:
                pairs.append((name, seconds[turned]))
    return pairs

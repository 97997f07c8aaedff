"""Limits on the command line."""

from collections.abc import MutableMapping
from typing import Any

import matroidal as mt
from matroidal import fields

LIMIT_FLAGS = (
    mt.Flag(
        "limit",
        "A budget, as COLUMN=NUMBER: the chosen links add up to at most that.",
        "text",
        repeats=True,
    ),
    mt.Flag("max_degree", "The most chosen links at any vertex.", "integer"),
    mt.Flag(
        "quota",
        "As COLUMN=NUMBER: at most so many chosen links for each value of the column.",
        "text",
        repeats=True,
    ),
)
"""The flags `--limit`, `--max-degree` and `--quota`."""


def limits_from_flags(flags: MutableMapping[str, Any]) -> list[dict[str, Any]]:
    """Take the values of `LIMIT_FLAGS` out of the keywords of `from_table`.

    Args:
        flags: The keywords. Those of other flags stay.

    Returns:
        The documents of the limits.

    Raises:
        InputError: A value is not of the form COLUMN=NUMBER.

    Examples:
        >>> limits_from_flags({"limit": ("build=500",), "max_degree": 3})
        [{'weight': 'build', 'at_most': '500'}, {'degree': 3}]
    """
    limits = [_split("limit", "weight", text) for text in _texts(flags.pop("limit", ()))]
    if "max_degree" in flags:
        with fields.located(fields.spelled("max_degree")):
            limits.append({"degree": fields.as_count(flags.pop("max_degree"))})
    return limits + [_split("quota", "groups", text) for text in _texts(flags.pop("quota", ()))]


def _texts(value: Any) -> list[str]:
    return [value] if isinstance(value, str) else list(value)


def _split(flag: str, key: str, text: str) -> dict[str, Any]:
    column, _, number = (part.strip() for part in text.rpartition("="))
    column = column.removesuffix("<").rstrip()  # build<=500 can mean nothing else.
    with fields.located(fields.spelled(flag, text)):
        if not column or not number or column.endswith(">"):
            raise mt.InputError("expected COLUMN=NUMBER, where the number is the most allowed")
        mt.exact(number)
    return {key: column, "at_most": number}

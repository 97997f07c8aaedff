"""Values as JSON holds them, and the version of saved documents."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from matroidal._base.costs import Costs
from matroidal._base.errors import InputError, quoted
from matroidal._base.numbers import ratio_text

FORMAT = 1
_SCALARS = {int, float, str, bool, type(None)}


class HasDocument:
    """What `plain` writes as its own document: every structure."""

    def to_dict(self) -> dict[str, Any]:
        raise NotImplementedError


def check_format(document: Mapping[str, Any]) -> None:
    """Refuse a document of a format that this release does not know."""
    version = document.get("format", 1)
    if type(version) is not int or version < 1:
        raise InputError(f"format: {quoted(version)} is no format version")
    if version > FORMAT:
        raise InputError(
            f"the document has format {quoted(version)}, and this release reads formats up to "
            f"{FORMAT}; upgrade matroidal"
        )


def plain(value: Any) -> Any:
    """A value in lists, dicts and scalars. A label that JSON cannot hold stays as it is."""
    if type(value) in _SCALARS:
        return value
    if isinstance(value, Fraction | Decimal):
        numerator, denominator = value.as_integer_ratio()
        return numerator if denominator == 1 else _text(value)
    if isinstance(value, Costs):
        return plain(value.written())
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, HasDocument):
        return value.to_dict()
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range | set):
        return list(value) if set(map(type, value)) <= _SCALARS else list(map(plain, value))
    return value


def _text(number: Fraction | Decimal) -> str:
    return ratio_text(number) if isinstance(number, Fraction) else str(number)

"""JSON and TOML text to Python values, with exact decimals and within the limits."""

import json
import re
from collections import Counter
from decimal import Decimal
from itertools import chain
from typing import Any

from matroidal._base.errors import InputError, located, quoted
from matroidal._base.limits import MAX_DEPTH, MAX_DIGITS
from matroidal._base.numbers import exact

_TYPED_BY_HAND = (
    (r"\s*```", "remove the code fence"),
    (r"\s*(//|/\*|#)", "JSON has no comments, though TOML has"),
    (r"\s*['‘’“”]", 'JSON takes only straight double quotes (")'),
    (r"\s*(True|False|None)\b", "JSON spells these true, false and null"),
    (r",\s*[]}]", "JSON allows no comma before a closing bracket"),
    (r"\s*\Z", "the text ends too soon; is the file cut off?"),
)


def parse_json(text: str) -> Any:
    """The value of JSON text. A key that occurs twice is an error."""
    try:
        value = json.loads(text, parse_float=_decimal, object_pairs_hook=_mapping)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: {_cause(error)}") from None
    except (RecursionError, ValueError) as error:
        raise _refusal(error) from None
    return _within_depth(value)


def parse_toml(text: str) -> Any:
    """The value of TOML text."""
    import tomllib

    # tomllib takes quadratic time and memory in the parts of one dotted key.
    part = r"""[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+\."""
    if re.search(rf"(?m)(?:^|[\[{{,])(?:{part}){{{MAX_DEPTH}}}", text):
        raise too_deep()
    try:
        value = tomllib.loads(text, parse_float=lambda each: _decimal(each.replace("_", "")))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"not valid TOML: {error}{_toml_line(text, str(error))}") from None
    except (RecursionError, ValueError) as error:
        raise _refusal(error) from None
    return _within_depth(value)


def too_deep() -> InputError:
    """The error for brackets or tags that are nested too deeply."""
    return InputError(f"nested past the limit of {MAX_DEPTH} levels")


def _decimal(text: str) -> float | Decimal:
    """A float where that prints as the same number, and otherwise all the digits."""
    rounded = float(text)
    if (len(text) <= 16 and "e" not in text.lower()) or repr(rounded) == text:
        return rounded
    with located(quoted(text)):
        exact(text)
    return rounded if Decimal(repr(rounded)) == Decimal(text) else Decimal(text)


def _mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"the key {quoted(repeated)} occurs twice")
    return mapping


def _within_depth(value: Any) -> Any:
    level: list[Any] = [[value]]
    for _ in range(MAX_DEPTH + 1):
        inside = chain.from_iterable(
            each.values() if type(each) is dict else each for each in level
        )
        level = [each for each in inside if type(each) in (list, dict)]
        if not level:
            return value
    raise too_deep()


def _refusal(error: Exception) -> InputError:
    if isinstance(error, InputError):
        return error
    if isinstance(error, RecursionError):
        return too_deep()
    return InputError(f"a number is past the limit of {MAX_DIGITS:,} digits")


def _cause(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :]
    for pattern, cause in _TYPED_BY_HAND:
        if re.match(pattern, rest) or (before.endswith(",") and re.match(pattern, f",{rest}")):
            return cause
    return f"not valid JSON: {error.msg.removesuffix(' at')} at {quoted(rest[:20])}"


def _toml_line(text: str, message: str) -> str:
    found = re.search(r"at line (\d+)", message)
    return f": {quoted(text.split(chr(10))[int(found[1]) - 1])}" if found else ""

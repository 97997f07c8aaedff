"""Structures from the documents that describe them."""

import inspect
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from typing import Any, TypeVar

from matroidal._base.errors import InputError, quoted, unknown
from matroidal._base.limits import MAX_NESTING
from matroidal._structures.structure import Structure, installed_structures

Built = TypeVar("Built")
Kind = TypeVar("Kind", bound=Structure)

_depth = ContextVar("depth", default=0)


def as_structure(value: object, kind: type[Kind]) -> Kind:
    """A structure of some kind, from itself or from its document.

    Raises:
        InputError: The document is wrong, or the structure is of another kind.

    Examples:
        >>> import matroidal as mt
        >>> as_structure({"type": "uniform", "size": 3, "rank": 2}, mt.Matroid)
        <uniform matroid on 3 elements, of rank 2>
    """
    if isinstance(value, Mapping):
        value = build_structure(value, kind.kind)
    if not isinstance(value, kind):
        raise InputError(f"expected a {kind.kind} or a mapping with its type, not {quoted(value)}")
    return value


def build_structure(document: Mapping[str, Any], kind: str) -> Structure:
    """The structure of some kind that a document describes."""
    if _depth.get() >= MAX_NESTING:
        raise InputError(f"structures are nested past the limit of {MAX_NESTING}")
    fields = dict(document)
    if "type" not in fields:
        raise InputError(f"the field 'type' is missing: which {kind} is it?")
    cls = installed_structures(kind).find(fields.pop("type"))
    token = _depth.set(_depth.get() + 1)
    try:
        return construct(cls, cls.name, fields).simplified()
    finally:
        _depth.reset(token)


def construct(cls: Callable[..., Built], name: str, fields: Mapping[str, Any]) -> Built:
    """Call a class with the fields of a document, which must fit its signature."""
    parameters = inspect.signature(cls).parameters
    named = {key: each for key, each in parameters.items() if each.kind is not each.VAR_KEYWORD}
    for field in fields:
        if not isinstance(field, str) or (field not in named and len(named) == len(parameters)):
            raise unknown(f"{name} field", field, named)
    for field, parameter in named.items():
        if parameter.default is parameter.empty and field not in fields:
            raise InputError(f"{name} needs the field {field!r}")
    return cls(**fields)

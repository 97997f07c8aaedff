"""Problems, structures and solutions from dicts and files, and back."""

import inspect
import os
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from typing import Any, TypeVar

from matroidal._errors import InputError, located, quoted, unknown
from matroidal._files import document_folder, read_document, write_document
from matroidal._limits import MAX_NESTING
from matroidal._plain import check_format
from matroidal._problems import Problem
from matroidal._protocols.family import FeasibleFamily
from matroidal._protocols.matroid import Matroid
from matroidal._protocols.polymatroid import Polymatroid
from matroidal._protocols.structure import Structure
from matroidal._registry import registry
from matroidal._solutions import Solution
from matroidal.fields import as_structure

Built = TypeVar("Built")
Source = Mapping[str, Any] | str | os.PathLike[str]

_depth = ContextVar("depth", default=0)


def problem(name: str, /, **fields: Any) -> Problem[Any]:
    """The problem of a registry name, such as `"recoverable"`."""
    return _build(registry().problems.find(name), name, fields)


def matroid(name: str, /, **fields: Any) -> Matroid:
    """The matroid of a registry name, such as `"graphic"`."""
    return as_structure({**fields, "type": name}, Matroid)


def polymatroid(name: str, /, **fields: Any) -> Polymatroid:
    """The polymatroid of a registry name, such as `"coverage"`."""
    return as_structure({**fields, "type": name}, Polymatroid)


def family(name: str, /, **fields: Any) -> FeasibleFamily:
    """The feasible family of a registry name, such as `"paths"`."""
    return as_structure({**fields, "type": name}, FeasibleFamily)


def uncertainty(name: str, /, **fields: Any) -> Structure:
    """The uncertainty set of a registry name, such as `"cardinality"`."""
    return build_structure({**fields, "type": name}, "uncertainty")


def load(source: Source) -> Problem[Any]:
    """The problem in a dict, or in a .json or .toml file. Data files lie relative to that file."""
    if isinstance(source, Mapping):
        check_format(source)
        fields = {key: value for key, value in source.items() if key != "format"}
        cls = _named_problem(fields)
        del fields["problem"]
        return _build(cls, cls.name, fields)
    document = read_document(source)
    with located(os.fspath(source)), document_folder(source):
        return load(document)


def load_solution(source: Source, problem: Problem[Any] | None = None) -> Solution:
    """The solution in a dict or a .json file. Give its problem in order to draw or tabulate it."""
    if isinstance(source, Mapping):
        solution_type = (problem or _named_problem(source)).solution_type
        return solution_type.from_dict(source).replace(problem=problem)
    document = read_document(source)
    with located(os.fspath(source)):
        return load_solution(document, problem)


def save(what: Problem[Any] | Solution, path: str | os.PathLike[str]) -> None:
    """Write a problem or a solution as JSON. An interrupted write leaves the old file whole."""
    write_document(what.to_dict(), path)


def build_structure(document: Mapping[str, Any], kind: str) -> Structure:
    """The structure of some kind that a document describes."""
    if _depth.get() >= MAX_NESTING:
        raise InputError(f"structures are nested past the limit of {MAX_NESTING}")
    fields = dict(document)
    if "type" not in fields:
        raise InputError(f"the field 'type' is missing: which {kind} is it?")
    cls = registry().structures(kind).find(fields.pop("type"))
    token = _depth.set(_depth.get() + 1)
    try:
        return _build(cls, cls.name, fields).simplified()
    finally:
        _depth.reset(token)


def _named_problem(document: Mapping[str, Any]) -> type[Problem[Any]]:
    if "problem" not in document:
        raise InputError(f"the field 'problem' is missing; there are {quoted(list(document))}")
    return registry().problems.find(document["problem"])


def _build(cls: Callable[..., Built], name: str, fields: Mapping[str, Any]) -> Built:
    parameters = inspect.signature(cls).parameters
    named = {key: each for key, each in parameters.items() if each.kind is not each.VAR_KEYWORD}
    for field in fields:
        if not isinstance(field, str) or (field not in named and len(named) == len(parameters)):
            raise unknown(f"{name} field", field, named)
    for field, parameter in named.items():
        if parameter.default is parameter.empty and field not in fields:
            raise InputError(f"{name} needs the field {field!r}")
    return cls(**fields)

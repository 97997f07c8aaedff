"""Problems, structures and solutions from dicts and files, and back."""

import os
from collections.abc import Mapping
from typing import Any

from matroidal._base.errors import InputError, located, quoted
from matroidal._io.files import document_folder, read_document, write_document
from matroidal._model.problems import Problem, installed_problems
from matroidal._model.solutions import Solution
from matroidal._structures.building import as_structure, build_structure, construct
from matroidal._structures.family import FeasibleFamily
from matroidal._structures.matroid import Matroid
from matroidal._structures.plain import check_format
from matroidal._structures.polymatroid import Polymatroid
from matroidal._structures.structure import Structure

Source = Mapping[str, Any] | str | os.PathLike[str]


def problem(name: str, /, **fields: Any) -> Problem[Any]:
    """The problem of a registry name, such as `"recoverable"`."""
    return construct(installed_problems().find(name), name, fields)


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
        return construct(cls, cls.name, fields)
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


def _named_problem(document: Mapping[str, Any]) -> type[Problem[Any]]:
    if "problem" not in document:
        raise InputError(f"the field 'problem' is missing; there are {quoted(list(document))}")
    return installed_problems().find(document["problem"])

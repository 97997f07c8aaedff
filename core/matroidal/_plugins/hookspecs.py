"""The hooks through which a plugin adds to matroidal. Each returns a list of classes."""

from typing import TYPE_CHECKING, Any

import pluggy

if TYPE_CHECKING:
    from matroidal._data.readers import Reader
    from matroidal._model.pictures import Picture
    from matroidal._model.problems import Problem
    from matroidal._model.solvers import Solver
    from matroidal._structures.structure import Structure

_hookspec = pluggy.HookspecMarker("matroidal")
hookimpl = pluggy.HookimplMarker("matroidal")


@_hookspec
def register_structures() -> "list[type[Structure]]":
    """Matroids, polymatroids, families and uncertainty sets, each known by its `name`."""
    raise NotImplementedError


@_hookspec
def register_problems() -> "list[type[Problem[Any]]]":
    """Problems. Each gets its documents and its commands."""
    raise NotImplementedError


@_hookspec
def register_solvers() -> "list[type[Solver[Any]]]":
    """Solvers, for the plugin's own problems or for anyone's."""
    raise NotImplementedError


@_hookspec
def register_readers() -> "list[type[Reader]]":
    """Readers of data files."""
    raise NotImplementedError


@_hookspec
def register_pictures() -> "list[type[Picture]]":
    """Pictures of solutions."""
    raise NotImplementedError

"""Operations that are closed over every matroid. As a plugin, it gives them their names."""

from matroidal._plugins.hookspecs import hookimpl
from matroidal._structures.operations.direct_sum import DirectSum
from matroidal._structures.operations.dual import Dual
from matroidal._structures.operations.minor import Minor, minor_positions
from matroidal._structures.operations.reordering import reordered
from matroidal._structures.operations.truncation import Truncation
from matroidal._structures.operations.union import Union
from matroidal._structures.structure import Structure

__all__ = ["DirectSum", "Dual", "Minor", "Truncation", "Union", "minor_positions", "reordered"]


@hookimpl
def register_structures() -> list[type[Structure]]:
    return [Dual, Minor, Truncation, DirectSum, Union]

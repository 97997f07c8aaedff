"""Operations that are closed over every matroid. As a plugin, it gives them their names."""

from matroidal._hookspecs import hookimpl
from matroidal._operations.direct_sum import DirectSum
from matroidal._operations.dual import Dual
from matroidal._operations.minor import Minor, minor_positions
from matroidal._operations.reordering import reordered
from matroidal._operations.truncation import Truncation
from matroidal._operations.union import Union
from matroidal._protocols.structure import Structure

__all__ = ["DirectSum", "Dual", "Minor", "Truncation", "Union", "minor_positions", "reordered"]


@hookimpl
def register_structures() -> list[type[Structure]]:
    return [Dual, Minor, Truncation, DirectSum, Union]

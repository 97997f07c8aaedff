"""Provably best plans on networks, and on any matroid.

>>> import matroidal as mt
>>> triangle = mt.matroid("graphic", edges=[["a", "b"], ["b", "c"], ["c", "a"]])
>>> problem = mt.problem(
...     "recoverable", matroid=triangle, first_cost=[1, 2, 9], second_cost=[9, 2, 1], k=1
... )
>>> plan = mt.solve(problem)
>>> plan.status, plan.objective, plan.first, plan.second
('optimal', 6, [0, 1], [1, 2])
"""

import importlib
from typing import TYPE_CHECKING

from matroidal import checks, fields
from matroidal._compiled import compiled
from matroidal._costs import Costs, Units, align, as_units, ascending
from matroidal._documents import (
    family,
    load,
    load_solution,
    matroid,
    polymatroid,
    problem,
    save,
    uncertainty,
)
from matroidal._errors import (
    InputError,
    MatroidalError,
    OracleError,
    PluginError,
    Stopped,
    VerificationError,
)
from matroidal._flags import Flag
from matroidal._hookspecs import hookimpl
from matroidal._indexing import Indexing, Positions, PositionsLike
from matroidal._limits import MAX_ELEMENTS
from matroidal._network import Network
from matroidal._numbers import Exact, Number, Scale, exact, pretty
from matroidal._pictures import Picture, plot
from matroidal._problems import Listing, Problem
from matroidal._protocols.family import FeasibleFamily
from matroidal._protocols.linear_model import LinearModel
from matroidal._protocols.matroid import Matroid
from matroidal._protocols.polymatroid import Polymatroid
from matroidal._protocols.structure import SetSystem, Structure
from matroidal._protocols.working_base import WorkingBase
from matroidal._readers import DataFile, Reader
from matroidal._reading import read
from matroidal._records import record
from matroidal._solutions import Frontier, Solution, Status
from matroidal._solvers import Progress, Run, Solver
from matroidal._solving import Verdict, frontier, solve, solvers, verify
from matroidal._sweeps import solve_all
from matroidal._tables import Table
from matroidal._tabular.vertices import Vertices

__all__ = [
    "MAX_ELEMENTS",
    "Costs",
    "DataFile",
    "Exact",
    "FeasibleFamily",
    "Flag",
    "Frontier",
    "Indexing",
    "InputError",
    "LinearModel",
    "Listing",
    "Matroid",
    "MatroidalError",
    "Network",
    "Number",
    "OracleError",
    "Picture",
    "PluginError",
    "Polymatroid",
    "Positions",
    "PositionsLike",
    "Problem",
    "Progress",
    "Reader",
    "Run",
    "Scale",
    "SetSystem",
    "Solution",
    "Solver",
    "Status",
    "Stopped",
    "Structure",
    "Table",
    "Units",
    "Verdict",
    "VerificationError",
    "Vertices",
    "WorkingBase",
    "align",
    "as_units",
    "ascending",
    "checks",
    "compiled",
    "exact",
    "family",
    "fields",
    "frontier",
    "hookimpl",
    "load",
    "load_solution",
    "matroid",
    "plot",
    "polymatroid",
    "pretty",
    "problem",
    "read",
    "record",
    "save",
    "solve",
    "solve_all",
    "solvers",
    "uncertainty",
    "verify",
]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # These are loaded on first use, to keep the command line's start quick.
        if name == "testing":
            return importlib.import_module("matroidal.testing")
        if name == "__version__":
            return importlib.import_module("importlib.metadata").version("matroidal")
        raise AttributeError(f"module 'matroidal' has no attribute {name!r}")

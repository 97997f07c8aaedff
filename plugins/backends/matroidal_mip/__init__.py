"""LPs and MIPs with lazy rows, on a solver's clock. Only this package talks to HiGHS and SCIP."""

import matroidal as mt
from matroidal_mip._backends.base import BackendError, MipBackend
from matroidal_mip._backends.highs import Highs
from matroidal_mip._backends.scip import Scip
from matroidal_mip._integer import IntegerOutcome, minimize_integer
from matroidal_mip._model import Model
from matroidal_mip._program import Outcome, Program, Rows

# The names under which these two were first released.
WholeOutcome = IntegerOutcome
minimize_whole = minimize_integer

__all__ = [
    "BackendError",
    "IntegerOutcome",
    "MipBackend",
    "Model",
    "Outcome",
    "Program",
    "Rows",
    "WholeOutcome",
    "minimize_integer",
    "minimize_whole",
]


@mt.hookimpl
def register_backends() -> list[type[mt.Backend]]:
    return [Highs, Scip]

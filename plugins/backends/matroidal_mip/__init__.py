"""The one place that talks to HiGHS: LPs and MIPs with lazy rows, on a solver's clock."""

from matroidal_mip._model import Model, Outcome
from matroidal_mip._whole import WholeOutcome, minimize_whole

__all__ = ["Model", "Outcome", "WholeOutcome", "minimize_whole"]

"""The one place that talks to HiGHS: LPs and MIPs with lazy rows, on a solver's clock."""

from matroidal_mip._model import Model, Outcome

__all__ = ["Model", "Outcome"]

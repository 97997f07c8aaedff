"""The check of a solution, which shares no logic with the solvers."""

from matroidal_multistage._verify.bound import root_multipliers
from matroidal_multistage._verify.plans import enumerated_optimum, greedy_objective
from matroidal_multistage._verify.solution import verify

__all__ = ["enumerated_optimum", "greedy_objective", "root_multipliers", "verify"]

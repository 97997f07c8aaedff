"""Where every order starts and ends."""

import numpy as np

import matroidal as mt
from matroidal_build_order._problem import BuildOrder


def end_bases(problem: BuildOrder) -> tuple[mt.Positions, mt.Positions]:
    """The initial base X and the ultimate base Y, each by increasing cost.

    Both follow one order in which existing elements win ties, so Y ∖ X holds only new elements,
    and as few as can be.
    """
    matroid = problem.matroid
    exists = problem.exists
    order = mt.ascending(2 * problem.cost.units - exists)
    initial, ultimate = matroid.greedy_at(order[exists[order]]), matroid.greedy_at(order)
    if len(initial) != len(ultimate) or exists[np.setdiff1d(ultimate, initial)].any():
        raise missing_exchange(problem)
    return initial, ultimate


def missing_exchange(problem: BuildOrder) -> mt.OracleError:
    """The error for an exchange that should exist and does not."""
    owner = type(problem.matroid).__name__
    return mt.OracleError.no_matroid(f"{owner} lacks an exchange that the axioms promise")

"""Branch and bound for any problem: the incumbent, reduced-cost fixing, and proofs of a search.

A solver uses `Incumbent`, `BranchAndBound`, `ProofNode` and `ReducedCosts`. A problem's `verify`
uses `proved_bound`, `least_cost` and `least_cost_outside`, which share no logic with those.
"""

from matroidal_search._branching import BranchAndBound, Relaxation
from matroidal_search._checker import least_cost, least_cost_outside, proved_bound
from matroidal_search._incumbent import Incumbent
from matroidal_search._reduced_costs import ReducedCosts, minimum_base
from matroidal_search._tree import ProofNode
from matroidal_search._variables import FREE, Bound, Fixed, all_free

__all__ = [
    "FREE",
    "Bound",
    "BranchAndBound",
    "Fixed",
    "Incumbent",
    "ProofNode",
    "ReducedCosts",
    "Relaxation",
    "all_free",
    "least_cost",
    "least_cost_outside",
    "minimum_base",
    "proved_bound",
]

"""The conformance kit: check a structure against its axioms, or a solver against enumeration.

A check that fails raises `Counterexample`, whose message holds the sets that break the rule.
Structures of up to 12 elements are checked on every subset, larger ones on seeded samples.
"""

from matroidal.testing._common import Counterexample
from matroidal.testing._families import check_family
from matroidal.testing._matroids import check_matroid
from matroidal.testing._polymatroids import check_polymatroid
from matroidal.testing._solvers import check_solver

__all__ = ["Counterexample", "check_family", "check_matroid", "check_polymatroid", "check_solver"]

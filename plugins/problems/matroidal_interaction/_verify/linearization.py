"""The check of a solution of `linearization`."""

from collections.abc import Sequence
from itertools import product
from typing import TYPE_CHECKING

import matroidal as mt
from matroidal import checks, fields
from matroidal_interaction._verify import members

if TYPE_CHECKING:
    from matroidal_interaction._problem.linearization import Linearization, LinearizationSolution


def verify(problem: "Linearization", solution: "LinearizationSolution") -> bool:
    """Check the vectors, or the four members that refute all vectors."""
    instance = problem.instance
    if solution.status == "infeasible":
        checks.require(solution.vectors is None, "infeasible, yet with vectors")
        is_refuted = excess(problem, *witnesses(problem, solution)) != 0
        checks.require(is_refuted, "the certificate's four pairs add up linearly")
        return True
    checks.objective(solution, 0, instance.scale)
    vectors = members.vector_pair(problem.families, solution.vectors, "vectors")
    members.require_linearization(
        problem.families, lambda x: mt.Costs(instance.coupling.row_sum(x), instance.scale), vectors
    )
    return True


def enumerated_optimum(problem: "Linearization") -> mt.Exact | None:
    """0 if no four members refute linear costs, and otherwise None."""
    xs, ys = (list(family.members_at()) for family in problem.families)
    return None if any(excess(problem, (xs[0], x), (ys[0], y)) for x, y in product(xs, ys)) else 0


def excess(problem: "Linearization", xs: Sequence[mt.Positions], ys: Sequence[mt.Positions]) -> int:
    """(x − x′)ᵀQ(y − y′), in units."""
    (p, q), (r, s) = ([problem.instance.value(x, y) for y in ys] for x in xs)
    return p + s - q - r


def witnesses(
    problem: "Linearization", solution: "LinearizationSolution"
) -> list[list[mt.Positions]]:
    """The two members of each family that the certificate holds."""

    def read(family: mt.FeasibleFamily, key: str) -> list[mt.Positions]:
        with fields.located(f"the certificate's {key}"):
            pair = fields.as_pair(checks.certificate(solution, key), lambda each, _: each)
        return [members.member(family, each, f"the certificate's {key}") for each in pair]

    return list(map(read, problem.families, ("first", "second")))

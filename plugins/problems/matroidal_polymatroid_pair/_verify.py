"""The check of `polymatroid-pair`."""

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

import matroidal as mt
from matroidal import checks, fields
from matroidal_polymatroids import tightest

if TYPE_CHECKING:
    from matroidal_polymatroid_pair._problem import PolymatroidPair, PolymatroidPairSolution

_Vector = list[mt.Exact]


def verify(problem: "PolymatroidPair", solution: "PolymatroidPairSolution") -> bool:
    """Check a solution, and say whether its status and its bound are proved."""
    cheapest = map(_least_base, problem.polymatroids, (cost.units for cost in problem.costs))
    # Where the cheapest bases overlap too much, the problem is NP-hard and has no short proof.
    is_hard = problem.most is not None and _overlap(*cheapest) > problem.most
    if solution.status == "infeasible":
        is_empty = solution.first is None and solution.second is None
        checks.require(is_empty, "infeasible, yet with vectors")
        if is_hard and solution.certificate is None:
            return False
        _verify_infeasible(problem, solution)
        return True
    proved, weights = _lower_bound(problem, solution)
    x = _base(problem.polymatroids[0], solution.first, weights[0], "first")
    y = _base(problem.polymatroids[1], solution.second, weights[1], "second")
    overlap = _overlap(x, y)
    checks.require(overlap >= problem.least, f"the overlap is {overlap}, less than {problem.least}")
    is_too_large = problem.most is not None and overlap > problem.most
    checks.require(not is_too_large, f"the overlap is {overlap}, more than {problem.most}")
    value = _cost(problem, x, y)
    scale = problem.costs[0].scale
    checks.objective(solution, value, scale)
    try:
        checks.bound(solution, proved, value, scale)
    except mt.VerificationError:
        if not is_hard:
            raise
        return False
    return True


def greedy_objective(problem: "PolymatroidPair") -> mt.Exact | None:
    """The least cost that a few greedy bases give, each chosen to avoid one of the other side.

    The overlap is continuous, so between the cheapest pair and one on the other side of `exactly`
    lies a pair that is allowed, and costs no more.
    """
    orders = [mt.ascending(cost.units).tolist() for cost in problem.costs]
    cheapest = [p.vertex_at(order) for p, order in zip(problem.polymatroids, orders, strict=True)]
    pairs = [cheapest]
    for side, other in (0, 1), (1, 0):
        pair = cheapest.copy()
        for turn in side, other:
            avoiding = sorted(orders[turn], key=pair[1 - turn].__getitem__)
            pair[turn] = problem.polymatroids[turn].vertex_at(avoiding)
            pairs.append(pair.copy())
    at_cheapest = _overlap(*cheapest)
    costs = [
        _cost(problem, *pair)
        for pair in pairs
        if problem.least <= max(at_cheapest, _overlap(*pair))
        and (problem.most is None or min(at_cheapest, _overlap(*pair)) <= problem.most)
    ]
    return Fraction(min(costs), problem.costs[0].scale.denominator) if costs else None


def _lower_bound(
    problem: "PolymatroidPair", solution: "PolymatroidPairSolution"
) -> tuple[mt.Exact, list[mt.Units]]:
    """minbase(c₁ − α) + minbase(c₂ − λ + α) + λ·least, for 0 ≤ α ≤ λ; and those two costs."""
    alpha = mt.Costs([0] * len(problem.costs[0]))
    given = mt.Costs([0])
    if solution.certificate is not None:
        with fields.located("the certificate"):
            alpha = fields.as_costs(checks.certificate(solution, "alpha"), problem.polymatroids[0])
            given = mt.Costs.of([checks.certificate(solution, "multiplier")])
    first_cost, second_cost, alpha, given = mt.align(*problem.costs, alpha, given)
    multiplier = int(given.units[0])
    shares = alpha.units.astype(object)
    is_within = shares.min(initial=0) >= 0 and shares.max(initial=0) <= multiplier
    checks.require(is_within, "the certificate's alpha is not between 0 and the multiplier")
    weights = [first_cost.units - shares, second_cost.units + shares - multiplier]
    bound = multiplier * problem.least
    for polymatroid, weight in zip(problem.polymatroids, weights, strict=True):
        bound += _dot(weight, _least_base(polymatroid, weight))
    return Fraction(bound * problem.costs[0].scale.denominator, given.scale.denominator), weights


def _verify_infeasible(problem: "PolymatroidPair", solution: "PolymatroidPairSolution") -> None:
    """For any R, two bases overlap by at most f₁(R) + f₂(E ∖ R)."""
    first, second = problem.polymatroids
    with fields.located("the certificate's subset"):
        subset = first.indexing.positions(checks.certificate(solution, "subset"))
    most = first.rank_at(subset) + second.rank_at(first.indexing.complement(subset))
    checks.require(most < problem.least, f"the certificate allows an overlap of up to {most}")


def _base(polymatroid: mt.Polymatroid, given: object, weight: mt.Units, field: str) -> _Vector:
    """A solution's vector, which must lie in the base polytope.

    Each tight set splits the test in two. `weight` only suggests where to look for them.
    """
    with fields.located(field):
        vector = [mt.exact(entry) for entry in fields.listed(given, "numbers")]
    size = len(polymatroid.indexing)
    total = polymatroid.full_rank
    checks.require(len(vector) == size, f"{field}: {len(vector)} entries for {size} elements")
    checks.require(min(vector, default=0) >= 0, f"{field}: an entry is negative")
    checks.require(sum(vector) == total, f"{field}: its sum is {sum(vector)}, not the rank {total}")
    order = sorted(range(size), key=lambda e: (weight[e], -vector[e]))
    greedy = polymatroid.vertex_at(order)
    start = 0
    slack: mt.Exact = 0
    for end, element in enumerate(order, 1):
        slack += greedy[element] - vector[element]
        if slack != 0:
            continue
        # The elements before `start` and those before `end` are tight. Test the sets in between.
        if end > start + 1:
            subset = order[:start] + tightest(polymatroid, vector, order[:start], order[start:end])
            held = sum(vector[e] for e in subset)
            rank = polymatroid.rank_at(subset)
            labels = fields.quoted(polymatroid.indexing.subset(subset))
            checks.require(held <= rank, f"{field}: {labels} holds {held}, but has rank {rank}")
        start = end
    return vector


def _least_base(polymatroid: mt.Polymatroid, weight: mt.Units) -> _Vector:
    return polymatroid.vertex_at(mt.ascending(weight))


def _overlap(x: _Vector, y: _Vector) -> mt.Exact:
    return sum(map(min, x, y))


def _cost(problem: "PolymatroidPair", x: _Vector, y: _Vector) -> mt.Exact:
    return _dot(problem.costs[0].units, x) + _dot(problem.costs[1].units, y)


def _dot(weight: mt.Units, vector: Sequence[mt.Exact]) -> mt.Exact:
    return sum((w * v for w, v in zip(weight.tolist(), vector, strict=True) if v), 0)

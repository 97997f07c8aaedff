"""The problem `polymatroid-pair` and its check."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_polymatroids import Submodular, tightest


@mt.record
class PolymatroidPairSolution(mt.Solution):
    """A vector of each base polytope, in ground-set order.

    Unless the overlap had to be lowered, the certificate is `{"multiplier": λ, "alpha": […]}`, or
    `{"subset": […]}` where there is no pair.
    """

    name = "polymatroid-pair"

    first: list[mt.Number] | None = fields.result_numbers()
    second: list[mt.Number] | None = fields.result_numbers()


def _read_polymatroids(value: object, problem: "PolymatroidPair") -> tuple[mt.SetSystem, ...]:
    def read(given: Any, _: int) -> Any:
        is_function = callable(given) and not isinstance(given, mt.Structure | type)
        return given if is_function else fields.as_structure(given, mt.Polymatroid)

    pair = fields.as_pair(value, read)
    grounds = [each.indexing.labels for each in pair if isinstance(each, mt.Polymatroid)]
    if problem.ground is not None and len(grounds) == 2:
        raise mt.InputError("both have a ground set of their own, so leave out 'ground'")
    if (ground := next(iter(grounds), None) if problem.ground is None else problem.ground) is None:
        raise mt.InputError("two functions need the field 'ground', the list of their elements")
    first, second = (p if isinstance(p, mt.Polymatroid) else Submodular(p, ground) for p in pair)
    return first, fields.require_same_ground(first, second)


def _read_costs(value: object, problem: "PolymatroidPair") -> tuple[mt.Costs, ...]:
    over = problem.polymatroids
    return mt.align(*fields.as_pair(value, lambda cost, n: fields.as_costs(cost, over[n])))


def _read_overlap(value: object, _: object) -> mt.Exact:
    if (overlap := mt.exact(value)) < 0:
        raise mt.InputError(f"{fields.quoted(value)} is negative")
    return overlap


@mt.record
class PolymatroidPair(mt.Problem[PolymatroidPairSolution]):
    """The cheapest bases of two polymatroids that overlap by at least, at most or exactly so much.

    Minimises c₁·x + c₂·y, where the overlap is Σ min(x, y). A plain function of a set may stand
    for a polymatroid. Its elements are those of the other one, or else `ground`.
    """

    name = "polymatroid-pair"
    solution_type = PolymatroidPairSolution

    ground: fields.Field[Sequence[Hashable] | None, object] = fields.field(
        lambda v, _: mt.Indexing(v).labels, default=None
    )
    polymatroids: fields.Field[
        tuple[mt.Polymatroid, mt.Polymatroid], Sequence[fields.StructureLike]
    ] = fields.field(_read_polymatroids)
    costs: fields.Field[tuple[mt.Costs, mt.Costs], Sequence[fields.CostsLike]] = fields.field(
        _read_costs
    )
    at_least: fields.Field[mt.Exact | None, mt.Number | str | None] = fields.field(
        _read_overlap, default=None
    )
    at_most: fields.Field[mt.Exact | None, mt.Number | str | None] = fields.field(
        _read_overlap, default=None
    )
    exactly: fields.Field[mt.Exact | None, mt.Number | str | None] = fields.field(
        _read_overlap, default=None
    )

    def __attrs_post_init__(self) -> None:
        if (self.at_least, self.at_most, self.exactly).count(None) != 2:
            raise mt.InputError("give exactly one of 'at_least', 'at_most' and 'exactly'")
        # The polymatroids now hold it, and `replace` hands them back.
        object.__setattr__(self, "ground", None)

    @property
    def least(self) -> mt.Exact:
        """The least overlap allowed."""
        return self.at_least or self.exactly or 0

    @property
    def most(self) -> mt.Exact | None:
        """The greatest overlap allowed, if there is such a bound."""
        return self.exactly if self.at_most is None else self.at_most

    def verify(self, solution: PolymatroidPairSolution) -> bool:
        cheapest = [
            _least_base(p, c.units) for p, c in zip(self.polymatroids, self.costs, strict=True)
        ]
        # Where the cheapest bases overlap too much, the problem is NP-hard and has no short proof.
        is_hard = self.most is not None and sum(map(min, *cheapest)) > self.most
        if solution.status == "infeasible":
            is_empty = solution.first is None and solution.second is None
            checks.require(is_empty, "infeasible, yet with vectors")
            if is_hard and solution.certificate is None:
                return False
            self._verify_infeasible(solution)
            return True
        proved, weights = self._lower_bound(solution)
        x = _base(self.polymatroids[0], solution.first, weights[0], "first")
        y = _base(self.polymatroids[1], solution.second, weights[1], "second")
        overlap = sum(map(min, x, y))
        checks.require(overlap >= self.least, f"the overlap is {overlap}, less than {self.least}")
        too_large = self.most is not None and overlap > self.most
        checks.require(not too_large, f"the overlap is {overlap}, more than {self.most}")
        value = _dot(self.costs[0].units, x) + _dot(self.costs[1].units, y)
        scale = self.costs[0].scale
        checks.objective(solution, value, scale)
        try:
            checks.bound(solution, proved, value, scale)
        except mt.VerificationError:
            if not is_hard:
                raise
            return False
        return True

    def enumerated_optimum(self) -> mt.Exact | None:
        """Some optimum lies on the grid on which all ranks and the overlap lie."""
        size = len(self.polymatroids[0].indexing)
        subsets = np.arange(2**size)[:, None] >> np.arange(size) & 1
        ranks = [[p.rank_at(np.flatnonzero(row)) for row in subsets] for p in self.polymatroids]
        grid = math.lcm(
            *(r.denominator for r in [*ranks[0], *ranks[1], self.least, self.most or 0])
        )
        bases = []
        for rank in (np.array([int(r * grid) for r in each]) for each in ranks):
            box = np.array(list(np.ndindex(*(rank[2 ** np.arange(size)] + 1))), dtype=np.int64)
            box = box[box.sum(axis=1) == rank[-1]]
            bases.append(box[(box @ subsets.T <= rank).all(axis=1)])
        overlaps = np.minimum(bases[0][:, None], bases[1]).sum(axis=2)
        allowed = overlaps >= int(self.least * grid)
        if self.most is not None:
            allowed &= overlaps <= int(self.most * grid)
        values = np.add.outer(*(b @ c.units for b, c in zip(bases, self.costs, strict=True)))[
            allowed
        ]
        unit = grid * self.costs[0].scale.denominator
        return Fraction(int(values.min()), unit) if len(values) else None

    def describe(self, solution: PolymatroidPairSolution) -> Iterator[str | mt.Listing]:
        if solution.first is None or solution.second is None:
            yield "No two bases overlap as asked."
            return
        vectors = [list(map(mt.exact, vector)) for vector in (solution.first, solution.second)]
        yield f"Overlap: {mt.pretty(sum(map(min, *vectors)))}"
        name = self.polymatroids[0].element_name
        for title, cost, vector in zip(("First", "Second"), self.costs, vectors, strict=True):
            value = mt.pretty(cost.scale.objective(_dot(cost.units, vector)))
            shares = [f"{name(e)}: {mt.pretty(share)}" for e, share in enumerate(vector) if share]
            yield mt.Listing(f"{title}, at a cost of {value}", shares)

    def roles(self, solution: PolymatroidPairSolution) -> Mapping[str, Sequence[Any]]:
        first, second = solution.first or [], solution.second or []
        names = "unused", "first", "second", "both"
        plan = [names[bool(x) + 2 * bool(y)] for x, y in zip(first, second, strict=True)]
        return {"plan": plan, "first": first, "second": second}

    def _lower_bound(self, solution: PolymatroidPairSolution) -> tuple[mt.Exact, list[mt.Units]]:
        """minbase(c₁ − α) + minbase(c₂ − λ + α) + λ·least, for 0 ≤ α ≤ λ; and those two costs."""
        structure = self.polymatroids[0]
        alpha, price = mt.Costs([0] * len(structure.indexing)), mt.Costs([0])
        if solution.certificate is not None:
            with fields.located("the certificate"):
                alpha = fields.as_costs(checks.certificate(solution, "alpha"), structure)
                price = mt.Costs.of([checks.certificate(solution, "multiplier")])
        c1, c2, alpha, price = mt.align(*self.costs, alpha, price)
        multiplier, shares = int(price.units[0]), alpha.units.astype(object)
        is_within = shares.min(initial=0) >= 0 and shares.max(initial=0) <= multiplier
        checks.require(is_within, "the certificate's alpha is not between 0 and the multiplier")
        weights = [c1.units - shares, c2.units + shares - multiplier]
        bound = multiplier * self.least
        for polymatroid, weight in zip(self.polymatroids, weights, strict=True):
            bound += _dot(weight, _least_base(polymatroid, weight))
        return Fraction(bound * self.costs[0].scale.denominator, price.scale.denominator), weights

    def _verify_infeasible(self, solution: PolymatroidPairSolution) -> None:
        """For any R, two bases overlap by at most f₁(R) + f₂(E ∖ R)."""
        first, second = self.polymatroids
        with fields.located("the certificate's subset"):
            subset = first.indexing.positions(checks.certificate(solution, "subset"))
        most = first.rank_at(subset) + second.rank_at(first.indexing.complement(subset))
        checks.require(most < self.least, f"the certificate allows an overlap of up to {most}")


def _least_base(polymatroid: mt.Polymatroid, weight: mt.Units) -> list[mt.Exact]:
    return polymatroid.vertex_at(mt.ascending(weight))


def _dot(weight: mt.Units, vector: Sequence[mt.Exact]) -> mt.Exact:
    return sum((w * v for w, v in zip(weight.tolist(), vector, strict=True) if v), 0)


def _base(
    polymatroid: mt.Polymatroid, given: object, weight: mt.Units, field: str
) -> list[mt.Exact]:
    """A solution's vector, which must lie in the base polytope.

    Each tight set parts the test in two. `weight` only suggests where to look for them.
    """
    with fields.located(field):
        vector = [mt.exact(entry) for entry in fields.listed(given, "numbers")]
    size, total = len(polymatroid.indexing), polymatroid.full_rank
    checks.require(len(vector) == size, f"{field}: {len(vector)} entries for {size} elements")
    checks.require(min(vector, default=0) >= 0, f"{field}: an entry is negative")
    checks.require(sum(vector) == total, f"{field}: its sum is {sum(vector)}, not the rank {total}")
    order = sorted(range(size), key=lambda e: (weight[e], -vector[e]))
    greedy, start, slack = polymatroid.vertex_at(order), 0, Fraction(0)
    for end, element in enumerate(order, 1):
        slack += greedy[element] - vector[element]
        if slack == 0 and end > start + 1:
            subset = order[:start] + tightest(polymatroid, vector, order[:start], order[start:end])
            held, rank = sum(vector[e] for e in subset), polymatroid.rank_at(subset)
            labels = fields.quoted(polymatroid.indexing.subset(subset))
            checks.require(held <= rank, f"{field}: {labels} holds {held}, but has rank {rank}")
        start = end if slack == 0 else start
    return vector

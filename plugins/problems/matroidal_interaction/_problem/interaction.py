"""The problem `interaction` and its check."""

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, Self, cast

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_families import Cuts, Matchings, Paths, Subsets
from matroidal_interaction import _show
from matroidal_interaction._model.couplings import Coupling, Dense, Diagonal, Factors
from matroidal_interaction._model.instance import Families, Instance
from matroidal_interaction._model.linearity import Refutation, Vectors, examine
from matroidal_interaction._read import fields as reading
from matroidal_interaction._read import table as tables
from matroidal_interaction._read.fields import Pair, stacked
from matroidal_interaction._verify import members


@mt.record
class InteractionSolution(mt.Solution):
    """A member of each family.

    The certificate, where there is one, is `{"vectors": [u, v]}`: prices that are added to the two
    cost vectors in place of the interaction.

    Attributes:
        structure: What the interaction was found to be: `diagonal`, `rank 2` and the like,
            `linearizable`, `banded`, `nonpositive`, or `general` where none was found.
    """

    name = "interaction"

    first: list[Hashable] | None = fields.result_elements()
    second: list[Hashable] | None = fields.result_elements()
    structure: str | None = None

    @classmethod
    def of(
        cls,
        instance: Instance,
        x: mt.Positions,
        y: mt.Positions,
        structure: str,
        *,
        bound: int | None = None,
        prices: Vectors | None = None,
    ) -> Self:
        """The solution from what a solver holds. It is optimal unless a lower `bound` is given."""
        order, scale, value = -1 if instance.is_swapped else 1, instance.scale, instance.value(x, y)
        members = []
        for family, member in zip(instance.families, (x, y), strict=True):
            members.append(family.indexing.subset(member))
            if not family.contains_at(member):
                shown = fields.quoted(members[-1])
                raise mt.OracleError(f"{type(family).__name__} gave {shown}, which is no member")
        first, second = members[::order]
        return cls(
            status="optimal" if bound is None or bound >= value else "feasible",
            objective=scale.objective(value),
            bound=None if bound is None else scale.objective(bound),
            certificate=None if prices is None else {"vectors": prices.numbers(scale)[::order]},
            first=first,
            second=second,
            structure=structure,
        )


@mt.record
class Interaction(mt.Problem[InteractionSolution]):
    """Two choices that affect each other, such as a route and its backup.

    Minimises Σ q(i, j) + c(S₁) + d(S₂) over the members S₁ and S₂ of two families, where the sum
    is over all i in S₁ and j in S₂. From a table, both are paths, spanning trees, matchings or cuts
    of its network, and each link that they share costs a penalty.
    """

    name = "interaction"
    solution_type = InteractionSolution
    flags = tables.FLAGS

    families: fields.Field[Families, Sequence[fields.StructureLike]] = fields.structures(
        mt.FeasibleFamily, shared=False
    )
    costs: fields.Field[Pair, object] = fields.field(reading.read_costs, default=0)
    matrix: fields.Field[tuple[mt.Costs, ...] | None, object] = fields.field(
        reading.read_matrix, default=None
    )
    diagonal: fields.Field[mt.Costs | None, fields.CostsLike | None] = fields.field(
        reading.read_diagonal, default=None
    )
    factors: fields.Field[tuple[Pair, ...] | None, object] = fields.field(
        reading.read_factors, default=None
    )

    def __attrs_post_init__(self) -> None:
        kinds = "matrix", "diagonal", "factors"
        given = [repr(kind) for kind in kinds if getattr(self, kind) is not None]
        if len(given) != 1:
            wrong = f", not {' and '.join(given)}" if given else ""
            raise mt.InputError(f"give exactly one of 'matrix', 'diagonal' and 'factors'{wrong}")

    @classmethod
    def from_table(cls, table: mt.Table, **flags: Any) -> Self:
        return cls(**tables.fields_of(table, **flags))

    @cached_property
    def instance(self) -> Instance:
        """The problem as its solvers see it. With a `diagonal`, all is in the first's order."""
        (first, second), (c, d) = self.families, (cost.units for cost in self._costs)
        if self.diagonal is not None and not np.array_equal(self._twins, np.arange(len(d))):
            if isinstance(second, Subsets | Paths | Cuts | Matchings):
                second = second.reordered(self._twins)
            else:
                second = cast(mt.FeasibleFamily, fields.require_same_ground(first, second))
            d = d[self._twins]
        return Instance((first, second), (c, d), self._coupling, self._scale)

    @cached_property
    def linearity(self) -> Vectors | Refutation | None:
        """Whether the interaction is linearizable, if a few seconds can settle it."""
        return examine(self.instance)

    def verify(self, solution: InteractionSolution) -> bool:
        if solution.status == "infeasible":
            no_plan = solution.first is None and solution.second is None
            checks.require(no_plan, "infeasible, yet with a plan")
            zeros = (0 * cost.units for cost in self.costs)
            found = [f.minimize_at(zero) for f, zero in zip(self.families, zeros, strict=True)]
            checks.require(any(each is None for each in found), "both families have a member")
            return True
        x, y = self._members(solution)
        value = sum(self._parts(x, y))
        checks.objective(solution, value, self._scale)
        self._check_structure(solution)
        if solution.certificate is not None and (proved := self._bound(solution)) is not None:
            checks.bound(solution, proved, value, self._scale)
            return True
        if solution.bound is not None:
            self._check_replies(solution, x, y, value)
        return False

    def enumerated_optimum(self) -> mt.Exact | None:
        xs, ys = (list(family.members_at()) for family in self.families)
        (c, d), sums = self._costs, zip(xs, map(self._row_sum, xs), strict=True)
        values = (c.total(x) + q.total(y) + d.total(y) for x, q in sums for y in ys)
        return Fraction(min(values), self._scale.denominator) if xs and ys else None

    def describe(self, solution: InteractionSolution) -> Iterator[str | mt.Listing]:
        if solution.status == "infeasible":
            yield "One of the families has no member."
            return
        x, y = self._members(solution)
        yield f"Structure: {solution.structure}"
        titles = "Cost of the first", "Cost of the second", "Interaction"
        for title, units in zip(titles, self._parts(x, y), strict=True):
            yield f"{title}: {mt.pretty(self._scale.objective(units))}"
        yield _show.listing("First", self.families[0], x)
        yield _show.listing("Second", self.families[1], y)
        if self.diagonal is not None:
            yield mt.Listing.of("In both", self.families[0], x[np.isin(self._twins[x], y)])

    def roles(self, solution: InteractionSolution) -> Mapping[str, Sequence[str]]:
        first, second = self._masks(solution)
        shared = second[self._twins] if self._is_one_ground else 0
        return {
            "plan": np.array(["unused", "first", "second", "both"])[first + 2 * shared].tolist()
        }

    def tabulate(self, solution: InteractionSolution) -> mt.Table:
        if self._is_one_ground:
            return super().tabulate(solution)
        plans = [np.where(mask, "chosen", "unused").tolist() for mask in self._masks(solution)]
        return _show.both_families(self.families, "plan", plans)

    @cached_property
    def _factor_scales(self) -> list[mt.Scale]:
        return [mt.Scale.common(*(pair[n].scale for pair in self.factors or ())) for n in (0, 1)]

    @cached_property
    def _scale(self) -> mt.Scale:
        """The unit in which all costs, and all products of factors, are whole."""
        vectors = [*self.costs, *(self.matrix or ()), *filter(None, [self.diagonal])]
        a, b = self._factor_scales
        products = mt.Scale(a.denominator * b.denominator, a.decimal or b.decimal)
        return mt.Scale.common(products, *(vector.scale for vector in vectors))

    @cached_property
    def _costs(self) -> list[mt.Costs]:
        return [cost.rescaled(self._scale) for cost in self.costs]

    @cached_property
    def _coupling(self) -> Coupling:
        m, n = map(len, self.costs)
        if self.diagonal is not None:
            return Diagonal(self.diagonal.rescaled(self._scale).units)
        if self.factors is None:
            return Dense(stacked(self.matrix or (), n, self._scale))
        of_b = self._factor_scales[1]
        of_a = mt.Scale(self._scale.denominator // of_b.denominator)
        a = stacked([pair[0] for pair in self.factors], m, of_a)
        factors = Factors(a, stacked([pair[1] for pair in self.factors], n, of_b))
        return factors.holding(factors.most())

    @cached_property
    def _is_one_ground(self) -> bool:
        """Whether the second family has the very elements of the first."""
        one, other = (family.as_network() for family in self.families)
        same = one is not None and other is not None and np.array_equal(one.ends, other.ends)
        return same or self.diagonal is not None

    @cached_property
    def _twins(self) -> mt.Positions:
        """For each element of the first family, its position in the second."""
        first, second = (family.indexing for family in self.families)
        if self.diagonal is None or (first.is_positional and second.is_positional):
            return np.arange(len(first))
        return second.positions(first.labels)

    def _row_sum(self, x: mt.PositionsLike) -> mt.Costs:
        """What each element of the second family pays for its pairs with x."""
        total = self._coupling.row_sum(x)
        if self.diagonal is not None:
            total[self._twins] = total.copy()
        return mt.Costs(total, self._scale)

    def _parts(self, x: mt.Positions, y: mt.Positions) -> tuple[int, int, int]:
        return self._costs[0].total(x), self._costs[1].total(y), self._row_sum(x).total(y)

    def _members(self, solution: InteractionSolution) -> tuple[mt.Positions, mt.Positions]:
        x = members.member(self.families[0], solution.first, "first")
        return x, members.member(self.families[1], solution.second, "second")

    def _masks(self, solution: InteractionSolution) -> list[Any]:
        sides = zip(self.families, self._members(solution), strict=True)
        return [family.indexing.mask(member) for family, member in sides]

    def _check_structure(self, solution: InteractionSolution) -> None:
        claim, instance = solution.structure, self.instance
        if claim == "linearizable":
            holds = solution.certificate is not None  # `_bound` checks its vectors.
        elif claim == "diagonal":
            holds = instance.diagonal is not None
        elif claim == "nonpositive":
            holds = instance.is_nonpositive
        elif claim == "banded":
            holds = instance.band is not None or instance.swapped.band is not None
        elif isinstance(claim, str) and re.fullmatch(r"rank \d", claim):
            holds = claim == f"rank {instance.rank}"
        else:
            holds = claim is None or claim == "general"
        checks.require(holds, f"the structure is not {fields.quoted(claim)}")

    def _bound(self, solution: InteractionSolution) -> mt.Exact | None:
        """What the certificate proves; None if that takes a search in one of the families.

        No plan costs less than min (c + u)·x + min (d + v)·y + min (xᵀQy − u·x − v·y). The last
        term is 0 for a linearization, and on a diagonal it is bounded element by element.
        """
        given = checks.certificate(solution, "vectors")
        instance, scale = self.instance, self._scale
        prices = members.vector_pair(instance.families, given, "the certificate's vectors")
        c, d, u, v = mt.align(mt.Costs(instance.c, scale), mt.Costs(instance.d, scale), *prices)
        bound = 0
        if solution.structure == "linearizable" or instance.diagonal is None:
            members.require_linearization(
                instance.families, lambda x: mt.Costs(instance.coupling.row_sum(x), scale), prices
            )
        else:
            both = mt.Costs(instance.diagonal, scale).rescaled(u.scale).units - u.units - v.units
            bound += int(np.minimum(np.minimum(both, 0), -np.maximum(u.units, v.units)).sum())
        priced = c.units + u.units, d.units + v.units
        for family, cost in zip(instance.families, priced, strict=True):
            if (least := _least(family, cost)) is None:
                return None
            bound += least
        return Fraction(bound * scale.denominator, u.scale.denominator)

    def _check_replies(
        self, solution: InteractionSolution, x: mt.Positions, y: mt.Positions, value: int
    ) -> None:
        """No proof of the bound, but a test: changing one side alone must not fall below it."""
        instance = self.instance
        y = np.argsort(self._twins)[y] if self.diagonal is not None else y
        for side, kept, which in (instance, x, "second"), (instance.swapped, y, "first"):
            if (least := _least(side.families[1], side.cost_against(kept))) is not None:
                better = int(side.c[kept].sum()) + least
                shown = self._scale.objective(better)
                falls = solution.status == "optimal" or mt.exact(shown) < mt.exact(solution.bound)
                complaint = f"another {which} gives {shown}, below the bound {solution.bound}"
                checks.require(better == value or not falls, complaint)


def _least(family: mt.FeasibleFamily, cost: mt.Units) -> int | None:
    cost = mt.as_units(cost)
    member = family.minimize_at(cost) if family.minimizes_quickly(cost) else None
    return None if member is None else int(cost[member].sum())

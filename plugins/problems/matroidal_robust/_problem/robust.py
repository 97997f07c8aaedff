"""The problem `robust`."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, Self

import matroidal as mt
from matroidal import checks, fields
from matroidal_robust import _show as summary
from matroidal_robust._problem.enumeration import worst_value
from matroidal_robust._problem.two_stage import FLAGS, TwoStage, TwoStageSolution, fields_of_flags
from matroidal_robust._problem.worst_case import WorstCase
from matroidal_robust._sets.intervals import IntervalSet
from matroidal_robust._subproblems import pair_problem
from matroidal_robust._vectors import total
from matroidal_robust._verify import claims as proofs


@mt.record
class RobustSolution(TwoStageSolution):
    """The base to build now, `first`, with its worst `scenario` and the best reply, `second`.

    The certificate's `worst_case` is that of `worst-case` for `first`. Where one scenario proves
    the bound, it also holds that `scenario`, and the `multiplier` and `alpha` of `base-pair`.

    Attributes:
        objective_is_bound: Whether the search stopped before it knew the worst case of `first`.
            The objective is then a proved upper bound, and `scenario` the worst that was found.
        ratio: From `approximate`: the objective is at most so many times the optimum.
    """

    name = "robust"

    first: list[Hashable] | None = fields.result_elements()
    objective_is_bound: bool = False
    ratio: mt.Number | None = fields.result_numbers(depth=0)


@mt.record
class Robust(TwoStage[RobustSolution]):
    """Which base to build now, when later costs are uncertain and k swaps may answer them.

    Minimises first_cost(X) plus the `worst-case` value of X.
    """

    name = "robust"
    solution_type = RobustSolution
    flags = (mt.Flag("first_cost", "The column of costs now.", required=True), *FLAGS)

    first_cost: fields.Field[mt.Costs, fields.CostsLike] = fields.field(
        lambda value, self: fields.as_costs(value, self.pair[0])
    )

    @cached_property
    def scale(self) -> mt.Scale:
        return mt.Scale.common(super().scale, self.first_cost.scale)

    @classmethod
    def from_table(cls, table: mt.Table, **flags: Any) -> Self:
        return cls(**fields_of_flags(table, flags))

    def verify(self, solution: RobustSolution) -> bool:
        is_bound = solution.objective_is_bound
        checks.require(isinstance(is_bound, bool), "objective_is_bound is neither true nor false")
        checks.require(solution.status == "feasible" or not is_bound, "the objective is a bound")
        if solution.status == "infeasible":
            self._verify_infeasible(solution)
            return True
        first = checks.base(self.pair[0], solution.first, "first")
        proof = checks.certificate(solution, "worst_case")
        later = proofs.best_reply(self, first, solution, proof)
        ceiling = proofs.ceiling(self, first, proof)
        if is_bound:
            checks.require(ceiling is not None, "the certificate lacks 'replies'")
        else:
            complaint = "the certificate does not prove that the scenario is the worst"
            checks.require(ceiling in (None, later), complaint)
        value = total(self.first_cost, first) + (later if ceiling is None else ceiling)
        checks.objective(solution, value * self.scale.denominator, self.scale)
        return self._verify_bound(solution, value) and ceiling is not None

    def enumerated_optimum(self) -> mt.Exact | None:
        seconds = list(self.pair[1].members_at())
        worst = ((x, worst_value(self, x, seconds)) for x in self.pair[0].members_at())
        values = (total(self.first_cost, x) + later for x, later in worst if later is not None)
        return min(values, default=None)

    def describe(self, solution: RobustSolution) -> Iterator[str | mt.Listing]:
        if solution.status == "infeasible":
            yield "No two bases overlap as asked."
            return
        first = self.indexing.positions(solution.first)
        now, value = total(self.first_cost, first), mt.exact(solution.objective)
        at_most = "at most " if solution.objective_is_bound else ""
        if at_most:
            yield "The worst case of this plan is not known: the objective is an upper bound on it."
        if solution.ratio is not None:
            yield f"Guaranteed: at most {mt.pretty(solution.ratio)} times the optimum."
        yield f"Cost now: {summary.amount(self, now)}"
        yield f"Cost later, in the worst case: {at_most}{summary.amount(self, value - now)}"
        yield from summary.of_attack(self, first, solution)
        yield from summary.against_nominal(self, first, solution)

    def roles(self, solution: RobustSolution) -> Mapping[str, Sequence[Any]]:
        return summary.roles(self, self.indexing.positions(solution.first), solution)

    def worst_case_of(self, first: mt.Positions) -> WorstCase:
        """The adversary's problem against one plan."""
        shared = "matroid", "matroids", "uncertainty", "k", "at_least", "at_most", "exactly"
        given = {name: getattr(self, name) for name in shared}
        return WorstCase(base=self.indexing.labels_at(first), **given)

    def _verify_bound(self, solution: RobustSolution, value: mt.Exact) -> bool:
        """Check the bound and the ratio. False if only a search tree could prove them."""
        if solution.bound is None and solution.ratio is None:
            return True
        if solution.ratio is None and isinstance(self.uncertainty, IntervalSet):
            self._verify_as_pair(solution, self.uncertainty.at_upper_end())
            return True
        if solution.ratio is None and "scenario" not in (solution.certificate or ()):
            return False
        floor = proofs.floor(self, self.first_cost, solution.certificate)
        unit = self.scale.denominator
        checks.bound(solution, floor * unit, value * unit, self.scale)
        if solution.ratio is not None:
            with fields.located("ratio"):
                ratio = mt.exact(solution.ratio)
            holds = ratio >= 1 and value <= ratio * floor
            checks.require(holds, f"the certificate does not prove the ratio {solution.ratio}")
        return True

    def _verify_infeasible(self, solution: RobustSolution) -> None:
        checks.require(self.matroid is None, "any base, kept as it is, is feasible")
        claims = solution.first, solution.second, solution.scenario, solution.ratio
        checks.require(all(each is None for each in claims), "infeasible, yet with a plan")
        self._verify_as_pair(solution, self.nominal)

    def _verify_as_pair(self, solution: RobustSolution, later: mt.Costs) -> None:
        """Check the solution as one of `recoverable` or `base-pair` at some later costs."""
        pairs = pair_problem(self, self.first_cost, later)
        shared = "status", "objective", "bound", "tolerance", "certificate", "first", "second"
        pairs.verify(pairs.solution_type(**{name: getattr(solution, name) for name in shared}))

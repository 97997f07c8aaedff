"""The best base so far, the bound, and the solution that they make."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import attrs

import matroidal as mt
from matroidal_failures._problem import FailureRecovery, FailureRecoverySolution
from matroidal_failures._solvers.presolve import Presolved
from matroidal_failures._solvers.repairs import Repairs
from matroidal_search import Incumbent


@attrs.frozen(eq=False)
class Lagrangian:
    """Weights on the scenarios, the costs that they give the elements, and a minimum base.

    A base that costs `unit` more than this one has a value of at least `bound` + 1, and so on.
    """

    weights: list[int]
    unit: int
    cost: mt.Units
    base: mt.Positions
    loads: mt.Positions
    bound: Fraction


class LoadSearch:
    """The state of a search. A value is the largest load, or else Σ prices · loads.

    Attributes:
        k: The largest load allowed.
        prices: The probabilities as integers with no common factor; None without them.
        incumbent: The best base of the minor that keeps to k, and the best bound.
        relaxation: The one with the highest bound so far.
        tree: The certificate of an exact search that proves the bound, if one does.
    """

    def __init__(self, problem: FailureRecovery, presolved: Presolved, run: mt.Run) -> None:
        self.problem = problem
        self.presolved = presolved
        rank = presolved.minor.full_rank
        self.k = rank if problem.k is None else min(problem.k, rank)
        self.prices: list[int] | None = None
        self._step = 1
        self._accepts_any = False
        if problem.probabilities is not None:
            units = problem.probabilities.units.tolist()
            self._step = math.gcd(*units) or 1
            self.prices = [each // self._step for each in units]
        most = self.k * (1 if self.prices is None else sum(self.prices))
        self.incumbent: Incumbent[mt.Positions] = Incumbent(run, self._shown, cutoff=most + 1)
        self.incumbent.prove(0)
        self.tree: Mapping[str, Any] | None = None
        self.relaxation = self._relaxation(self.prices or [1] * presolved.count, 1)
        self.incumbent.prove(self.relaxation.bound)

    @property
    def cutoff(self) -> int:
        """The value of the best base; until there is one, more than any within k can have."""
        return int(self.incumbent.cutoff)

    @property
    def bound(self) -> int:
        """No base within k has a smaller value."""
        return int(self.incumbent.bound)

    @property
    def is_settled(self) -> bool:
        """Whether the best base is proved optimal, or it is proved that there is none."""
        return self.incumbent.is_settled

    @property
    def is_certified(self) -> bool:
        """Whether weights prove all that is known of the bound."""
        return math.ceil(self.relaxation.bound) >= self.bound

    @property
    def is_finished(self) -> bool:
        """Whether better weights could add nothing."""
        return self.is_settled and (self.is_certified or self._accepts_any)

    def accept_any(self) -> None:
        """Count the search as settled by any base within k. Its bound then means nothing."""
        self._accepts_any = True
        self.incumbent.prove(self.k)

    def value(self, loads: mt.Positions) -> int:
        """The value of a base with these loads; `cutoff` if one exceeds k."""
        worst = int(loads.max(initial=0))
        if worst > self.k:
            return self.cutoff
        return worst if self.prices is None else _dot(self.prices, loads.tolist())

    def offer(self, base: mt.Positions) -> mt.Positions:
        """Keep a base if it is the best so far, and return its loads."""
        loads = self.presolved.loads(base)
        self.incumbent.offer(base, self.value(loads))
        return loads

    def weigh(self, weights: list[int], unit: int = 1) -> Lagrangian:
        """Offer the minimum base for weights on the scenarios, and note the bound that it proves.

        With prices, weights / unit must be no less than they are.
        """
        relaxation = self._relaxation(weights, unit)
        if relaxation.bound > self.relaxation.bound:
            self.relaxation = relaxation
            self.incumbent.prove(relaxation.bound)
        return relaxation

    def certificate(self) -> Mapping[str, Any] | None:
        """What proves the bound, if anything does."""
        return {"weights": self._shown_weights()} if self.is_certified else self.tree

    def solution(self) -> FailureRecoverySolution:
        """What is known, as a solution."""
        fields = self.incumbent.fields()
        if self.incumbent.plan is not None:
            fields |= Repairs(self.problem, self.presolved.lifted(self.incumbent.plan)).fields()
        return FailureRecoverySolution(**fields, certificate=self.certificate())

    def _relaxation(self, weights: list[int], unit: int) -> Lagrangian:
        cost = mt.as_units(self.presolved.costs(mt.as_units(weights)))
        base = self.presolved.minor.minimize_at(cost)
        loads = self.offer(base)
        least = _dot(weights, loads.tolist())
        if self.prices is None:
            unit = sum(weights) or 1
        else:
            least -= self.k * (sum(weights) - unit * sum(self.prices))
        return Lagrangian(weights, unit, cost, base, loads, Fraction(least, unit))

    def _shown_weights(self) -> list[mt.Number]:
        weights = self.relaxation.weights
        unit = self.relaxation.unit
        if self.prices is None:
            common = math.gcd(*weights) or 1
            return [weight // common for weight in weights]
        return [self.problem.scale.number(Fraction(w * self._step, unit)) for w in weights]

    def _shown(self, value: mt.Exact) -> mt.Number:
        return self.problem.scale.objective(value * self._step)


def _dot(weights: list[int], loads: list[int]) -> int:
    return sum(weight * load for weight, load in zip(weights, loads, strict=True))

"""The best base so far, the bound, and the solution that they make."""

import math
from fractions import Fraction

import attrs

import matroidal as mt
from matroidal_failures._problem import FailureRecovery, FailureRecoverySolution
from matroidal_failures._solvers.exposure import Exposure


@attrs.frozen(eq=False)
class Weighing:
    """Weights on the scenarios, the costs that they give the elements, and a minimum base.

    A base that costs `unit` more than this one has a value of at least `bound` + 1, and so on.
    """

    weights: list[int]
    unit: int
    cost: mt.Units
    base: mt.Positions
    loads: mt.Positions
    bound: Fraction


class Search:
    """The state of a search. A value is the largest load, or else Σ prices · loads.

    Attributes:
        k: The largest load allowed.
        prices: The probabilities as whole numbers with no common factor; None without them.
        best: The best base so far that keeps to k.
        cutoff: The value of `best`; until there is one, more than any base within k can have.
        bound: No base within k has a smaller value.
        weighing: The one with the highest bound so far.
    """

    def __init__(self, problem: FailureRecovery, exposure: Exposure, run: mt.Run) -> None:
        self.problem, self.exposure, self._run = problem, exposure, run
        rank = exposure.minor.full_rank
        self.k = rank if problem.k is None else min(problem.k, rank)
        self.prices: list[int] | None = None
        self._step = 1
        if problem.probabilities is not None:
            units = problem.probabilities.units.tolist()
            self._step = math.gcd(*units) or 1
            self.prices = [each // self._step for each in units]
        self.best: mt.Positions | None = None
        self.cutoff = self.k * (1 if self.prices is None else sum(self.prices)) + 1
        self.bound = 0
        self.weighing = self._weighing(self.prices or [1] * exposure.count, 1)
        self.raise_bound(math.ceil(self.weighing.bound))

    @property
    def is_settled(self) -> bool:
        """Whether `best` is proved optimal, or it is proved that there is none."""
        return self.bound >= self.cutoff

    @property
    def is_certified(self) -> bool:
        """Whether weights prove all that is known of the bound."""
        return math.ceil(self.weighing.bound) >= min(self.bound, self.cutoff)

    def value(self, loads: mt.Positions) -> int:
        """The value of a base with these loads; `cutoff` if one exceeds k."""
        worst = int(loads.max(initial=0))
        if worst > self.k:
            return self.cutoff
        return worst if self.prices is None else _dot(self.prices, loads.tolist())

    def offer(self, base: mt.Positions) -> mt.Positions:
        """Keep a base if it is the best so far, and return its loads."""
        loads = self.exposure.loads(base)
        if (value := self.value(loads)) < self.cutoff:
            self.best, self.cutoff = base, value
            self._report()
        return loads

    def raise_bound(self, bound: int) -> None:
        """Note a proved bound."""
        if bound > self.bound:
            self.bound = bound
            self._report()

    def weigh(self, weights: list[int], unit: int = 1) -> Weighing:
        """Offer the minimum base for weights on the scenarios, and note the bound that it proves.

        With prices, weights / unit must be no less than they are.
        """
        weighing = self._weighing(weights, unit)
        if weighing.bound > self.weighing.bound:
            self.weighing = weighing
            self.raise_bound(math.ceil(weighing.bound))
        return weighing

    def solution(self) -> FailureRecoverySolution:
        """What is known, as a solution."""
        certificate = {"weights": self._shown_weights()} if self.is_certified else None
        if self.best is None:
            if self.is_settled:
                return FailureRecoverySolution(status="infeasible", certificate=certificate)
            return FailureRecoverySolution(status="unknown", bound=self._shown(self.bound))
        exposure, labels = self.exposure, self.exposure.labels
        recoveries = [
            exposure.mended(self.best, scenario) if load else self.best
            for scenario, load in enumerate(exposure.loads(self.best).tolist())
        ]
        return FailureRecoverySolution(
            status="optimal" if self.is_settled else "feasible",
            objective=self._shown(self.cutoff),
            bound=self._shown(self.bound),
            base=labels(self.best),
            recoveries=list(map(labels, recoveries)),
            certificate=certificate,
        )

    def _weighing(self, weights: list[int], unit: int) -> Weighing:
        cost = mt.as_units(self.exposure.costs(mt.as_units(weights)))
        base = self.exposure.minor.minimize_at(cost)
        loads = self.offer(base)
        least = _dot(weights, loads.tolist())
        if self.prices is None:
            unit = sum(weights) or 1
        else:
            least -= self.k * (sum(weights) - unit * sum(self.prices))
        return Weighing(weights, unit, cost, base, loads, Fraction(least, unit))

    def _shown_weights(self) -> list[mt.Number]:
        weights, unit = self.weighing.weights, self.weighing.unit
        if self.prices is None:
            common = math.gcd(*weights) or 1
            return [weight // common for weight in weights]
        return [self.problem.scale.number(Fraction(w * self._step, unit)) for w in weights]

    def _shown(self, value: int) -> mt.Number:
        return self.problem.scale.objective(value * self._step)

    def _report(self) -> None:
        objective = None if self.best is None else self._shown(self.cutoff)
        bound = self._shown(min(self.bound, self.cutoff))
        self._run.report("search", objective=objective, bound=bound)


def _dot(weights: list[int], loads: list[int]) -> int:
    return sum(weight * load for weight, load in zip(weights, loads, strict=True))

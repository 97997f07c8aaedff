"""Whether Q is linearizable: exactly when (x − x′)ᵀQ(y − y′) = 0 for all members."""

import random
import time
from itertools import product

import attrs
import numpy as np

import matroidal as mt
from matroidal_families import Hull, sample
from matroidal_interaction._model.instance import Instance

_SAMPLES = 3


@attrs.frozen(eq=False)
class Vectors:
    """A linearization, in units: divisor · xᵀQy = a·x + b·y for all members, and divisor > 0."""

    a: mt.Units
    b: mt.Units
    divisor: int = 1

    def numbers(self, scale: mt.Scale) -> list[list[mt.Number]]:
        """The two vectors as a solution shows them."""
        finer = mt.Scale.common(mt.Scale(scale.denominator * self.divisor, scale.decimal))
        return [mt.Costs(vector, finer).numbers() for vector in (self.a, self.b)]


@attrs.frozen(eq=False)
class Refutation:
    """Members x, x′ and y, y′ with (x − x′)ᵀQ(y − y′) ≠ 0."""

    firsts: tuple[mt.Positions, mt.Positions]
    seconds: tuple[mt.Positions, mt.Positions]


def decide(instance: Instance, run: mt.Run) -> Vectors | Refutation:
    """Try a few members, which refute most matrices, and then the affine hulls."""
    return _from_samples(instance, run) or from_hulls(instance, run)


def from_hulls(instance: Instance, run: mt.Run) -> Vectors | Refutation:
    """Test each move of one hull against each move of the other."""
    first, second = (Hull.of(family, run) for family in instance.families)
    if first is None or second is None:
        return Vectors(0 * instance.c, 0 * instance.d)
    row_sum = instance.coupling.row_sum
    for number, move in enumerate(first.moves if second.moves else ()):
        run.check()
        come, go = ([e for e, sign in move.items() if sign == wanted] for wanted in (1, -1))
        if len(broken := np.flatnonzero(second.changes(row_sum(come) - row_sum(go)))):
            firsts = first.origin, first.member(number)
            return Refutation(firsts, (second.origin, second.member(broken[0])))
    # Now xᵀQy = a·x + b·y − K, and a function that is constant on one family must absorb K.
    a = instance.swapped.coupling.row_sum(second.origin)
    b = row_sum(first.origin)
    constant = int(a[first.origin].sum())
    if not second.changes(b).any():
        return Vectors(a, 0 * b)
    if not first.changes(a).any():
        return Vectors(0 * a, b)
    if not constant:
        return Vectors(a, b)
    # If the first hull held 0, then b would have been constant.
    if (level := first.nonzero_constant(run)) is None:
        raise mt.OracleError(f"{type(instance.families[0]).__name__} contradicts itself")
    height = int(level[first.origin].sum())
    level = level.astype(object) * (1 if height > 0 else -1)
    height = abs(height)
    return Vectors(height * a.astype(object) - constant * level, height * b.astype(object), height)


def examine(instance: Instance) -> Vectors | Refutation | None:
    """`decide`, where no solver's clock runs yet: None after a few seconds without an answer."""
    if instance.rank == 0:
        return Vectors(0 * instance.c, 0 * instance.d)
    try:
        return decide(instance, _Budget(3 + min(instance.coupling.entry_count(), 10**7) / 10**6))
    except mt.Stopped:
        return None


class _Budget(mt.Run):
    """A clock of CPU time, so that a busy machine finds the same structure as a quiet one."""

    def __init__(self, seconds: float) -> None:
        super().__init__()
        self._cpu_deadline = time.thread_time() + seconds

    @property
    def remaining(self) -> float:
        return max(0.0, self._cpu_deadline - time.thread_time())


def _from_samples(instance: Instance, run: mt.Run) -> Vectors | Refutation | None:
    rng = random.Random(0)
    xs = list[mt.Positions]()
    ys = list[mt.Positions]()
    for _ in range(_SAMPLES):
        x, y = (sample(family, rng, run) for family in instance.families)
        if x is None or y is None:
            return Vectors(0 * instance.c, 0 * instance.d)
        for other_x, other_y in product(xs, ys):
            change = instance.coupling.row_sum(x) - instance.coupling.row_sum(other_x)
            if change[y].sum() != change[other_y].sum():
                return Refutation((other_x, x), (other_y, y))
        xs.append(x)
        ys.append(y)
    return None

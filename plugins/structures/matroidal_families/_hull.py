"""The affine hull of any family, as one member and the moves to a few others."""

import random
from collections.abc import Iterable, Iterator
from functools import cached_property

import attrs
import numpy as np

import matroidal as mt
from matroidal_families._equations import Equations, Form
from matroidal_families._family import KnownFamily, as_positions

_FRUITLESS_SAMPLES = 20


@attrs.frozen(eq=False, slots=False)
class Hull:
    """An affine hull of members.

    Attributes:
        size: The size of the ground set.
        origin: A member.
        moves: Vectors that span the hull's directions, each from the origin to another member:
            1 at the positions that come, and −1 at those that go.

    Examples:
        >>> len(Hull.of(mt.matroid("uniform", size=3, rank=2), mt.Run()).moves)
        2
    """

    size: int
    origin: mt.Positions
    moves: list[Form]

    @classmethod
    def of(cls, family: mt.FeasibleFamily, run: mt.Run) -> "Hull | None":
        """The hull of a family, or None if it has no member. It never lists the members."""
        size = len(family.indexing)
        if isinstance(family, mt.Matroid):
            base = family.greedy_at(np.arange(size))
            return cls(size, base, list(_linking_exchanges(family, base, run)))
        known = family.spanning_members() if isinstance(family, KnownFamily) else None
        members = iter(_found_by_minimiser(family, run) if known is None else known)
        if (origin := next(members, None)) is None:
            return None
        moves = []
        for member in members:
            run.check()
            if move := _move(origin, member):
                moves.append(move)
        return cls(size, origin, moves)

    def member(self, move: int) -> mt.Positions:
        """The member to which a move leads."""
        return as_positions(self.moves[move].keys() ^ set(self.origin.tolist()))

    def changes(self, vector: mt.Units) -> mt.Units:
        """How much each move changes a linear function. It is constant if all are 0."""
        positions, signs, starts = self._flat
        return np.add.reduceat(vector[positions] * signs, starts) if self.moves else vector[:0]

    def nonzero_constant(self, run: mt.Run) -> mt.Units | None:
        """A linear function with one value on all members, not 0; None if the hull holds 0."""
        ones, inside = np.ones(self.size, dtype=np.int64), self.origin.tolist()
        if inside and not self.changes(ones).any():
            return ones
        equations = Equations(self.size)
        for move in self.moves:
            run.check()
            equations.restrict(move)
        for form in equations.forms:
            if sum(form.get(position, 0) for position in inside):
                return _dense(form, self.size)
        return None

    @cached_property
    def _flat(self) -> tuple[mt.Positions, mt.Positions, mt.Positions]:
        entries = np.array([entry for move in self.moves for entry in move.items()], np.int64)
        positions, signs = entries.reshape(-1, 2).T
        return positions, signs, np.cumsum([0, *map(len, self.moves)])[:-1]


def sample(family: mt.FeasibleFamily, rng: random.Random, run: mt.Run) -> mt.Positions | None:
    """The cheapest member under random costs, which are positive if others would be slow.

    Examples:
        >>> len(sample(mt.matroid("uniform", size=3, rank=2), random.Random(0), mt.Run()))
        2
    """
    draws = np.random.default_rng(rng.getrandbits(64)).random(len(family.indexing))
    signed = (2000 * draws).astype(np.int64) - 1000
    # Lengths of very different sizes make for roundabout paths.
    cost = signed if family.minimizes_quickly(signed) else (2 ** (20 * draws)).astype(np.int64)
    return family.minimize_within(cost, run)


def _linking_exchanges(matroid: mt.Matroid, base: mt.Positions, run: mt.Run) -> Iterator[Form]:
    """Exchanges that connect each component; a function is constant if it is so on each."""
    from networkx.utils import UnionFind

    working, linked = matroid.working_base(base), UnionFind()
    for entering in matroid.indexing.complement(base).tolist():
        run.check()
        for leaving in working.circuit(entering):
            if linked[entering] != linked[leaving]:
                linked.union(entering, leaving)
                yield {entering: 1, leaving: -1}


def _found_by_minimiser(family: mt.FeasibleFamily, run: mt.Run) -> Iterator[mt.Positions]:
    """Each form that may be constant is so, or is least or greatest at a member that is new."""
    size, rng = len(family.indexing), random.Random(0)
    origin = family.minimize_within(np.zeros(size, dtype=np.int64), run)
    if origin is None:
        return
    yield origin
    equations, away = Equations(size), 1 - 2 * family.indexing.mask(origin)
    is_quick = family.minimizes_quickly(np.full(size, -1))
    fruitless = 0
    while not is_quick and fruitless < _FRUITLESS_SAMPLES:
        member = _present(sample(family, rng, run), family)
        is_new = equations.restrict(_move(origin, member))
        fruitless = 0 if is_new else fruitless + 1
        yield from [member] * is_new
    while equations.forms:
        run.report("finding the affine hull", size - len(equations.forms), size)
        form = _dense(equations.forms[-1], size).astype(object)
        for cost in form, -form:
            # Ties go to members near the origin, which keeps the elimination sparse.
            tied = mt.as_units(cost * (size + 1) + away if is_quick else cost)
            member = _present(family.minimize_within(tied, run), family)
            if form[member].sum() != form[origin].sum():
                equations.restrict(_move(origin, member))
                yield member
                break
        else:
            equations.forms.pop()


def _present(member: mt.Positions | None, family: mt.FeasibleFamily) -> mt.Positions:
    if member is None:
        raise mt.OracleError(f"{type(family).__name__}.minimize found a member, and then none")
    return member


def _move(origin: Iterable[int], member: Iterable[int]) -> Form:
    before, after = (set(np.asarray(each).tolist()) for each in (origin, member))
    return dict.fromkeys(after - before, 1) | dict.fromkeys(before - after, -1)


def _dense(form: Form, size: int) -> mt.Units:
    return mt.as_units([form.get(position, 0) for position in range(size)])

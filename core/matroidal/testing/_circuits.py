"""A search for broken axioms in a large system, where random windows would miss a small fault.

A system that is closed under subsets is a matroid exactly when its circuits can be eliminated:
for two that share an element, their union without it is dependent. Faults in real code tend to
show in short circuits, of the system itself or of a minor of small rank, so those are listed.
"""

import random
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, islice

from matroidal._structures.matroid import Matroid
from matroidal.testing._common import Counterexample, shown, shuffled

# Calls of the oracle on pairs. Triples get a quarter as many, and quadruples a sixteenth. That
# covers all pairs of 200 elements, and all triples of 30.
_CALLS_IN_THE_SYSTEM = 20_000
_CALLS_IN_A_MINOR = 400
_MINORS = 12
_BASES = 4
_FUNDAMENTAL_CIRCUITS = 12

Circuit = frozenset[int]


def check_circuits(matroid: Matroid, rng: random.Random) -> None:
    """Eliminate short circuits, those of small minors, and fundamental ones."""
    size = len(matroid.indexing)
    short = _short_circuits(matroid, [], shuffled(size, rng).tolist(), _CALLS_IN_THE_SYSTEM)
    found = [*short, *_fundamental_circuits(matroid, rng)]
    _eliminate(matroid, [], found, _CALLS_IN_THE_SYSTEM // 4, rng)
    for number in range(_MINORS):
        base = matroid.greedy_at(shuffled(size, rng)).tolist()
        # Half of the minors have a rank of 1 to 3, and the others have few elements contracted.
        few = 1 + number // 2 % 3
        contracted = base[: max(0, len(base) - few)] if number % 2 else base[:few]
        others = matroid.indexing.complement(contracted).tolist()
        rng.shuffle(others)
        short = _short_circuits(matroid, contracted, others, _CALLS_IN_A_MINOR)
        _eliminate(matroid, contracted, short, _CALLS_IN_A_MINOR, rng)


def _short_circuits(
    matroid: Matroid, contracted: list[int], elements: list[int], calls: int
) -> list[Circuit]:
    """The circuits of two to four elements in a minor, as far as the calls last for each size."""
    elements = [e for e in elements[:calls] if matroid.is_independent_at([*contracted, e])]
    found: set[Circuit] = set()
    for length in 2, 3, 4:
        for subset in islice(_colex(elements, length), calls // 4 ** (length - 2)):
            parts = (part for n in range(2, length) for part in combinations(subset, n))
            is_minimal = not any(frozenset(part) in found for part in parts)
            if is_minimal and not matroid.is_independent_at([*contracted, *subset]):
                found.add(frozenset(subset))
    return sorted(found, key=len)


def _colex(elements: list[int], length: int) -> Iterator[tuple[int, ...]]:
    """The subsets of one size, with all those of the first few elements first."""
    for last in range(length - 1, len(elements)):
        for rest in combinations(elements[:last], length - 1):
            yield *rest, elements[last]


def _fundamental_circuits(matroid: Matroid, rng: random.Random) -> Iterator[Circuit]:
    for _ in range(_BASES):
        base = matroid.greedy_at(shuffled(len(matroid.indexing), rng)).tolist()
        outside = matroid.indexing.complement(base).tolist()
        for element in rng.sample(outside, min(len(outside), _FUNDAMENTAL_CIRCUITS)):
            dependent = {*base, element}
            for member in base:
                if not matroid.is_independent_at(sorted(dependent - {member})):
                    dependent.remove(member)
            yield frozenset(dependent)


def _eliminate(
    matroid: Matroid, contracted: list[int], circuits: list[Circuit], calls: int, rng: random.Random
) -> None:
    """Try the pairs of circuits through each element, with an equal share of the calls for each."""
    through = defaultdict(list)
    for circuit in dict.fromkeys(circuits):
        for element in circuit:
            through[element].append(circuit)
    for element, sharing in through.items():
        share = max(3, calls // len(through))
        pairs = list(islice(_colex(list(range(len(sharing))), 2), share // 2))
        if len(pairs) == share // 2 and len(sharing) > 1:
            pairs += (tuple(rng.sample(range(len(sharing)), 2)) for _ in range(share // 2))
        for first, second in pairs:
            one, other = sharing[first], sharing[second]
            rest = [*contracted, *(one | other) - {element}]
            if matroid.is_independent_at(rest):
                sets = (shown(matroid, [*contracted, *each]) for each in (one, other))
                raise Counterexample(
                    f"exchange fails: {' and '.join(sets)} are dependent, and independent without "
                    f"{shown(matroid, [element])}, yet {shown(matroid, rest)} is independent"
                )

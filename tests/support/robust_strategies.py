"""Small random problems under uncertainty, and seeded ones on which the searches must branch."""

from fractions import Fraction

import numpy as np
from hypothesis import strategies as st

import matroidal as mt
from support.networks import network
from support.strategies import bases, costs, matroids, sizes, vectors

KINDS = "interval", "cardinality", "volume", "fractional", "scenarios"
BUDGETS = st.sampled_from([0, 1, 1, 2, 3, Fraction(3, 2), 0.7, 7, 10**30])


def wild_costs(size, least=-9):
    """Costs of very different sizes, and long decimals."""
    entries = st.sampled_from([1e30, 1e-9, 0, 1, 3, 0.1, 0.30000000000000004, 10**400, least])
    return vectors(entries, size)


@st.composite
def uncertainties(draw, kind, size, numbers=costs):
    if kind == "scenarios":
        return {"type": kind, "costs": draw(st.lists(numbers(size), min_size=1, max_size=4))}
    fields = {"type": kind, "nominal": draw(numbers(size)), "deviation": draw(numbers(size, 0))}
    return fields if kind == "interval" else {**fields, "budget": draw(BUDGETS)}


@st.composite
def problems(draw, name, kind, numbers=costs, paired=False):
    size = draw(sizes(6))
    matroid = draw(matroids(size))
    if paired:
        bound = draw(st.sampled_from(["at_least", "at_most", "exactly"]))
        fields = {"matroids": [matroid, draw(matroids(size))], bound: draw(st.integers(0, 2))}
    else:
        fields = {"matroid": matroid, "k": draw(st.sampled_from([1, 1, 0, 2, 9]))}
    if name == "robust":
        fields["first_cost"] = draw(numbers(size))
    else:
        fields["base"] = draw(bases(matroid))
    return mt.problem(name, uncertainty=draw(uncertainties(kind, size, numbers)), **fields)


def contested(kind, seed, size=12, budget=2, k=1, **structure):
    """A `robust` problem whose deviations outweigh its nominal costs; by default on a network."""
    rng = np.random.default_rng(seed)
    first, nominal, deviation = rng.integers(1, [[20], [20], [80]], (3, size))
    fields = {"nominal": nominal, "deviation": deviation}
    if kind == "scenarios":
        fields = {"costs": rng.integers(80, size=(4, size))}
    elif kind != "interval":
        fields["budget"] = budget * (30 if kind == "volume" else 1)
    if not structure:
        structure = {"matroid": mt.matroid("graphic", edges=network("random", size, seed)[0])}
    structure = structure if "matroids" in structure else {**structure, "k": k}
    return mt.problem("robust", first_cost=first, uncertainty={"type": kind, **fields}, **structure)


def against_cheapest(robust):
    """The `worst-case` problem of the base that is cheapest now."""
    return robust.worst_case_of(robust.matroid.minimize_at(robust.first_cost.units))

"""Reading the fields of `polymatroid-pair`."""

from typing import TYPE_CHECKING, Any

import matroidal as mt
from matroidal import fields
from matroidal_polymatroids import Submodular

if TYPE_CHECKING:
    from matroidal_polymatroid_pair._problem import PolymatroidPair


def polymatroids(value: object, problem: "PolymatroidPair") -> tuple[mt.SetSystem, ...]:
    """Two polymatroids on one ground set. A plain function of a set may stand for either."""

    def read(given: Any, _: int) -> Any:
        is_function = callable(given) and not isinstance(given, mt.Structure | type)
        return given if is_function else fields.as_structure(given, mt.Polymatroid)

    pair = fields.as_pair(value, read)
    grounds = [each.indexing.labels for each in pair if isinstance(each, mt.Polymatroid)]
    if problem.ground is not None and len(grounds) == 2:
        raise mt.InputError("both have a ground set of their own, so leave out 'ground'")
    if problem.ground is None and not grounds:
        raise mt.InputError("two functions need the field 'ground', the list of their elements")
    ground = grounds[0] if problem.ground is None else problem.ground
    first, second = (p if isinstance(p, mt.Polymatroid) else Submodular(p, ground) for p in pair)
    return first, fields.require_same_ground(first, second)


def costs(value: object, problem: "PolymatroidPair") -> tuple[mt.Costs, ...]:
    """A vector for each polymatroid, in one unit."""
    over = problem.polymatroids
    return mt.align(*fields.as_pair(value, lambda cost, side: fields.as_costs(cost, over[side])))


def overlap(value: object, _: object) -> mt.Exact:
    """A bound on the overlap."""
    if (amount := mt.exact(value)) < 0:
        raise mt.InputError(f"{fields.quoted(value)} is negative")
    return amount

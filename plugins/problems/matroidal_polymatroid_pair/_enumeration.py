"""The optimum from the list of all pairs on a grid, to test the solvers against."""

import math
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

import matroidal as mt

if TYPE_CHECKING:
    from matroidal_polymatroid_pair._problem import PolymatroidPair


def enumerated_optimum(problem: "PolymatroidPair") -> mt.Exact | None:
    """Some optimum lies on the grid on which all ranks and the overlap lie."""
    size = len(problem.costs[0])
    subsets = np.arange(2**size)[:, None] >> np.arange(size) & 1
    ranks = [[p.rank_at(np.flatnonzero(row)) for row in subsets] for p in problem.polymatroids]
    amounts = *ranks[0], *ranks[1], problem.least, problem.most or 0
    grid = math.lcm(*(amount.denominator for amount in amounts))
    xs, ys = (_integer_bases(subsets, np.array([int(r * grid) for r in each])) for each in ranks)
    overlaps = np.minimum(xs[:, None], ys).sum(axis=2)
    is_allowed = overlaps >= int(problem.least * grid)
    if problem.most is not None:
        is_allowed &= overlaps <= int(problem.most * grid)
    if not is_allowed.any():
        return None
    first_cost, second_cost = problem.costs
    values = np.add.outer(xs @ first_cost.units, ys @ second_cost.units)
    return Fraction(int(values[is_allowed].min()), grid * first_cost.scale.denominator)


def _integer_bases(subsets: mt.Units, ranks: mt.Units) -> mt.Units:
    """A row for each integer vector of the base polytope, from the ranks of all subsets."""
    singletons = ranks[2 ** np.arange(subsets.shape[1])]
    box = np.array(list(np.ndindex(*(singletons + 1))), dtype=np.int64)
    box = box[box.sum(axis=1) == ranks[-1]]
    return np.asarray(box[(box @ subsets.T <= ranks).all(axis=1)])

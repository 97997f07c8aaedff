"""The two base polytopes in floating point, for the solvers that use an LP or a MIP."""

import numpy as np

import matroidal as mt
from matroidal_mip import Model
from matroidal_polymatroid_pair._problem import PolymatroidPair
from matroidal_polymatroid_pair._solvers.pairs import Vector


def ranges(problem: PolymatroidPair, run: mt.Run) -> Vector:
    """For each polymatroid, the least and the most that each element holds in a base."""
    box = np.zeros((2, 2, len(problem.costs[0])), dtype=object)
    for (least, most), polymatroid in zip(box, problem.polymatroids, strict=True):
        for element in range(len(least)):
            run.check()
            others = polymatroid.rank_at(polymatroid.indexing.complement([element]))
            least[element] = polymatroid.full_rank - others
            most[element] = polymatroid.rank_at([element])
    return box


def bases_model(
    problem: PolymatroidPair, box: Vector, cost_unit: int
) -> tuple[Model, mt.Positions, mt.Positions]:
    """A model with the variables x and y. An oracle's rank inequalities are cut in when broken."""
    model = Model()
    vectors = []
    for side, (least, most) in enumerate(box):
        cost = problem.costs[side].units.astype(object) / cost_unit
        vectors.append(model.variables(len(cost), lower=least, upper=most, cost=cost))
        problem.polymatroids[side].formulate(model, vectors[-1])
    return model, vectors[0], vectors[1]

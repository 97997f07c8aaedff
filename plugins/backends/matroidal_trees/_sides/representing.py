"""Which matroids the kernels can hold, and how. Only a `CompiledSide` loads numba."""

import numpy as np

import matroidal as mt
from matroidal_graphic import GraphicMatroid
from matroidal_partition import PartitionMatroid
from matroidal_trees._kernels.arrays import NONE
from matroidal_trees._kernels.graph import Graph, Representation, graph_of
from matroidal_trees._sides.general import GeneralSide
from matroidal_trees._sides.side import Sides
from matroidal_uniform import UniformMatroid


def represent(matroid: mt.Matroid) -> Representation | None:
    """A matroid as a sum of graphs, truncated or dual; None if it is not known to be one."""
    if isinstance(matroid, GraphicMatroid):
        return Representation.of(graph_of(matroid.network.ends))
    if isinstance(matroid, UniformMatroid):
        return of_blocks(np.zeros(len(matroid.indexing), np.int64), np.array([matroid.full_rank]))
    if isinstance(matroid, PartitionMatroid):
        blocks = of_blocks(matroid.block_of, matroid.capacities)
        if matroid.is_plain:
            return blocks
        return None if matroid.minima.any() else blocks.truncated(matroid.full_rank)
    if isinstance(matroid, mt.Dual):
        primal = represent(matroid.of)
        return primal and primal.dual()
    if isinstance(matroid, mt.Truncation):
        whole = represent(matroid.of)
        return whole and whole.truncated(int(matroid.fields()["rank"]))  # type: ignore[call-overload]
    if isinstance(matroid, mt.DirectSum):
        parts = [part for part in map(represent, matroid.of) if part is not None]
        return _direct_sum(parts) if len(parts) == len(matroid.of) > 0 else None
    return None


def sides_of(first: mt.Matroid, second: mt.Matroid) -> Sides:
    """Compiled if both matroids can be. If they turn out to be the same, one object twice."""
    one = represent(first)
    other = one if second is first else represent(second)
    if one is None or other is None:
        general = GeneralSide(first)
        return general, general if second is first else GeneralSide(second)
    return compiled_sides(one, other)


def compiled_sides(one: Representation, other: Representation) -> Sides:
    """`sides_of` two representations."""
    from matroidal_trees._sides.compiled import CompiledSide

    arrays = zip((one.graph.ends, *one[1:]), (other.graph.ends, *other[1:]), strict=True)
    is_same = one is other or all(np.array_equal(*pair) for pair in arrays)
    compiled = CompiledSide(one)
    return compiled, compiled if is_same else CompiledSide(other)


def of_blocks(block_of: mt.Positions, capacities: mt.Positions) -> Representation:
    """A block of capacity 1 is a bundle of parallel edges, and a larger one a truncated star."""
    is_star = capacities > 1
    centre = 2 * block_of
    leaf = 2 * len(capacities) + np.cumsum(is_star[block_of]) - 1
    other_end = np.where(is_star[block_of], leaf, centre + capacities[block_of])
    group = np.where(is_star, np.cumsum(is_star) - 1, NONE)[block_of]
    return Representation.of(graph_of(np.column_stack([centre, other_end])))._replace(
        group=group.astype(np.int32), limits=capacities[is_star].astype(np.int32)
    )


def _direct_sum(parts: list[Representation]) -> Representation:
    ends = []
    groups = []
    vertex_count = group_count = 0
    for part in parts:
        ends.append(part.graph.ends + np.int32(vertex_count))
        groups.append(np.where(part.group == NONE, part.group, part.group + np.int32(group_count)))
        vertex_count += part.graph.vertex_count
        group_count += len(part.limits)
    return Representation(
        graph=Graph(np.concatenate(ends), vertex_count),
        is_dual=np.concatenate([part.is_dual for part in parts]),
        group=np.concatenate(groups),
        limits=np.concatenate([part.limits for part in parts]),
    )

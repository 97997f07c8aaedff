"""Roots and side conditions, as a plain graph that has the very same matroid.

Roots are merged into one vertex. So are the ends of a required edge, which then hangs from that
vertex as a bridge. A forbidden edge becomes a loop. No solver needs to know of any of this.
"""

from collections.abc import Iterable, Iterator, Mapping

import attrs
import numpy as np

import matroidal as mt
from matroidal.fields import as_vertex, located, named, quoted
from matroidal_graphic._forest import merge_ends


def with_roots(network: mt.Network, roots: object) -> mt.Network:
    """A network that knows its roots. One text is one root."""
    with located("roots"):
        if isinstance(roots, Mapping) or not isinstance(roots, Iterable):
            raise mt.InputError(f"expected a list of vertices, not {quoted(roots)}")
        given = [roots] if isinstance(roots, str) else roots
        positions = dict.fromkeys(as_vertex(root, network) for root in given)
    return attrs.evolve(network, roots=tuple(positions))


def joined_at_roots(network: mt.Network) -> mt.Network:
    """The plain graph in which the first root stands for them all."""
    if not network.roots:
        return network
    is_root = network.vertices.mask(network.roots)
    ends = np.where(is_root[network.ends], network.roots[0], network.ends)
    return attrs.evolve(network, ends=ends, roots=())


def constrained_graph(
    plain: mt.Network, real: mt.Network, conditions: mt.SideConditions
) -> mt.Network:
    """The plain graph under some conditions. Errors speak of the real network."""
    count = len(plain.vertices)
    merged = merge_ends(plain.ends[conditions.required], count)
    # A forest leaves over one vertex for each of its edges, which becomes the far end of a bridge.
    spare = np.flatnonzero(merged != np.arange(count))
    if len(spare) < len(conditions.required):
        raise mt.InputError(_required_cycle(real, conditions))
    if len(conditions.forbidden):
        _require_no_cut(plain, real, conditions.forbidden)
    ends = merged[plain.ends]
    ends[conditions.required] = np.column_stack([merged[spare], spare])
    ends[conditions.forbidden, 1] = ends[conditions.forbidden, 0]
    return attrs.evolve(plain, ends=ends)


def cut_off(
    ends: mt.Positions, remaining: mt.Positions, count: int, roots: tuple[int, ...]
) -> mt.Positions:
    """The vertices that lose their way to a root, or to most of their component, with some edges.

    Args:
        ends: All the edges, with the roots joined.
        remaining: The ends of the edges that stay.
        count: The number of vertices.
        roots: The first stands for all.
    """
    component = merge_ends(ends, count)
    piece = merge_ends(remaining, count)
    size = np.bincount(piece, minlength=count)
    size[piece[list(roots[:1])]] = count + 1
    # Of the pieces of a component the largest counts as the network, and the earliest in a tie.
    merit = size[piece] * count - piece
    best = np.zeros(count, dtype=np.int64)
    np.maximum.at(best, component, merit)
    return np.flatnonzero(merit < best[component])


def describe_roots(real: mt.Network, ends: mt.Positions) -> Iterator[str]:
    """Name the roots, and the sites from which these edges lead to none of them."""
    word = "Root" if len(real.roots) == 1 else "Roots"
    yield f"{word}: {named(real.roots, real.vertex_name)}."
    component = merge_ends(ends, len(real.vertices))
    is_served = np.isin(component, component[list(real.roots)])
    is_linked = real.vertices.mask(real.ends.ravel())
    if len(unserved := np.flatnonzero(is_linked & ~is_served)):
        parts = len(np.unique(component[unserved]))
        which = (
            "1 part has no root, and gets"
            if parts == 1
            else f"{parts:,} parts have no root, and each gets"
        )
        yield f"{which} a tree of its own: {named(unserved, real.vertex_name)}."


def _required_cycle(real: mt.Network, conditions: mt.SideConditions) -> str:
    cycle = conditions.required_circuit()
    assert cycle is not None
    links = named(cycle, real.edge_name)
    degrees = np.bincount(real.ends[cycle].ravel(), minlength=len(real.vertices))
    path_ends = np.flatnonzero(degrees % 2)
    if len(path_ends) == 2 and set(path_ends.tolist()) <= set(real.roots):
        one, other = map(real.vertex_name, path_ends.tolist())
        return f"the required links form a cycle through the roots {one} and {other}: {links}"
    return f"the required links form a cycle: {links}"


def _require_no_cut(plain: mt.Network, real: mt.Network, forbidden: mt.Positions) -> None:
    allowed = plain.ends[plain.edges.complement(forbidden)]
    is_same_graph = plain.vertices is real.vertices  # A minor has vertices of its own.
    sites = cut_off(plain.ends, allowed, len(plain.vertices), real.roots if is_same_graph else ())
    if len(sites):
        touches = plain.vertices.mask(sites)[plain.ends[forbidden]].any(axis=1)
        name_of = real.vertex_name if is_same_graph else plain.vertex_name
        raise mt.InputError(
            f"the forbidden links cut off {named(sites, name_of)}, which can only be reached by "
            + named(forbidden[touches], real.edge_name)
        )

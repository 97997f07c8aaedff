"""Points where δ/2 divides every length: Lendl, Sections 2.4 and 2.6.

Lengths count in δ/2 and positions in δ/4. A piece of odd length 2z + 1 holds z points for free. It
holds one more if it is matched, and a vertex of T holds a point that pushes the free ones away.
"""

from typing import Any, NamedTuple

import matroidal as mt
from matroidal_dispersion._metric import Metric, Row
from matroidal_dispersion._solvers.blossoms import FREE, Forest


class _Piece(NamedTuple):
    u: int
    v: int
    edge: int
    start: int
    length: int


def disperse(metric: Metric, run: mt.Run) -> tuple[list[Row], dict[str, Any]]:
    """A best set and its certificate, for a metric whose δ is 4."""
    pieces, looped, count = _odd_pieces(metric)
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for u, v, *_ in pieces:
        if u != v:
            neighbours[u].append(v)
            neighbours[v].append(u)
    forest = Forest(neighbours, range(count), run)

    # T minimises |Γ(T)| − |T| over X₁. It is the source side of a minimum cut, which a maximum
    # matching of X₁ into Y leaves reachable.
    x1 = {x for x in forest.outer - looped if forest.inner.issuperset(neighbours[x])}
    t = Forest([neighbours[x] if x in x1 else [] for x in range(count)], sorted(x1), run)
    mate = [
        FREE if x in t.inner or other in t.inner else other for x, other in enumerate(forest.mate)
    ]

    rows, unplaced = [], set(t.outer)
    for u, v, edge, start, length in pieces:
        z = length // 2
        if u in t.outer or v in t.outer:
            rows.append(Row(edge, start + (4 if u in t.outer else 2), z))
            for end, position in (u, start), (v, start + 2 * length):
                if end in unplaced:
                    unplaced.remove(end)
                    rows.append(Row(edge, position, 1))
        elif mate[u] == v:
            mate[u] = mate[v] = FREE
            rows.append(Row(edge, start + 1, z + 1))
        else:
            rows.append(Row(edge, start + 3, z))
    return rows, {"barrier": sorted(forest.inner), "partners": _partners(neighbours, looped, run)}


def _odd_pieces(metric: Metric) -> tuple[list[_Piece], set[int], int]:
    """The pieces, the vertices on an odd loop (which are never worth a point), and their number."""
    pieces, looped, count = [], set(), len(metric.incident)
    for edge, (u, v) in enumerate(metric.ends):
        length = metric.lengths[edge] // 2
        if length % 2 == 0:
            pieces.append(_Piece(u, count, edge, 0, length - 1))
            pieces.append(_Piece(count, v, edge, 2 * length - 2, 1))
            count += 1
        elif u == v and length == 1:
            # Its middle blocks u just as that of a pendant edge would, whose tip takes no point.
            pieces.append(_Piece(u, count, edge, 0, 1))
            looped.add(count)
            count += 1
        else:
            pieces.append(_Piece(u, v, edge, 0, length))
            if u == v:
                looped.add(u)
    return pieces, looped, count


def _partners(neighbours: list[list[int]], looped: set[int], run: mt.Run) -> list[int | None]:
    """A neighbour for as many vertices as possible, and no neighbour twice."""
    count = len(neighbours)
    choices = [[count + other for other in others] for others in neighbours]
    for vertex in looped:
        choices[vertex].append(count + vertex)
    mate = Forest([*choices, *neighbours], range(count), run).mate
    return [None if other == FREE else other - count for other in mate[:count]]

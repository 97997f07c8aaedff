"""Points on a forest, from the leaves up."""

from collections import defaultdict

from matroidal_dispersion._metric import Metric, Row


def disperse(metric: Metric) -> list[Row]:
    """Put each point as low as it can go, and where branches meet drop those that clash.

    An edge that closes a cycle is cut loose from its far end. That shortens no distance, so on any
    network the number of these points bounds the optimum.
    """
    delta, rows = metric.delta, []
    for sweep in metric.sweeps:
        root = sweep[0][1]
        edge_into = {far: edge for edge, _, far in reversed(sweep)} | {root: -1}
        # For each vertex and branch: the distance to its highest point, and that point's edge.
        below: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        numbers: dict[int, int] = {}
        starts = []
        for edge, near, far in reversed(sweep):
            branches = below.pop(far, []) if edge_into[far] == edge else []
            depth, highest = _join(branches, numbers, delta)
            gap, length = delta - depth, metric.lengths[edge]
            if gap > length:
                below[near].append((depth + length, highest))
                continue
            numbers[edge] = (length - gap) // delta + 1
            below[near].append(((length - gap) % delta, edge))
            starts.append((far, edge, gap))
        _join(below[root], numbers, delta)
        rows += [metric.row_from(far, edge, gap, numbers[edge]) for far, edge, gap in starts]
    return rows


def _join(branches: list[tuple[int, int]], numbers: dict[int, int], delta: int) -> tuple[int, int]:
    """Drop the points that clash at a vertex, and return the nearest that stays.

    Of those within δ/2 only the farthest can stay. A point that lay under a dropped one is too far
    to clash, or to be the nearest.
    """
    close = [branch for branch in branches if 2 * branch[0] < delta]
    nearest = min((branch for branch in branches if 2 * branch[0] >= delta), default=(delta, -1))
    if close and max(close)[0] + nearest[0] >= delta:
        nearest = max(close)
        close.remove(nearest)
    for _, edge in close:
        numbers[edge] -= 1
    return nearest

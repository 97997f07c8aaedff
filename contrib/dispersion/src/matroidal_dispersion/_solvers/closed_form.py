"""Points where δ divides every length."""

from matroidal_dispersion._metric import Metric, Row


def disperse(metric: Metric) -> list[Row]:
    """On a tree start at the root; elsewhere keep δ/2 from every vertex."""
    rows, delta = [], metric.delta
    for sweep in metric.sweeps:
        is_tree = len({end for _, *ends in sweep for end in ends}) > len(sweep)
        if is_tree:
            rows.append(metric.row_from(sweep[0][1], sweep[0][0], 0, 1))
        gap = delta if is_tree else delta // 2
        rows += [
            metric.row_from(near, edge, gap, metric.lengths[edge] // delta)
            for edge, near, _ in sweep
        ]
    return rows

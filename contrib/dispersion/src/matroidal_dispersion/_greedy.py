"""A quick dispersed set on any network."""

import matroidal as mt
from matroidal_dispersion._metric import Metric, Row


def disperse(metric: Metric, run: mt.Run) -> list[Row]:
    """Sweep each component from its far side inwards, placing every point as soon as it fits."""
    delta, rows, clearance = metric.delta, list[Row](), dict[int, int]()
    for sweep in metric.sweeps:
        for edge, near, far in reversed(sweep):
            if run.stopped:
                return rows
            length, gap = metric.lengths[edge], delta - clearance.get(far, delta)
            number = (length - gap - delta + clearance.get(near, delta)) // delta + 1
            if number <= 0:
                continue
            rest = length - gap - (number - 1) * delta
            # The first point and the last may meet round the outside.
            if number > 1 and gap + rest + metric.near(far).get(near, delta) < delta:
                number, rest = number - 1, rest + delta
            rows.append(metric.row_from(far, edge, gap, number))
            metric.spread(clearance, [(gap, far), (rest, near)])
    return rows

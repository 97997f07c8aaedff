"""The intervals on a timeline."""

import heapq
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_steiner._problem import SteinerCycle, SteinerProblem

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NAMED_UP_TO = 60
_FAINT = "0.81"


class Timeline(mt.Picture):
    """The intervals as bars, coloured by path, with a dotted line for each step."""

    name = "timeline"
    problem = SteinerProblem

    def draw(self, problem: SteinerProblem[Any], solution: mt.Solution, axes: "Axes") -> None:
        from matroidal_plot import PALETTE

        left, right = (np.array(problem.intervals.numbers(side), dtype=float) for side in (0, 1))
        lane, walks = _lanes(left, right), problem.walks(solution)
        is_cycle, is_small = isinstance(problem, SteinerCycle), len(left) <= _NAMED_UP_TO
        width = 2.5 if is_small else 1
        is_required, shade = np.array(problem.is_required(), dtype=bool), np.full(len(left), -1)
        steps: list[list[tuple[int, int]]] = [[] for _ in PALETTE]
        for number, walk in enumerate(walks):
            shade[walk] = number % len(PALETTE)
            steps[number % len(PALETTE)] += pairwise(walk + walk[:is_cycle])

        def lines(x: Any, y: Any, **style: Any) -> None:
            gap = np.full(len(x[0]), np.nan)
            axes.plot(*(np.column_stack([*each, gap]).ravel() for each in (x, y)), **style)

        for number, colour in enumerate([_FAINT, *PALETTE], -1):
            for required in False, True:
                bars = np.flatnonzero((shade == number) & (is_required == required))
                thickness = width * (1 + 2 * required)
                look = {"color": colour, "lw": thickness}
                lines((left[bars], right[bars]), (lane[bars],) * 2, solid_capstyle="round", **look)
                dots = bars[left[bars] == right[bars]]
                axes.plot(left[dots], lane[dots], "o", color=colour, ms=thickness + 2)
        for colour, pairs in zip(PALETTE, steps, strict=True):
            one, other = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
            start, stop = np.maximum(left[one], left[other]), np.minimum(right[one], right[other])
            # The steps into and out of an interval are set apart.
            shared = start + (stop - start) * (1 + np.arange(len(one)) % 2) / 3
            knobs = {"marker": "o" if is_small else "", "ms": 4, "mfc": "white"}
            lines((shared, shared), (lane[one], lane[other]), color=colour, lw=1.2, ls=":", **knobs)
        for index in range(len(left) if is_small else 0):
            name = "".join(filter(str.isprintable, problem.intervals.label(index)))[:24]
            place = left[index], lane[index]
            axes.annotate(name, place, (2, 7), textcoords="offset points", size=8, parse_math=False)

        axes.set_yticks([])
        axes.set_ylim(-1, lane.max(initial=0) + 1)
        axes.spines[["top", "left", "right"]].set_visible(False)
        what = "A cycle" if is_cycle else f"{len(walks):,} path{'s' * (len(walks) != 1)}"
        title = f"{what} through the {len(problem.required):,} required intervals (thick)"
        axes.set_title(title, loc="left", fontsize=11)


def _lanes(left: NDArray[Any], right: NDArray[Any]) -> NDArray[Any]:
    """For each interval the lowest lane that is free when it starts."""
    lane, busy, free = np.zeros(len(left)), list[tuple[float, int]](), list[int]()
    margin = (right.max() - left.min()) / (50 + len(left)) if len(left) else 0
    for index in np.argsort(left, kind="stable").tolist():
        while busy and busy[0][0] + margin < left[index]:
            heapq.heappush(free, heapq.heappop(busy)[1])
        lane[index] = chosen = heapq.heappop(free) if free else len(busy)
        heapq.heappush(busy, (right[index], chosen))
    return lane

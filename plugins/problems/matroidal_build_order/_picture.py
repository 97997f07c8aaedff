"""The picture `periods`."""

from typing import TYPE_CHECKING

import numpy as np

import matroidal as mt
from matroidal_build_order._problem import BuildOrder, BuildOrderSolution

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_NAMED = 12


class Periods(mt.Picture):
    """The cost of each period of a build order, until building saves nothing more."""

    name = "periods"
    problem = BuildOrder

    def draw(self, problem: BuildOrder, solution: BuildOrderSolution, axes: "Axes") -> None:
        from matplotlib.ticker import MaxNLocator

        from matroidal_plot import PALETTE, plain_text

        exact = solution.period_costs or []
        settled = exact.index(exact[-1])
        horizon = len(exact) - 1
        try:
            costs = np.array(exact[: settled + 2 + settled // 10], dtype=float)
        except OverflowError:
            raise mt.InputError("the costs are too large to draw") from None
        periods, steps = np.arange(len(costs) + 1) - 0.5, np.append(costs, costs[-1])
        axes.fill_between(
            periods, steps, costs[-1], step="post", color=PALETTE[0], alpha=0.15, lw=0
        )
        axes.step(periods, steps, where="post", color=PALETTE[0])
        if settled <= _MOST_NAMED:
            built = problem.matroid.indexing.positions((solution.order or [])[:settled])
            for period, element in enumerate(built.tolist(), 1):
                axes.annotate(
                    f"+ {plain_text(problem.matroid.element_name(element), 60)}",
                    (period - 0.5, costs[period]),
                    xytext=(5, 5),
                    textcoords="offset points",
                    fontsize="small",
                    rotation=30,  # Slanted, so that small steps keep their names apart.
                    rotation_mode="anchor",
                    parse_math=False,
                )
        axes.set_title(
            f"From {mt.pretty(exact[0])} to {mt.pretty(exact[-1])} "
            f"in {settled:,} of {horizon:,} periods",
            loc="left",
        )
        axes.set(xlabel="Period", ylabel="Cost of the period", xlim=(periods[0], periods[-1]))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.spines[["top", "right"]].set_visible(False)

"""The cost against k."""

from typing import TYPE_CHECKING, Any

import matroidal as mt
from matroidal_plot._style import PALETTE, set_title

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class CostAgainstSwaps(mt.Picture):
    """The optimum for each k, as far as more swaps still gain."""

    name = "frontier"
    result = mt.Frontier

    def draw(self, problem: mt.Problem[Any], solution: mt.Frontier, axes: "Axes") -> None:
        objectives = solution.objectives
        enough = objectives.index(objectives[-1])
        try:
            shown = [float(value) for value in objectives[: enough + enough // 10 + 2]]
        except OverflowError:
            raise mt.InputError("the costs are too large to draw") from None
        axes.plot(shown, color=PALETTE[0], linewidth=2, marker="o" if len(shown) <= 40 else "")
        axes.set_xlabel("swaps allowed, k")
        axes.set_ylabel("cost now + cost later")
        axes.locator_params(axis="x", integer=True)
        axes.yaxis.set_major_formatter("{x:,.10g}")
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(alpha=0.3)
        first, last = mt.pretty(objectives[0]), mt.pretty(objectives[-1])
        set_title(axes, f"The optimum is {first} with no swap, and {last} from k = {enough:,} on")

"""The Bokeh figures of a page. The page's script fills the map's layers in."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from bokeh.models import BoxZoomTool, ColumnDataSource, CustomJS, NumeralTickFormatter
from bokeh.plotting import figure

import matroidal as mt
from matroidal_plot import PALETTE, Drawing, plain_text

_NAMED_UP_TO = 60
_MARGIN = 0.06
_INK = "#4D4D4D"


def map_points(drawing: Drawing, points: Any) -> Any:
    """Places as the page draws them: true in shape, and within the unit square."""
    known = np.concatenate([drawing.points, drawing.lines.points]) * [1, drawing.aspect]
    if not len(known):
        return points
    low, high = np.nanmin(known, axis=0), np.nanmax(known, axis=0)
    return (points * [1, drawing.aspect] - low) / ((high - low).max() or 1)


def network_map(drawing: Drawing, styles: Mapping[str, Any]) -> Any:
    """A map with an empty line for each role, and one for the link that was clicked."""
    plot: Any = figure(
        name="map",
        tools="pan,wheel_zoom,reset,save",
        active_scroll="wheel_zoom",
        sizing_mode="stretch_both",
        match_aspect=True,
        toolbar_location="above",
        outline_line_color=None,
    )
    plot.add_tools(BoxZoomTool(match_aspect=True))
    plot.toolbar.logo = None
    plot.axis.visible = plot.grid.visible = False

    # The view is fitted to this frame alone, so that it keeps still when the layers change.
    corner = np.nanmax(map_points(drawing, drawing.lines.points), axis=0, initial=0)
    frame = plot.line([-_MARGIN, corner[0] + _MARGIN], [-_MARGIN, corner[1] + _MARGIN], alpha=0)
    plot.x_range.renderers = plot.y_range.renderers = [frame]
    plot.x_range.range_padding = plot.y_range.range_padding = 0

    plot.line(source=_empty("selected"), color="#000000", alpha=0.25, line_width=12)
    for number, style in enumerate(styles.values()):
        # A browser draws a line of at most one pixel many times faster than a wider one.
        width = style.weight * 1.3 * drawing.width
        width = min(width, 1) if drawing.width < 0.6 and style.weight <= 1 else width
        dashes = [max(1, round(each * max(width, 1.5))) for each in style.dashes]
        look = {"color": style.colour, "line_width": width, "line_dash": dashes}
        plot.line(source=_empty(f"lines {number}"), **look)
        plot.scatter(
            source=_empty(f"markers {number}"),
            marker=style.marker or "circle",
            size=9 if style.marker else 16,
            line_color=style.colour,
            line_width=1.5,
            fill_color=None if style.marker else style.colour,
        )
    if len(drawing.points) <= _NAMED_UP_TO:
        x, y = map_points(drawing, drawing.points).T
        names = [plain_text(drawing.network.vertex_name(vertex)) for vertex in range(len(x))]
        plot.scatter(x, y, size=8, color="white", line_color=_INK)
        plot.text(x, y, names, x_offset=6, y_offset=-4, text_font_size="12px", color="#222222")
    if drawing.network.roots:
        x, y = map_points(drawing, drawing.points[list(drawing.network.roots)]).T
        plot.scatter(x, y, marker="square", size=12, color="#000000")
    plot.js_on_event("tap", CustomJS(code="window.plan.pick(cb_obj.x, cb_obj.y)"))
    return plot


def frontier_curve(frontier: mt.Frontier[Any], last_k: int) -> Any:
    """The optimum against k, with a dot that follows the slider."""
    try:
        values = np.array(frontier.objectives[: last_k + 1], dtype=float)
    except OverflowError:
        raise mt.InputError("the costs are too large to draw") from None
    plot: Any = figure(
        toolbar_location=None,
        tools="",
        height=220,
        sizing_mode="stretch_width",
        x_axis_label="swaps allowed, k",
        y_axis_label="objective",
    )
    plot.line(np.arange(len(values)), values, color=PALETTE[0], line_width=2)
    plot.scatter(source=_empty("chosen k"), color=PALETTE[1], size=10)
    plot.xaxis.ticker.min_interval = 1
    plot.xaxis.minor_tick_line_color = None
    plot.yaxis.formatter = NumeralTickFormatter(format="0,0.[00]")
    return plot


def _empty(name: str) -> ColumnDataSource:
    return ColumnDataSource({"x": [], "y": []}, name=name)

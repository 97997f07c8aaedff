"""The plan on its network."""

from collections import Counter
from typing import TYPE_CHECKING, Any

import numpy as np

import matroidal as mt
from matroidal_plot._layout import Points, vertex_points
from matroidal_plot._style import FAINT, PALETTE, PLAIN, plain_text, set_title

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NAMED_UP_TO = 60
_MARKED_FROM = 400
"""In a network of so many links a short one is a speck, so the few that matter get a marker."""
_BACKGROUND = ("kept", "both", "existing")
_FIRST_COLOURS = {"added": 0, "dropped": 1, "hit": 1}
_DASHES, _MARKERS = ("solid", (0, (2.5, 1.2)), (0, (1, 1))), "ox^sDv"


class Map(mt.Picture):
    """The network, with each link coloured by its part in the plan."""

    name = "map"

    def objection(self, problem: mt.Problem[Any]) -> str | None:
        return "it needs a network" if problem.network() is None else None

    def draw(self, problem: mt.Problem[Any], solution: mt.Solution, axes: "Axes") -> None:
        network = problem.network()
        assert network is not None
        points = vertex_points(network)
        curves, width = _curves(network, points), _width(network)
        column = next(iter(problem.roles(solution).values()), ["unused"] * len(curves))
        roles = np.array([plain_text(role) for role in column], dtype=str)
        counts, handles = Counter(roles.tolist()), []
        for role, style in _styles(counts, width).items():
            marker, chosen = style.pop("marker", None), curves[roles == role]
            (line,) = axes.plot(*_joined(chosen).T, **style, label=f"{role} ({counts[role]:,})")
            if marker and len(curves) >= _MARKED_FROM and counts[role] <= len(curves) / 10:
                look = {"color": style["color"], "marker": marker, "fillstyle": "none"}
                size = 6 if counts[role] < 300 else 3
                axes.plot(*chosen.mean(axis=1).T, **look, ms=size, ls="", zorder=style["zorder"])
                marked = line.get_label(), style["linestyle"]
                (line,) = axes.plot([], [], **look, label=marked[0], ls=marked[1])
            handles.append(line)
        _frame(network, points, axes)
        if handles:
            place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "frameon": False}
            legend = axes.legend(handles=handles[::-1], ncols=4, **place)  # type: ignore[call-overload]
            for line, text in zip(legend.get_lines(), legend.get_texts(), strict=True):
                line.set_linewidth(2)
                text.set_parse_math(False)
        objective = mt.pretty(solution.objective or 0)
        set_title(axes, f"{problem.name}: {solution.status}, objective {objective}")


def draw_network(network: mt.Network, axes: "Axes") -> Points:
    """Draw a network faintly with straight edges, and return the (n, 2) places of its vertices."""
    points = vertex_points(network)
    axes.plot(*_joined(points[network.ends]).T, color=FAINT, linewidth=_width(network), zorder=1)
    _frame(network, points, axes)
    return points


def _styles(counts: Counter[str], width: float) -> dict[str, dict[str, Any]]:
    """A line style for each role, from the back to the front. Colour is never the only cue."""
    styles: dict[str, dict[str, Any]] = {}
    if "unused" in counts:
        styles["unused"] = {"color": FAINT, "linewidth": 0.7 * width, "zorder": 1}
    for role in filter(counts.__contains__, _BACKGROUND):
        dashes = _DASHES[sum(each in styles for each in _BACKGROUND)]
        styles[role] = {"color": PLAIN, "linewidth": width, "linestyle": dashes, "zorder": 2}
    others = sorted(set(counts) - set(styles), key=lambda role: (role not in _FIRST_COLOURS, role))
    free = list(range(len(others) + len(PALETTE)))
    for role in others:
        number = _FIRST_COLOURS[role] if _FIRST_COLOURS.get(role) in free else free[0]
        free.remove(number)
        is_rare = counts[role] <= counts.total() / 10
        styles[role] = {
            "color": PALETTE[number % len(PALETTE)],
            "linestyle": _DASHES[number % len(_DASHES)],
            "marker": _MARKERS[number % len(_MARKERS)],
            "linewidth": max(1.6 * width, 1.4 if is_rare else 0),
            "zorder": 4 if is_rare else 3,
        }
    return styles


def _width(network: mt.Network) -> float:
    return float(np.clip(30 / max(1, len(network.ends)) ** 0.45, 0.3, 2))


def _curves(network: mt.Network, points: Points) -> Points:
    """For each edge a few points along it. Parallel edges bow apart, and a loop is a ring."""
    ends = np.sort(network.ends, axis=1)
    pair = ends[:, 0] * len(points) + ends[:, 1]
    order = np.argsort(pair, kind="stable")
    first, last = (np.searchsorted(pair[order], pair, side) for side in ("left", "right"))
    turn = np.argsort(order) - first
    is_large = len(ends) >= 10 * _MARKED_FROM
    along = np.linspace(0, 1, 2 if is_large else 13)
    tail, head = (points[ends[:, side]] @ np.array([[1], [1j]]) for side in (0, 1))
    bow = ((turn - (last - first - 1) / 2) / np.maximum(last - first, 4))[:, None]
    curve = tail + (head - tail) * (along + 2j * bow * along * (1 - along))
    radius = (
        0.02 * (np.ptp(points, axis=0).max() or 1 if len(points) else 1) * (1 + turn[:, None] / 2)
    )
    ring = tail + 1j * radius * (1 - np.exp(2j * np.pi * along))
    curve = np.where(ends[:, :1] == ends[:, 1:], ring, curve)
    return np.stack([curve.real, curve.imag], axis=2)


def _joined(curves: Points) -> Points:
    """Many curves as one line with gaps, which draws far faster than many lines."""
    gaps = np.full((len(curves), 1, 2), np.nan)
    return np.concatenate([curves, gaps], axis=1).reshape(-1, 2)


def _frame(network: mt.Network, points: Points, axes: "Axes") -> None:
    if len(points) <= _NAMED_UP_TO:
        axes.plot(*points.T, "o", color="white", markeredgecolor=PLAIN, markersize=6, zorder=5)
        backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 0.6}
        for vertex, (x, y) in enumerate(points):
            name = plain_text(network.vertex_name(vertex))
            look = {"fontsize": 9, "bbox": backing, "parse_math": False, "zorder": 6}
            axes.annotate(name, (x, y), (6, 5), textcoords="offset points", **look)  # type: ignore[arg-type]
    # A degree of longitude shrinks towards the poles.
    latitude = np.radians(points[:, 1].mean()) if network.geographic and len(points) else 0
    axes.set_aspect(1 / max(np.cos(latitude), 0.1))
    axes.set_axis_off()

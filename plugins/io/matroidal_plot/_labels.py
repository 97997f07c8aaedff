"""Which links of a map get a label, and where each label has room."""

from collections.abc import Iterator, Mapping
from itertools import islice, pairwise, product
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_plot._layout import Points
from matroidal_plot._style import plain_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_LABELS = 24
"""More would hide the map."""

_CHANGES = ("added", "dropped", "retired", "temporary", "paused", "reserve")
_MOST_NAMED = 8
_MOST_LINE_POINTS = 2000
_FONT_SIZE = 8
_CHARACTER_WIDTH = 0.6 * _FONT_SIZE
_CAPITAL_WIDTH = 0.76 * _FONT_SIZE
_LINE_HEIGHT = 1.5 * _FONT_SIZE
_DISTANCES = (9, 22, 38, 58, 82)
"""How far from its link a label may stand, in points."""


def step_labels(problem: mt.Problem[Any], solution: mt.Solution) -> tuple[dict[int, str], int]:
    """For a schedule, `+3` for a link that comes with the third change and `−3` for one that goes.

    Also the number of changes that there was room for, if not for all, and otherwise 0.
    """
    labels: dict[int, str] = {}
    bases = (base for _, base in problem.bases_by_period(solution))
    for step, (before, after) in enumerate(pairwise(bases), 1):
        signs = dict.fromkeys(np.setdiff1d(after, before).tolist(), "+")
        signs |= dict.fromkeys(np.setdiff1d(before, after).tolist(), "−")
        if len(labels.keys() | signs.keys()) > MOST_LABELS:
            return labels, step - 1
        for link, sign in signs.items():
            labels[link] = f"{labels.get(link, '')} {sign}{step}".strip()
    return labels, 0


def step_names(problem: mt.Problem[Any], solution: mt.Solution) -> list[str]:
    """A line that names the period into which each change leads, if they are few."""
    titles = [title for title, _ in islice(problem.bases_by_period(solution), 1, _MOST_NAMED + 2)]
    is_plain = all(title.casefold() == f"period {step}" for step, title in enumerate(titles, 1))
    if is_plain or len(titles) > _MOST_NAMED:
        return []
    return [", ".join(f"{step}: {plain_text(title, 12)}" for step, title in enumerate(titles, 1))]


def change_labels(
    network: mt.Network, layers: Mapping[str, mt.Positions], *, with_ends: bool
) -> dict[int, str]:
    """The names of the links that change, if they are few."""
    links = [link for role in _CHANGES if role in layers for link in layers[role].tolist()]
    if len(links) > MOST_LABELS:
        return {}
    names = network.edges.labels_at(links)
    labels = {}
    for link, name in zip(links, names, strict=True):
        ends = " – ".join(plain_text(network.vertex_name(end), 16) for end in network.ends[link])
        is_numbered = not isinstance(name, tuple)
        labels[link] = ends if with_ends or not is_numbered else f"link {plain_text(name, 16)}"
    return labels


def place_labels(
    axes: "Axes",
    labels: list[tuple[str, str, Points]],
    names: list[tuple[str, Points]],
    lines: Points,
) -> None:
    """Write each (text, colour, place) near its place, clear of the others, `names` and `lines`."""
    axes.autoscale_view()
    axes.apply_aspect()
    to_points = 72 / axes.figure.dpi

    def on_paper(place: Points) -> Points:
        return np.asarray(axes.transData.transform(place) * to_points)

    # A box is its centre and its half sizes. A vertex's name stands up and to the right of it.
    boxes = [(on_paper(place), np.array([5.0, 5.0])) for _, _, place in labels]
    for start, end in pairwise(on_paper(lines[:_MOST_LINE_POINTS])):
        if np.isfinite([start, end]).all():
            steps = 2 + int(np.hypot(*(end - start)) / _LINE_HEIGHT)
            boxes += [(spot, np.array([2.0, 2.0])) for spot in np.linspace(start, end, steps)]
    for text, place in names:
        boxes.append((on_paper(place) + _half_size(text) + (0, 2), _half_size(text) + 6))
    for text, colour, place in labels:
        anchor, half = on_paper(place), _half_size(text)
        centres, halves = map(np.array, zip(*boxes, strict=True))
        offsets = np.array(list(_offsets(half)))
        overlaps = halves + half - np.abs(centres - (anchor + offsets)[:, None])
        offset = offsets[overlaps.clip(0).prod(axis=2).sum(axis=1).argmin()]
        boxes.append((anchor + offset, half))
        axes.annotate(
            text,
            tuple(place),
            tuple(offset),
            textcoords="offset points",
            ha="center",
            va="center",
            color=colour,
            fontsize=_FONT_SIZE,
            fontweight="bold",
            parse_math=False,
            zorder=7,
            bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 0.8},
            arrowprops={"arrowstyle": "-", "color": colour, "lw": 0.6, "shrinkA": 0, "shrinkB": 0},
        )


def _half_size(text: str) -> NDArray[np.float64]:
    width = sum(_CAPITAL_WIDTH if char.isupper() else _CHARACTER_WIDTH for char in text)
    return np.array([(width + 4) / 2, _LINE_HEIGHT / 2])


def _offsets(half: NDArray[np.float64]) -> Iterator[NDArray[np.float64]]:
    """Places for a label's centre around its anchor, nearest first."""
    for distance, eighth in product(_DISTANCES, (2, 6, 0, 4, 1, 3, 5, 7)):
        direction = np.array([np.cos(eighth * np.pi / 4), np.sin(eighth * np.pi / 4)])
        yield direction * (distance + half)

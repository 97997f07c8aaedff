"""Colours and text that every picture shares, and the one style of each role."""

import zlib
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
"""Colours that stay apart for the colour-blind: Okabe and Ito's, blue and vermilion first."""
BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY = PALETTE
FAINT = "#CFCFCF"
PLAIN = "#4D4D4D"

_LONGEST_TITLE = 120


class Style(NamedTuple):
    """How the links of one role are drawn. Colour is never the only cue.

    Attributes:
        colour: As `#RRGGBB`.
        dashes: The lengths of strokes and gaps, in line widths; none for a solid line.
        weight: The line's width, as a multiple of that of a plain link. Heavier lies on top.
        marker: The sign that makes a rare link visible in a large network.
    """

    colour: str
    dashes: tuple[float, ...] = ()
    weight: float = 1.6
    marker: Literal["circle", "x", "triangle", "square", "diamond"] | None = None


_DASHED = (2.5, 1.2)
_DOTTED = (1.0, 1.0)
_IN_USE = Style(PLAIN, weight=1)
_COMING = Style(BLUE, marker="circle")
_GOING = Style(VERMILION, _DASHED, marker="x")

HALO = "hit"
"""The role that is drawn beneath a link, so that the link's part in the plan shows too."""

_STYLES = {
    "unused": Style(FAINT, weight=0.7),
    "spare": Style("#999999", _DOTTED, 0.9),
    "existing": _IN_USE,
    "kept": _IN_USE,
    "both": _IN_USE,
    "built": _COMING,
    "chosen": _COMING,
    "added": _COMING,
    "second": _COMING,
    "dropped": _GOING,
    "retired": _GOING,
    "first": _GOING,
    "reserve": Style(GREEN, _DOTTED, marker="triangle"),
    "temporary": Style(PURPLE, _DOTTED, marker="square"),
    "paused": Style(SKY, _DOTTED, marker="triangle"),
    "built, at risk": Style(ORANGE, marker="diamond"),
    HALO: Style("#F0E442", weight=4.5),
}
_FURTHER = (
    Style(SKY, marker="square"),
    Style(GREEN, _DASHED, marker="diamond"),
    Style(PURPLE, marker="triangle"),
    Style(ORANGE, _DASHED, marker="circle"),
    Style("#000000", _DOTTED, marker="x"),
    Style(GREEN, marker="square"),
    Style(SKY, _DASHED, marker="triangle"),
)


def styles_of(roles: list[str]) -> dict[str, Style]:
    """A style for each of some roles, from the back to the front.

    A plugin's own role gets a style by its name, and another only where two would look alike.
    """
    styles = {role: style for role, style in _STYLES.items() if role in roles}
    for role in sorted(set(roles) - styles.keys()):
        start = zlib.crc32(role.encode(errors="replace")) % len(_FURTHER)
        choices = _FURTHER[start:] + _FURTHER[:start]
        styles[role] = next((each for each in choices if each not in styles.values()), choices[0])
    return dict(sorted(styles.items(), key=lambda item: (item[0] != HALO, item[1].weight)))


def plain_text(text: object, longest: int = 28) -> str:
    """Make a user's text short, printable and one line. Draw it with `parse_math=False`.

    Args:
        text: A name, or anything that `str` takes.
        longest: The most characters to keep.

    Returns:
        Text that is safe in PNG, SVG and PDF.

    Examples:
        >>> plain_text("Upper\\nNorthgate Road", 16)
        'Upper Northgate…'
    """
    start = str(text)[: longest + 1]
    shown = "".join(char if char.isprintable() else " " for char in start)
    return shown if len(shown) <= longest else f"{shown[: longest - 1]}…"


def set_title(axes: "Axes", title: str) -> None:
    """A title at the left, as plain text."""
    axes.set_title(plain_text(title, _LONGEST_TITLE), loc="left", fontsize=11, parse_math=False)

"""Colours and text that every picture shares."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
"""Colours that stay apart for the colour-blind: Okabe and Ito's, blue and vermilion first."""
FAINT, PLAIN = "#CFCFCF", "#4D4D4D"


def plain_text(text: object, longest: int = 28) -> str:
    """A user's text, short and on one line. Draw it with `parse_math=False`."""
    shown = "".join(char if char.isprintable() else " " for char in str(text))
    return shown if len(shown) <= longest else f"{shown[: longest - 1]}…"


def set_title(axes: "Axes", title: str) -> None:
    """A title at the left, as plain text."""
    axes.set_title(title, loc="left", fontsize=11, parse_math=False)

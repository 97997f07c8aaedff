"""The inequalities that the entries of a matrix break as they stand, whatever fills the gaps."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_completion._matrix import GAP
from matroidal_completion._partial import Block, Cell, Partial

Clash = tuple[Block, list[Cell], list[Cell]]
"""A block, its cells that are too high, and those that are too low."""


def sample(partial: Partial, ranks: NDArray[np.int32], run: mt.Run) -> Iterator[Clash]:
    """Some of the broken blocks of each top row, and at least one if there is any."""
    height, width = ranks.shape
    is_known, rng = ranks != GAP, np.random.default_rng(0)
    a = partial.matrix.exact_levels.units[ranks] if partial.kind == "monge" else ranks
    is_rightwards = np.triu(np.ones((width, width), dtype=bool), partial.kind != "monotone")
    for top in range(height):
        run.check()
        # The axes are the bottom row, the left column and the right column.
        corners = np.s_[top, :, None], np.s_[top, :], np.s_[top:, :, None], np.s_[top:, None, :]
        (p, q, r, s), (has_p, has_q, has_r, has_s) = (
            [x[at] for at in corners] for x in (a, is_known)
        )
        if partial.kind == "monotone":
            is_broken = (p > s) & has_p & has_s
            in_line = is_broken & (
                (np.arange(height - top) == 0)[:, None, None] | np.eye(width, dtype=bool)
            )
            # Those within one line say most, as they fix an order outright.
            is_broken = in_line if (in_line & is_rightwards).any() else is_broken
        elif partial.kind == "monge":
            is_broken = (p + s > q + r) & has_p & has_q & has_r & has_s
        else:
            is_broken = ((p > np.maximum(q, r)) | (s > np.maximum(q, r))) & has_q & has_r
        found = np.argwhere(is_broken & is_rightwards)
        for down, left, right in rng.permutation(found)[: height + width].tolist():
            yield _clash(partial.kind, ranks, (top, left, top + down, right))


def adjacent(partial: Partial, ranks: NDArray[np.int32]) -> Iterator[Clash]:
    """The broken Monge inequalities on adjacent rows and columns of a matrix without gaps."""
    a = partial.matrix.exact_levels.units[ranks]
    for top, left in np.argwhere(a[:-1, :-1] + a[1:, 1:] > a[:-1, 1:] + a[1:, :-1]).tolist():
        yield _clash(partial.kind, ranks, (top, left, top + 1, left + 1))


def _clash(kind: str, ranks: NDArray[Any], block: Block) -> Clash:
    top, left, bottom, right = block
    diagonal = [(top, left), (bottom, right)]
    if kind == "monotone":
        return block, diagonal[:1], diagonal[1:]
    if kind == "bottleneck-monge":
        diagonal = [max(diagonal, key=lambda cell: int(ranks[cell]))]
    return block, diagonal, [(top, right), (bottom, left)]

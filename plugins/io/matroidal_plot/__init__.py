"""The pictures that serve many problems, and the pieces from which a plugin draws its own."""

import matroidal as mt
from matroidal_plot._frontier import CostAgainstSwaps
from matroidal_plot._map import Map, draw_network
from matroidal_plot._style import PALETTE

__all__ = ["PALETTE", "draw_network"]


@mt.hookimpl
def register_pictures() -> list[type[mt.Picture]]:
    return [Map, CostAgainstSwaps]

"""The points on their network."""

from typing import TYPE_CHECKING

import numpy as np

import matroidal as mt
from matroidal_dispersion._problem import Dispersion, DispersionSolution

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class PointsOnNetwork(mt.Picture):
    """The network, with a dot for each point."""

    name = "points"
    problem = Dispersion

    def draw(self, problem: Dispersion, solution: DispersionSolution, axes: "Axes") -> None:
        from matroidal_plot import PALETTE, draw_network

        network, points = problem.network(), problem.located_points(solution)
        places = draw_network(network, axes) @ np.array([1, 1j])
        radius = 0.04 * (np.abs(places - places[:1]).max(initial=0) or 1)

        def on_loop(vertex: np.ndarray, share: np.ndarray) -> np.ndarray:
            return np.asarray(places[vertex] + 1j * radius * (1 - np.exp(2j * np.pi * share)))

        loops = np.unique(network.ends[network.ends[:, 0] == network.ends[:, 1]])
        rings = on_loop(loops, np.linspace(0, 1, 25)[:, None])
        axes.plot(rings.real, rings.imag, color="0.81", linewidth=1.5, zorder=1)

        u, v = network.ends[[edge for edge, _ in points]].T
        share = np.array([float(at / problem.edge_lengths[edge]) for edge, at in points])
        dots = np.where(u == v, on_loop(u, share), places[u] + share * (places[v] - places[u]))
        area = float(np.clip(4000 / max(1, len(points)), 1, 60))
        axes.scatter(dots.real, dots.imag, area, color=PALETTE[1], linewidths=0, zorder=7)
        title = f"{len(points):,} points at least {mt.pretty(problem.delta)} apart"
        axes.set_title(f"{title} ({solution.status})", loc="left", fontsize=11)

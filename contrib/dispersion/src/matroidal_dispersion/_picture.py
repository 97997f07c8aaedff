"""The points on their network."""

from collections import Counter
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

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
        turn = _turns(network)
        is_straight = (turn == 0) & (network.ends[:, 0] != network.ends[:, 1])
        places = draw_network(network.restricted(np.flatnonzero(is_straight)), axes) @ [1, 1j]
        radius = 0.04 * (np.abs(places - places[:1]).max(initial=0) or 1)

        def along(edges: mt.Positions, share: NDArray[Any]) -> NDArray[np.complex128]:
            """Places on edges. A loop is a ring, and a further parallel edge bows out."""
            (u, v), n = network.ends[edges].T, turn[edges]
            ring = 1j * radius * (1 + n / 2) * (1 - np.exp(2j * np.pi * share))
            bow = 0.5j * n * np.sign(v - u) * share * (1 - share)
            return np.asarray(
                places[u] + np.where(u == v, ring, (share + bow) * (places[v] - places[u]))
            )

        curves = along(
            np.flatnonzero(~is_straight), np.append(np.linspace(0, 1, 17), np.nan)[:, None]
        )
        width = axes.lines[0].get_linewidth() if axes.lines else 1
        axes.plot(curves.real.T.ravel(), curves.imag.T.ravel(), color="0.81", lw=width, zorder=1)

        shares = np.array([float(at / problem.edge_lengths[edge]) for edge, at in points])
        dots = along(np.array([edge for edge, _ in points], dtype=np.int64), shares)
        area = float(np.clip(4000 / max(1, len(points)), 1, 60))
        axes.scatter(dots.real, dots.imag, area, color=PALETTE[1], linewidths=0, zorder=7)
        title = f"{len(points):,} points at least {mt.pretty(problem.delta)} apart"
        axes.set_title(f"{title} ({solution.status})", loc="left", fontsize=11)


def _turns(network: mt.Network) -> mt.Positions:
    """For each edge, how many earlier ones have the same ends."""
    seen, turns = Counter[frozenset[int]](), []
    for ends in map(frozenset, network.ends.tolist()):
        turns.append(seen[ends])
        seen[ends] += 1
    return np.array(turns, dtype=np.int64)

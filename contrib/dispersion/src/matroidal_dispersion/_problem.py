"""The problem `dispersion`."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_dispersion._metric import Metric

MAX_POINTS = 5_000_000
"""The most that the total length may be, as a multiple of δ."""


@mt.record
class DispersionSolution(mt.Solution):
    """The `points`, each as [edge index, exact distance from that edge's first end]."""

    name = "dispersion"

    points: list[list[mt.Exact]] | None = fields.result_numbers(2)


def _read_network(value: object, _: object) -> mt.Network:
    return value if isinstance(value, mt.Network) else mt.Network.of(value)


def _positive(value: object) -> mt.Exact:
    if (number := mt.exact(value)) <= 0:
        raise mt.InputError(f"{fields.quoted(value)} is not positive")
    return number


def _read_lengths(value: object, problem: "Dispersion") -> mt.Costs:
    network = problem.network()
    lengths = fields.as_costs(value, mt.matroid("graphic", edges=network))
    units, denominator = lengths.units, lengths.scale.denominator
    for edge, length in enumerate(units.tolist()):
        if length <= 0 or length % denominator:
            place = f"edge {edge}"
            if isinstance(value, str) and network.table is not None:
                place = network.table.place(edge, value)
            raise mt.InputError(
                f"{place}: {mt.pretty(lengths.scale.number(length))} is not a positive whole "
                "number; count in a finer unit, as --scale does"
            )
    return mt.Costs([length // denominator for length in units.tolist()])


@mt.record
class Dispersion(mt.Problem[DispersionSolution]):
    """As many points as possible on a network's edges, all at least delta apart.

    Distance is measured along the edges, whose `lengths` are whole numbers, 1 by default.
    """

    name = "dispersion"
    solution_type = DispersionSolution
    maximizes = True
    flags = (
        mt.Flag(
            "delta", "The least distance between points, such as 3/2.", "number", required=True
        ),
        mt.Flag("lengths", "The column of whole lengths; otherwise every link has length 1."),
        mt.Flag(
            "scale",
            "Multiply the lengths by this and round them, to 1 at least. Delta is in the new unit.",
            "number",
        ),
    )

    edges: fields.Field[mt.Network | None, object] = fields.field(_read_network, default=None)
    graph: fields.Field[mt.Network | None, object] = fields.field(_read_network, default=None)
    delta: fields.Field[mt.Exact, mt.Number | str] = fields.field(lambda value, _: _positive(value))
    lengths: fields.Field[mt.Costs | None, fields.CostsLike | None] = fields.field(
        _read_lengths, default=None
    )

    def __attrs_post_init__(self) -> None:
        if sum(self.edge_lengths) > MAX_POINTS * self.delta:
            raise mt.InputError(
                f"delta: it is so small that the points would pass the limit of {MAX_POINTS:,}"
            )

    @classmethod
    def from_table(cls, table: mt.Table, **flags: Any) -> Self:
        network, lengths = table.network(), flags.get("lengths")
        if flags.get("scale") is not None:
            with fields.located("scale"):
                scale = _positive(flags["scale"])
                if lengths is None:
                    raise mt.InputError("it needs --lengths")
            given = (network.table or table).numbers(lengths)
            factor = Fraction(scale, given.scale.denominator)
            if len(negative := np.flatnonzero(given.units < 0)):
                raise mt.InputError(f"{table.place(negative[0], lengths)}: the length is negative")
            lengths = [max(1, round(length * factor)) for length in given.units.tolist()]
        return cls(edges=network, delta=flags["delta"], lengths=lengths)

    def network(self) -> mt.Network:
        given = [each for each in (self.edges, self.graph) if each is not None]
        if len(given) != 1:
            raise mt.InputError("give either 'edges' or 'graph'")
        return given[0]

    @cached_property
    def edge_lengths(self) -> list[int]:
        """The length of each edge."""
        return (
            [1] * len(self.network().ends) if self.lengths is None else self.lengths.units.tolist()
        )

    @cached_property
    def ends(self) -> list[tuple[int, int]]:
        """The ends of each edge, numbered by first appearance, which saving does not change."""
        number: dict[int, int] = {}
        return [
            (number.setdefault(u, len(number)), number.setdefault(v, len(number)))
            for u, v in self.network().ends.tolist()
        ]

    @cached_property
    def metric(self) -> Metric:
        """The network in the solvers' unit."""
        return Metric.of(self.ends, self.edge_lengths, self.delta)

    def verify(self, solution: DispersionSolution) -> bool:
        from matroidal_dispersion._checks import bounds, spacing

        checks.require(solution.status != "infeasible", "the empty set is always dispersed")
        count = spacing.check(self.ends, self.edge_lengths, self.delta, solution.points)
        checks.objective(solution, count, mt.Scale())
        most = bounds.optimum(self.ends, self.edge_lengths, self.delta, solution)
        if most is not None:
            checks.bound(solution, most, count, mt.Scale(), maximizes=True)
        return most is not None

    def enumerated_optimum(self) -> int:
        from matroidal_dispersion._checks import enumeration

        return enumeration.optimum(self.ends, self.edge_lengths, self.delta)

    def describe(self, solution: DispersionSolution) -> Iterator[str | mt.Listing]:
        network, places = self.network(), []
        for edge, distance in self.located_points(solution):
            first, second = map(network.vertex_name, network.ends[edge].tolist())
            if distance in (0, self.edge_lengths[edge]):
                places.append(f"at {second if distance else first}")
            else:
                places.append(f"{mt.pretty(distance)} from {first} towards {second} (link {edge})")
        yield mt.Listing(f"Points at least {mt.pretty(self.delta)} apart", places)

    def roles(self, solution: DispersionSolution) -> Mapping[str, Sequence[Any]]:
        counts = [0] * len(self.ends)
        for edge, _ in self.located_points(solution):
            counts[edge] += 1
        return {"plan": ["occupied" if count else "unused" for count in counts], "points": counts}

    def tabulate(self, solution: DispersionSolution) -> mt.Table:
        """A row for each point."""
        network, points = self.network(), self.located_points(solution)
        edges = [edge for edge, _ in points]
        first, second = map(network.vertices.labels_at, network.ends[edges].T)
        cells = [edges, first, second, [distance for _, distance in points]]
        return mt.Table("the points", ["link", "from", "to", "distance"], cells, range(len(edges)))

    def located_points(self, solution: DispersionSolution) -> list[tuple[int, mt.Exact]]:
        """A solution's points as (edge index, distance)."""
        return [(int(edge), distance) for edge, distance in solution.points or ()]

    def to_dict(self) -> dict[str, Any]:
        document = super().to_dict()
        document.pop("graph", None)
        return document | {"edges": self.network().fields()["edges"]}

    def __repr__(self) -> str:
        return f"<dispersion problem on {len(self.ends):,} edges, delta {mt.pretty(self.delta)}>"

"""A model with continuous positions, whose size does not depend on δ's digits.

It follows Lendl, Section 2.3.3. An edge shorter than 2δ has one or two *slots*, each of which may
hold a point. HiGHS chooses the slots with a little slack. Their positions are then found in
integers; where there are none, the slots at fault are forbidden together and the search goes on.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

import networkx as nx
import numpy as np

import matroidal as mt
from matroidal_dispersion._metric import Metric
from matroidal_mip import Model

_MAX_PAIRS = 1_000_000
_SLACK = 1e-5
"""In units of δ: far above the tolerances of HiGHS, so that it cuts off no true solution."""

Side = tuple[int, int]
"""A slot, and 1 for the first end of its edge or −1 for the second."""
Rule = tuple[Side, Side, int]
"""Two sides and a number: the sum of sign · position over both is at least that."""


def search(metric: Metric, run: mt.Run) -> tuple[list[tuple[int, int]], float] | None:
    """Points as (edge, position) and an upper bound; None if the model would be too large."""
    slots = _Slots(metric)
    rules: list[Rule] = []
    for vertex in range(len(metric.incident)):
        run.check()
        rules += slots.rules_at(vertex)
        if len(rules) > _MAX_PAIRS:
            return None
    rules += [((first, -1), (first + 1, 1), metric.delta) for first in slots.paired]

    model, used = _model(slots, rules, run)
    while True:
        outcome = model.solve(run)
        if outcome.values is None:
            return [], -outcome.bound
        chosen = set(outcome.chosen(used).tolist())
        positions, clash = _positions(slots, chosen, rules)
        if clash:
            model.constrain(used[sorted(clash)], upper=len(clash) - 1)
        if not clash or outcome.status != "optimal":
            return [(slots.edge[slot], at) for slot, at in positions.items()], -outcome.bound


class _Slots:
    """The slots, and for each vertex the sides that face it."""

    def __init__(self, metric: Metric) -> None:
        self.metric, self.edge, self.paired = metric, list[int](), list[int]()
        self.facing: defaultdict[int, list[Side]] = defaultdict(list)
        for edge, (u, v) in enumerate(metric.ends):
            if has_two := metric.lengths[edge] >= metric.delta:
                self.paired.append(len(self.edge))
            for _ in range(1 + has_two):
                self.facing[u].append((len(self.edge), 1))
                self.facing[v].append((len(self.edge), -1))
                self.edge.append(edge)
        self.length = [metric.lengths[edge] for edge in self.edge]

    def rules_at(self, vertex: int) -> Iterator[Rule]:
        """What keeps the points beside one vertex away from those beside the vertices near it."""
        for other, distance in self.metric.near(vertex).items():
            for this in self.facing[vertex]:
                for that in self.facing[other]:
                    if this[0] < that[0]:
                        # From its second end a point is length − position away.
                        ends = sum(self.length[slot] for slot, sign in (this, that) if sign < 0)
                        yield this, that, self.metric.delta - distance - ends

    def within_half(self, vertex: int) -> list[int]:
        """The slots that lie wholly within δ/2 of a vertex, of which one at most is used."""
        near, delta = self.metric.near(vertex), self.metric.delta
        return [
            slot
            for slot in {slot for other in near for slot, _ in self.facing[other]}
            if sum(near.get(end, delta) for end in self.metric.ends[self.edge[slot]])
            < delta - self.length[slot]
        ]


def _model(slots: _Slots, rules: list[Rule], run: mt.Run) -> tuple[Model, mt.Positions]:
    delta, model = slots.metric.delta, Model()
    lengths = np.array([length / delta for length in slots.length])
    used = model.variables(len(lengths), cost=-1, integer=True)
    position = model.variables(len(lengths), upper=lengths + _SLACK)
    firsts = np.array(slots.paired, dtype=np.int64)
    rows = np.arange(len(firsts))
    model.constrain_many(len(rows), (rows, used[firsts], 1), (rows, used[firsts + 1], -1), lower=0)
    for vertex in range(len(slots.metric.incident)):
        run.check()
        if len(close := slots.within_half(vertex)) > 1:
            model.constrain(used[close], upper=1)

    sides = np.array([rule[:2] for rule in rules], dtype=np.int64).reshape(-1, 2, 2)
    slot, sign = sides[:, :, 0], sides[:, :, 1]
    least = np.array([rule[2] / delta for rule in rules]) - _SLACK
    lowest = -(lengths[slot] * (sign < 0)).sum(axis=1)
    is_hopeless = least > lowest + lengths[slot].sum(axis=1)
    pairs = np.unique(slot[is_hopeless], axis=0)
    model.constrain_many(len(pairs), (np.arange(len(pairs))[:, None], used[pairs], 1), upper=1)

    # An unused slot lifts the rule to what any two positions meet.
    is_open = ~np.isin(slot @ [len(lengths), 1], pairs @ [len(lengths), 1]) & (least > lowest)
    lift = (least - lowest)[is_open]
    slot, sign, least = slot[is_open], sign[is_open], least[is_open]
    rows = np.arange(len(slot))[:, None]
    terms = (rows, position[slot], sign), (rows, used[slot], -lift[:, None])
    model.constrain_many(len(slot), *terms, lower=least - 2 * lift)
    return model, used


def _positions(
    slots: _Slots, chosen: set[int], rules: Iterable[Rule]
) -> tuple[dict[int, int], set[int]]:
    """Integer positions for the chosen slots, or else some of them that have none.

    With a node for each position and one for its negative, the rules are difference constraints.
    """
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(
        arc
        for slot in chosen
        for arc in [
            ("start", (slot, 1), 0),
            ("start", (slot, -1), 0),
            ((slot, 1), (slot, -1), 0),
            ((slot, -1), (slot, 1), 2 * slots.length[slot]),
        ]
    )
    for this, that, least in rules:
        if this[0] in chosen and that[0] in chosen:
            for tail, (slot, sign) in (this, that), (that, this):
                known = graph.get_edge_data(tail, (slot, -sign), {"weight": math.inf})["weight"]
                graph.add_edge(tail, (slot, -sign), weight=min(known, -least))
    graph.add_node("start")
    try:
        height = nx.single_source_bellman_ford_path_length(graph, "start")
    except nx.NetworkXUnbounded:
        return {}, _negative_cycle(graph)
    return {slot: (height[slot, 1] - height[slot, -1]) // 2 for slot in chosen}, set()


def _negative_cycle(graph: nx.DiGraph) -> set[int]:
    """The slots on a negative cycle, or all slots where networkx does not single one out."""
    try:
        cycle = nx.find_negative_cycle(graph, "start")
    except nx.NetworkXError:
        cycle = []
    if not cycle or not nx.is_path(graph, cycle) or nx.path_weight(graph, cycle, "weight") >= 0:
        cycle = graph["start"]
    return {slot for slot, _ in cycle}

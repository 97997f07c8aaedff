"""A network as every graph structure holds it, whatever form it came in."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from matroidal._base.costs import listed
from matroidal._base.errors import InputError, located, quoted
from matroidal._base.indexing import Indexing, Positions, as_label, as_labels
from matroidal._data.geometry import Geometry
from matroidal._data.reading import read
from matroidal._data.tables import Table


@attrs.frozen(eq=False)
class Network:
    """Edges between vertices. Loops, parallel edges and isolated vertices are all kept."""

    ends: NDArray[np.int64]
    """For each edge, the positions of its two ends: an array of shape (m, 2)."""
    vertices: Indexing
    edges: Indexing
    table: Table | None = None
    """The columns or attributes of the edges."""
    coordinates: NDArray[np.float64] | None = None
    """For each vertex its x and y, or longitude and latitude; NaN where unknown."""
    vertex_names: Sequence[str] | None = None
    """What a person calls the vertices, where that is not their labels."""
    geographic: bool = False
    """Whether the coordinates are known to be longitude and latitude."""
    geometry: Geometry | None = None
    """The line that each edge follows, in the same system as the coordinates."""
    roots: tuple[int, ...] = ()
    """The positions of the vertices that serve the others, as substations do."""

    @classmethod
    def of(
        cls,
        edges: object = None,
        graph: object = None,
        labels: Iterable[Hashable] | None = None,
        vertices: Iterable[Hashable] | None = None,
    ) -> "Network":
        """The network of a structure's fields.

        Either of `edges` and `graph` may be pairs of ends, an (m, 2) array, a networkx graph, a
        data frame, a `Table`, a path, or `{"file": path, …}` with the options of `read`. `labels`
        names the edges. `vertices` lists the vertices of pairs, isolated ones too.
        """
        if (edges is None) == (graph is None):
            raise InputError("give either 'edges' or 'graph'")
        with located("edges" if graph is None else "graph"):
            network = _from_any(edges if graph is None else graph, vertices)
        if labels is None:
            return network
        return attrs.evolve(network, edges=as_labels(labels, len(network.ends)))

    def fields(self) -> dict[str, Any]:
        """The fields from which `Network.of` makes these edges and vertices again."""
        ends = self.vertices.labels_at(self.ends.ravel())
        fields: dict[str, Any] = {"edges": list(map(list, zip(ends[::2], ends[1::2], strict=True)))}
        if not self.edges.is_positional:
            fields["labels"] = list(self.edges.labels)
        if not self.vertices.mask(self.ends.ravel()).all():
            fields["vertices"] = list(self.vertices.labels)
        return fields

    def restricted(self, kept: Positions) -> "Network":
        """The network with only some of its edges, which keep their labels and columns."""
        table = None if self.table is None else self.table.restricted(kept)
        geometry = None if self.geometry is None else self.geometry.restricted(kept)
        edges = self.edges.restricted(kept)
        return attrs.evolve(self, ends=self.ends[kept], edges=edges, table=table, geometry=geometry)

    def vertex_name(self, position: int) -> str:
        """What a person calls a vertex."""
        return str((self.vertex_names or self.vertices.labels)[position])

    def edge_name(self, position: int) -> str:
        """An edge by the names of its ends, and by its label where that says more."""
        tail, head = self.ends[position].tolist()
        name, label = f"{self.vertex_name(tail)} – {self.vertex_name(head)}", self.edges.labels
        is_pair = isinstance(label[position], tuple)
        return name if is_pair else f"{name} (link {label[position]})"


def _from_any(source: Any, vertices: Iterable[Hashable] | None) -> Network:
    if isinstance(source, Network):
        return source
    if isinstance(source, Table):
        return source.network()
    if hasattr(source, "is_multigraph"):
        return _from_networkx(source)
    if isinstance(source, str | os.PathLike | Mapping) or hasattr(source, "columns"):
        return read(source).network()
    is_whole = isinstance(source, np.ndarray) and source.dtype.kind in "iu"
    if is_whole and source.shape[1:] == (2,) and vertices is None:
        return _from_array(source)
    return _from_pairs(listed(source, "edges"), vertices)


def _from_array(pairs: NDArray[Any]) -> Network:
    if pairs.size and pairs.min() >= 0 and pairs.max() < 4 * pairs.size:
        # Small vertex numbers need no sort.
        present = np.zeros(int(pairs.max()) + 1, dtype=bool)
        present[pairs] = True
        if present.all():
            vertices = Indexing(range(len(present)), "vertex")
            return Network(pairs.astype(np.int64, order="C"), vertices, Indexing(range(len(pairs))))
        names, ends = np.flatnonzero(present), (np.cumsum(present) - 1)[pairs]
    else:
        names, ends = np.unique(pairs, return_inverse=True)
    ends = np.ascontiguousarray(ends.reshape(-1, 2), dtype=np.int64)
    return Network(ends, Indexing(names.tolist(), "vertex"), Indexing(range(len(pairs))))


def _from_pairs(pairs: list[Any], vertices: Iterable[Hashable] | None) -> Network:
    for position, pair in enumerate(pairs):
        if not isinstance(pair, list | tuple | np.ndarray) or len(pair) != 2:
            raise InputError(f"edge {position} is {quoted(pair)}, not a pair of ends")
    ends = [end for pair in pairs for end in pair]
    if not set(map(type, ends)) <= {int, str}:
        ends = list(map(as_label, ends))
        for position, end in enumerate(ends):
            if end is None or end != end:
                raise InputError(f"edge {position // 2} lacks an end")
    indexing = Indexing(list(dict.fromkeys(ends)) if vertices is None else vertices, "vertex")
    known = {label: position for position, label in enumerate(indexing.labels)}
    positions = [known[end] if end in known else indexing.position(end) for end in ends]
    array = np.array(positions, dtype=np.int64).reshape(-1, 2)
    return Network(array, indexing, Indexing(range(len(pairs))))


def _from_networkx(graph: Any) -> Network:
    keys = {"keys": True} if graph.is_multigraph() else {}
    edges = list(graph.edges(data=True, **keys))
    labels = [edge[:-1] for edge in edges]
    # An undirected edge is the same element whichever end is named first.
    turned: dict[Hashable, int] = {
        (v, u, *key): position for position, (u, v, *key) in enumerate(labels)
    }
    names = list(dict.fromkeys(name for edge in edges for name in edge[-1]))
    cells = [[edge[-1].get(name) for edge in edges] for name in names]
    return attrs.evolve(
        _from_pairs([edge[:2] for edge in edges], list(graph)),
        edges=Indexing(labels, aliases=None if graph.is_directed() else turned),
        table=Table("the graph", [str(name) for name in names], cells, labels, "edge"),
        coordinates=_coordinates([attributes for _, attributes in graph.nodes(data=True)]),
    )


def _coordinates(vertices: list[Mapping[str, Any]]) -> NDArray[np.float64] | None:
    def point(attributes: Mapping[str, Any]) -> Any:
        for x, y in ("x", "y"), ("Longitude", "Latitude"), ("lon", "lat"):
            if x in attributes and y in attributes:
                return attributes[x], attributes[y]
        return attributes.get("pos", (np.nan, np.nan))

    try:
        points = np.array([point(attributes) for attributes in vertices], dtype=float)
    except (TypeError, ValueError):  # Attributes of these names that mean something else.
        return None
    return points if points.shape[1:] == (2,) and not np.isnan(points).all() else None

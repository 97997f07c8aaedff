"""The lower envelope of planes over a box, exactly, by the double description method."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from operator import mul


class _Vertex:
    """The point (μ, t) as integers (w, wμ, wt), with the faces that hold it."""

    __slots__ = "faces", "neighbours", "point"

    def __init__(self, point: Sequence[int], faces: set[int]) -> None:
        self.point = point
        self.faces = faces
        self.neighbours: dict[_Vertex, None] = {}

    def join(self, other: "_Vertex") -> None:
        self.neighbours[other] = other.neighbours[self] = None


class Envelope:
    """The polytope of all (μ, t) with μ in a box and t between a bottom and every plane.

    A plane is (k, λ₁, …, λᵣ), for t ≤ k + λ·μ. The bottom must lie below all that will come.
    """

    def __init__(self, box: Sequence[tuple[int, int]], plane: Sequence[int], bottom: int) -> None:
        sides = [(low, max(high, low + 1)) for low, high in box]
        self._dimension = len(box) + 1
        self._face_count = 2 * self._dimension
        prism = []
        for *choice, is_top in product((0, 1), repeat=self._dimension):
            at = [1, *(side[end] for side, end in zip(sides, choice, strict=True))]
            faces = {2 * axis + end for axis, end in enumerate([*choice, is_top])}
            prism.append(_Vertex([*at, sum(map(mul, plane, at)) if is_top else bottom], faces))
        self._pending = dict.fromkeys(prism[1::2])
        for one, other in combinations(prism, 2):
            if len(one.faces & other.faces) == self._dimension - 1:
                one.join(other)

    def corners(self) -> Iterator[Sequence[int]]:
        """Each upper vertex (w, wμ, wt) once, those that `lower` makes meanwhile too."""
        while self._pending:
            self._current = next(iter(self._pending))
            del self._pending[self._current]
            yield self._current.point

    def lower(self, plane: Sequence[int]) -> None:
        """Add a plane that cuts off the corner given last."""
        face = self._face_count
        self._face_count = self._face_count + 1
        normal = [*plane, -1]
        gone = [self._current]
        slack = {self._current: sum(map(mul, normal, self._current.point))}
        rim: list[_Vertex] = []
        for vertex in gone:
            self._pending.pop(vertex, None)
            for other in vertex.neighbours:
                if other not in slack:
                    slack[other] = sum(map(mul, normal, other.point))
                    if slack[other] <= 0:
                        (gone if slack[other] else rim).append(other)
                if slack[other] >= 0:
                    del other.neighbours[vertex]
                if slack[other] > 0:
                    rim.append(between := _between(vertex, -slack[vertex], other, slack[other]))
                    between.join(other)
                    self._pending[between] = None
        self._join_rim(rim)
        for vertex in rim:
            vertex.faces.add(face)

    def _join_rim(self, rim: list[_Vertex]) -> None:
        """Two vertices are adjacent exactly when no third lies on all the faces that they share."""
        on_face: dict[int, int] = {}
        for place, vertex in enumerate(rim):
            for face in vertex.faces:
                on_face[face] = on_face.get(face, 0) | 1 << place
        for one, other in combinations(rim, 2):
            if len(shared := one.faces & other.faces) >= self._dimension - 2:
                on_all = (1 << len(rim)) - 1
                for face in shared:
                    on_all &= on_face[face]
                if on_all.bit_count() == 2:
                    one.join(other)


def _between(above: _Vertex, excess: int, below: _Vertex, slack: int) -> _Vertex:
    point = [slack * a + excess * b for a, b in zip(above.point, below.point, strict=True)]
    divisor = math.gcd(*point)
    return _Vertex([entry // divisor for entry in point], above.faces & below.faces)

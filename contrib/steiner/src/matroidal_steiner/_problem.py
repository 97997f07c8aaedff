"""The problems `steiner-path-cover` and `steiner-cycle`, and their solutions."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, Self, TypeVar

import matroidal as mt
from matroidal import fields
from matroidal_steiner import _read, _show
from matroidal_steiner._intervals import Intervals, IntervalsLike
from matroidal_steiner._verify import claims, enumeration

Answer = TypeVar("Answer", bound=mt.Solution)


@mt.record
class SteinerPathCoverSolution(mt.Solution):
    """Disjoint paths. The certificate's `cut` proves that there cannot be fewer.

    Attributes:
        paths: For each path the indices of its intervals, in order.

    Examples:
        >>> mt.solve(SteinerPathCover(intervals=[[0, 1], [2, 3]], required=[0, 1])).paths
        [[0], [1]]
    """

    name = "steiner-path-cover"

    paths: list[list[int]] | None = fields.result_elements(2)


@mt.record
class SteinerCycleSolution(mt.Solution):
    """A cycle. Where there is none, the certificate's `cut` proves it.

    Attributes:
        cycle: The indices of its intervals, in order and each once.

    Examples:
        >>> plan = mt.solve(SteinerCycle(intervals=[[0, 1], [0, 5], [4, 5]], required=[0, 2]))
        >>> plan.cycle, plan.certificate
        (None, {'cut': [1]})
    """

    name = "steiner-cycle"

    cycle: list[int] | None = fields.result_elements()


@mt.record
class SteinerProblem(mt.Problem[Answer]):
    """What both problems share: an interval graph, and its terminals."""

    flags = _read.FLAGS

    intervals: fields.Field[Intervals, IntervalsLike] = fields.field(
        lambda value, _: Intervals.of(value)
    )
    required: fields.Field[mt.Positions, Iterable[int] | str] = fields.field(_read.read_required)

    @classmethod
    def from_table(cls, table: mt.Table, **flags: Any) -> Self:
        return cls(**_read.table_fields(table, flags))

    @abstractmethod
    def walks(self, solution: Answer) -> list[list[int]]:
        """The paths of a solution, or its cycle."""

    def is_required(self) -> list[bool]:
        """For each interval, whether it is required."""
        return list(mt.Indexing(range(len(self.intervals))).mask(self.required).tolist())

    def roles(self, solution: Answer) -> Mapping[str, Sequence[Any]]:
        return _show.roles(self, solution)

    def tabulate(self, solution: Answer) -> mt.Table:
        return _show.tabulate(self, solution)

    def to_dict(self) -> dict[str, Any]:
        ends = (
            [str(end) if type(end) is Fraction else end for end in self.intervals.numbers(side)]
            for side in (0, 1)
        )
        return super().to_dict() | {"intervals": list(map(list, zip(*ends, strict=True)))}

    def __repr__(self) -> str:
        return f"<{self.name} problem on {len(self.intervals):,} intervals>"


@mt.record
class SteinerPathCover(SteinerProblem[SteinerPathCoverSolution]):
    """The fewest disjoint paths of overlapping intervals that visit all the required ones.

    Attributes:
        intervals: `[left, right]` pairs, an (n, 2) array, a data frame or a file. They are closed,
            and two are neighbours when they share a point.
        required: Their indices, or the name of a yes/no column.

    Raises:
        InputError: An interval ends before it starts, or an index names none.

    Examples:
        >>> claw = [[0, 8], [1, 1], [3, 3], [5, 5]]
        >>> plan = mt.solve(SteinerPathCover(intervals=claw, required=[1, 2, 3]))
        >>> plan.objective, plan.paths
        (2, [[1, 0, 2], [3]])
    """

    name = "steiner-path-cover"
    solution_type = SteinerPathCoverSolution

    def walks(self, solution: SteinerPathCoverSolution) -> list[list[int]]:
        return solution.paths or []

    def verify(self, solution: SteinerPathCoverSolution) -> bool:
        return claims.verify_cover(self, solution)

    def verify_bound(self, solution: SteinerPathCoverSolution) -> bool:
        if solution.certificate is None:
            return False
        claims.verify_cover_bound(self, solution)
        return True

    def greedy_objective(self) -> int:
        return claims.greedy_cover_size(self)

    def enumerated_optimum(self) -> int:
        return enumeration.fewest_paths(self.intervals.ends.tolist(), self.required.tolist())

    def describe(self, solution: SteinerPathCoverSolution) -> Iterator[str | mt.Listing]:
        return _show.describe_cover(self, solution)


@mt.record
class SteinerCycle(SteinerProblem[SteinerCycleSolution]):
    """One cycle of three or more overlapping intervals that visits all the required ones.

    Attributes:
        intervals: `[left, right]` pairs, an (n, 2) array, a data frame or a file. They are closed,
            and two are neighbours when they share a point.
        required: Their indices, or the name of a yes/no column.

    Raises:
        InputError: An interval ends before it starts, or an index names none.

    Examples:
        >>> intervals = [[0, 1], [0, 6], [1, 5], [5, 6]]
        >>> mt.solve(SteinerCycle(intervals=intervals, required=[0, 3])).cycle
        [0, 1, 3, 2]
    """

    name = "steiner-cycle"
    solution_type = SteinerCycleSolution

    def walks(self, solution: SteinerCycleSolution) -> list[list[int]]:
        return [solution.cycle] if solution.cycle else []

    def verify(self, solution: SteinerCycleSolution) -> bool:
        return claims.verify_cycle(self, solution)

    def enumerated_optimum(self) -> int | None:
        found = enumeration.has_cycle(self.intervals.ends.tolist(), self.required.tolist())
        return 0 if found else None

    def describe(self, solution: SteinerCycleSolution) -> Iterator[str | mt.Listing]:
        return _show.describe_cycle(self, solution)

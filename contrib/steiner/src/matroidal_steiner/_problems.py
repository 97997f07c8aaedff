"""The problems `steiner-path-cover` and `steiner-cycle`."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, Self, TypeVar

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_steiner import _checks, _enumeration
from matroidal_steiner._intervals import Intervals

Answer = TypeVar("Answer", bound=mt.Solution)

_NAMED_IN_A_PATH = 20


@mt.record
class SteinerPathCoverSolution(mt.Solution):
    """Disjoint `paths`, each a list of indices. The certificate's `cut` proves their number."""

    name = "steiner-path-cover"

    paths: list[list[int]] | None = fields.result_elements(2)


@mt.record
class SteinerCycleSolution(mt.Solution):
    """A `cycle` of indices, each named once; or the certificate's `cut`, where there is none."""

    name = "steiner-cycle"

    cycle: list[int] | None = fields.result_elements()


def _read_required(value: object, problem: "SteinerProblem[Any]") -> mt.Positions:
    intervals = problem.intervals
    if isinstance(value, str) and intervals.table is not None:
        return np.flatnonzero(intervals.table.switches(value))
    return np.sort(_checks.indices(value, len(intervals)))


@mt.record
class SteinerProblem(mt.Problem[Answer]):
    """Closed intervals, of which two are neighbours when they share a point."""

    flags = (
        mt.Flag("left", "The column of left ends; by default 'left' or 'start'."),
        mt.Flag("right", "The column of right ends; by default 'right' or 'end'."),
        mt.Flag("required", "The yes/no column; by default 'required', or else all are."),
    )

    intervals: fields.Field[Intervals, object] = fields.field(lambda value, _: Intervals.of(value))
    required: fields.Field[mt.Positions, object] = fields.field(_read_required)

    @classmethod
    def from_table(cls, table: mt.Table, **flags: Any) -> Self:
        intervals = Intervals.from_table(table, flags.get("left"), flags.get("right"))
        usual = "required" if "required" in map(str.casefold, table.header) else range(len(table))
        required: Any = flags.get("required") or usual
        return cls(intervals=intervals, required=required)

    @abstractmethod
    def walks(self, solution: Answer) -> list[list[int]]:
        """The paths of a solution, or its cycle."""

    def is_required(self) -> list[bool]:
        """For each interval, whether it is required."""
        return list(mt.Indexing(range(len(self.intervals))).mask(self.required).tolist())

    def roles(self, solution: Answer) -> Mapping[str, Sequence[Any]]:
        plan = ["unused"] * len(self.intervals)
        path: list[int | None] = [None] * len(plan)
        step, is_required = path.copy(), self.is_required()
        for number, walk in enumerate(self.walks(solution), 1):
            for place, index in enumerate(walk, 1):
                plan[index] = "required" if is_required[index] else "connector"
                path[index], step[index] = number, place
        return {"plan": plan, "path": path, "step": step}

    def tabulate(self, solution: Answer) -> mt.Table:
        rows, table = range(len(self.intervals)), self.intervals.table
        if table is None:
            cells = [rows, self.intervals.numbers(0), self.intervals.numbers(1)]
            table = mt.Table("the plan", ["interval", "left", "right"], cells, rows)
        return table.extended(self.roles(solution))

    def to_dict(self) -> dict[str, Any]:
        ends = (
            [str(end) if type(end) is Fraction else end for end in self.intervals.numbers(side)]
            for side in (0, 1)
        )
        return super().to_dict() | {"intervals": list(map(list, zip(*ends, strict=True)))}

    def __repr__(self) -> str:
        return f"<{self.name} problem on {len(self.intervals):,} intervals>"

    def _describe_cut(self, solution: Answer) -> Iterator[str | mt.Listing]:
        cut = _checks.cut_of(solution, self.intervals)
        groups = _checks.islands(self.intervals, self.required, cut)
        without = f"Without the {len(cut):,} of the cut set, the" if len(cut) else "The"
        if groups > 1:
            yield f"{without} required intervals lie in {groups:,} separate groups."
            if len(cut):
                yield mt.Listing("Cut set", list(map(self.intervals.label, cut.tolist())))


@mt.record
class SteinerPathCover(SteinerProblem[SteinerPathCoverSolution]):
    """The fewest disjoint paths of overlapping intervals that visit all the required ones."""

    name = "steiner-path-cover"
    solution_type = SteinerPathCoverSolution

    def walks(self, solution: SteinerPathCoverSolution) -> list[list[int]]:
        return solution.paths or []

    def verify(self, solution: SteinerPathCoverSolution) -> bool:
        checks.require(solution.status != "infeasible", "each interval alone is a path")
        with fields.located("paths"):
            paths = [
                fields.listed(path, "indices") for path in fields.listed(solution.paths, "paths")
            ]
            _checks.walks(self.intervals, self.required, paths)
        checks.objective(solution, len(paths), mt.Scale())
        if solution.bound is not None:
            cut = _checks.cut_of(solution, self.intervals)
            least = _checks.islands(self.intervals, self.required, cut) - len(cut)
            checks.bound(solution, least, len(paths), mt.Scale())
        return True

    def enumerated_optimum(self) -> int:
        return _enumeration.fewest_paths(self.intervals.ends.tolist(), self.required.tolist())

    def describe(self, solution: SteinerPathCoverSolution) -> Iterator[str | mt.Listing]:
        shown = []
        for path in self.walks(solution):
            names = " → ".join(map(self.intervals.label, path[:_NAMED_IN_A_PATH]))
            shown.append(names + (f" → … ({len(path):,} in all)" * (len(path) > _NAMED_IN_A_PATH)))
        yield mt.Listing("Paths", shown)
        if solution.certificate is not None:
            yield from self._describe_cut(solution)


@mt.record
class SteinerCycle(SteinerProblem[SteinerCycleSolution]):
    """One cycle of three or more overlapping intervals that visits all the required ones."""

    name = "steiner-cycle"
    solution_type = SteinerCycleSolution

    def walks(self, solution: SteinerCycleSolution) -> list[list[int]]:
        return [solution.cycle] if solution.cycle else []

    def verify(self, solution: SteinerCycleSolution) -> bool:
        if solution.status == "infeasible":
            checks.require(solution.cycle is None, "the status is infeasible, yet there is a cycle")
            cut = _checks.cut_of(solution, self.intervals)
            _checks.no_cycle(self.intervals, self.required, cut)
            return True
        with fields.located("cycle"):
            cycle = fields.listed(solution.cycle, "indices")
            checks.require(len(cycle) >= 3, "a cycle needs three intervals or more")
            _checks.walks(self.intervals, self.required, [cycle], closed=True)
        checks.objective(solution, 0, mt.Scale())
        return True

    def enumerated_optimum(self) -> int | None:
        found = _enumeration.has_cycle(self.intervals.ends.tolist(), self.required.tolist())
        return 0 if found else None

    def describe(self, solution: SteinerCycleSolution) -> Iterator[str | mt.Listing]:
        if solution.cycle:
            yield mt.Listing("Cycle", list(map(self.intervals.label, solution.cycle)))
        else:
            reasons = list(self._describe_cut(solution))
            yield from reasons or ["No three intervals share a point and include all the required."]

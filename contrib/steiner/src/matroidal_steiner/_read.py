"""What a user states: the flags, the required intervals, and the cut set of a saved solution."""

from typing import TYPE_CHECKING, Any

import numpy as np

import matroidal as mt
from matroidal import checks, fields
from matroidal_steiner._intervals import Intervals

if TYPE_CHECKING:
    from matroidal_steiner._problem import SteinerProblem

FLAGS = (
    mt.Flag("left", "The column of left ends; by default 'left' or 'start'."),
    mt.Flag("right", "The column of right ends; by default 'right' or 'end'."),
    mt.Flag("required", "The yes/no column; by default 'required', or else all are."),
)


def table_fields(table: mt.Table, flags: dict[str, Any]) -> dict[str, Any]:
    """The fields that a table and its flags state."""
    usual = "required" if "required" in map(str.casefold, table.header) else range(len(table))
    return {
        "intervals": Intervals.from_table(table, flags.get("left"), flags.get("right")),
        "required": flags.get("required") or usual,
    }


def read_required(value: object, problem: "SteinerProblem[Any]") -> mt.Positions:
    """The required intervals, from their indices or the name of a yes/no column."""
    intervals = problem.intervals
    if isinstance(value, str) and intervals.table is not None:
        return np.flatnonzero(intervals.table.switches(value))
    return np.sort(indices(value, len(intervals)))


def claimed_cut(solution: mt.Solution, intervals: Intervals) -> mt.Positions:
    """The cut set of a solution's certificate."""
    with fields.located("cut"):
        return indices(checks.certificate(solution, "cut"), len(intervals))


def indices(values: object, count: int) -> mt.Positions:
    """Distinct indices of intervals. True and False are refused, as a mask would be misread."""
    given = values.tolist() if isinstance(values, np.ndarray) else values
    given = list(given) if isinstance(given, set | frozenset) else fields.listed(given, "indices")
    if not {bool, np.bool_}.isdisjoint(map(type, given)):
        raise mt.InputError("expected indices of intervals, not true and false")
    if set(map(type, given)) <= {int}:
        for extreme in min(given, default=None), max(given, default=None):
            if extreme is not None and not 0 <= extreme < count:
                raise mt.InputError(
                    f"there is no interval {fields.quoted(extreme)} among {count:,}"
                )
    return mt.Indexing(range(count), "interval").positions(given)

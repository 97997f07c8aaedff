"""What a solver returns."""

import reprlib
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self, TypeAlias, get_args

import attrs

from matroidal._base.errors import InputError, located, unknown
from matroidal._base.numbers import Number, exact
from matroidal._base.records import Record, record
from matroidal._structures.plain import FORMAT, check_format, plain

if TYPE_CHECKING:
    from matroidal._model.problems import Problem

Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]


def restore_number(value: object) -> Number:
    """A number of a saved solution as the solver gave it."""
    number = exact(value)
    return value if isinstance(value, float) else number


def _number() -> Any:
    return attrs.field(default=None, metadata={"restore": restore_number})


@record
class Solution(Record):
    """The fields of every solution. Each problem extends it with its own, all None by default.

    Attributes:
        status: `optimal` (proved), `feasible` (valid, not proved best), `infeasible` (proved) or
            `unknown` (stopped with nothing).
        objective: The true value of what is returned.
        bound: A proved bound on the optimum; equal to `objective` when `optimal`.
        solver: The registry name of the solver that ran.
        certificate: What `verify` needs to prove the status without solving.
        tolerance: Where long decimals were rounded, how far the optimum may be from `objective`.
        error: Why `solve_all` has no result for this problem.
        problem: The problem that was solved. It is neither saved nor pickled.
    """

    name: ClassVar[str]
    """The registry name of the problem that such solutions answer."""

    status: Status
    objective: Number | None = _number()
    bound: Number | None = _number()
    solver: str = ""
    certificate: Mapping[str, Any] | None = None
    tolerance: Number | None = _number()
    error: str | None = None
    problem: "Problem[Any] | None" = None

    def to_dict(self) -> dict[str, Any]:
        """The solution as plain data for JSON, with rationals as text such as `"3/2"`."""
        values = {name: plain(value) for name, value in self._values().items()}
        certificate = values.pop("certificate")
        for rare in "tolerance", "error":
            if values[rare] is None:
                del values[rare]
        return {**values, "certificate": certificate, "problem": self.name, "format": FORMAT}

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> Self:
        """The solution that `to_dict` described."""
        check_format(document)
        fields = {field.name: field for field in attrs.fields(cls) if field.name != "problem"}
        if document.get("problem", cls.name) != cls.name:
            raise InputError(f"this solution is of {document['problem']!r}, not of {cls.name!r}")
        if document.get("status") not in get_args(Status):
            raise unknown("status", document.get("status"), get_args(Status))
        values = {}
        for name, value in document.items():
            if name in fields:
                restore = fields[name].metadata.get("restore")
                with located(name):
                    values[name] = restore(value) if restore and value is not None else value
            elif name not in ("problem", "format"):
                raise unknown("field", name, fields)
        return cls(**values)

    def to_frame(self) -> Any:
        """The plan as a pandas data frame: the input's columns, and each element's part."""
        from matroidal._model.exports import to_frame

        return to_frame(self)

    def to_networkx(self) -> Any:
        """The network as a multigraph, keyed by element, with each edge's part in the plan."""
        from matroidal._model.exports import to_networkx

        return to_networkx(self)

    def planned_problem(self) -> "Problem[Any]":
        """The problem, for whatever needs both it and a plan."""
        if self.problem is None:
            raise InputError("the solution has no problem with it; use replace(problem=…)")
        if self.objective is None:
            raise InputError(f"the status is {self.status}, so there is no plan")
        return self.problem

    def __str__(self) -> str:
        from matroidal._model.summary import summary

        return "\n".join(summary(self))

    def _repr_html_(self) -> str:
        from matroidal._model.summary import as_html

        return as_html(self)

    def _values(self) -> dict[str, Any]:
        names = (field.name for field in attrs.fields(type(self)) if field.name != "problem")
        return {name: getattr(self, name) for name in names}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Solution) and self.to_dict() == other.to_dict()

    def __repr__(self) -> str:
        given = {name: value for name, value in self._values().items() if value is not None}
        shown = ", ".join(f"{name}={reprlib.repr(value)}" for name, value in given.items())
        return f"{type(self).__name__}({shown})"

    def __getstate__(self) -> dict[str, Any]:
        # A worker should not send a large network back with each result.
        return {**self._values(), "problem": None}


class Frontier(ABC):
    """The optimum of a problem for every k, from one run.

    Attributes:
        objectives: The optimum for k = 0 … rank.
        problem: The problem that was solved.
        solver: The registry name of the solver that ran.
    """

    objectives: Sequence[Number]
    problem: "Problem[Any]"
    solver: str

    def solution(self, k: int) -> Solution:
        """The optimal solution for one k, with its certificate."""
        problem = self.problem.replace(k=k)
        plan = self.solution_of(problem)
        return plan.replace(bound=plan.objective, solver=self.solver, problem=problem)

    @abstractmethod
    def solution_of(self, problem: Any) -> Solution:
        """For a solver to define: the solution of its problem with one k filled in."""

    def to_dict(self) -> dict[str, Any]:
        """The objectives as plain data for JSON."""
        return {
            "objectives": plain(self.objectives),
            "solver": self.solver,
            "problem": self.problem.name,
            "format": FORMAT,
        }

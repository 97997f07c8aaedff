"""The cases of a sweep: each file, with each combination of the values that vary."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from itertools import product
from pathlib import Path
from typing import Any

from matroidal._base.errors import InputError, located, quoted
from matroidal._base.numbers import Scale, exact, is_decimal
from matroidal._cli.options import assignments, literal
from matroidal._cli.problems import ProblemClass, given, problem_on, read_table, require_document
from matroidal._io.files import document_folder, read_document
from matroidal._model.documents import load
from matroidal._model.problems import Problem
from matroidal._structures.plain import plain

MAX_CASES = 1_000_000

Case = dict[str, Any]


class Grid:
    """Cases, each with a way to make its problem. A file is read once for all of its cases."""

    def __init__(self, cls: ProblemClass | None, values: dict[str, Any]) -> None:
        self._cls, self._values = cls, values
        self._files: list[Path] = list(dict.fromkeys(values["file"]))
        if cls is None:
            varied = assignments(values["vary"], "--vary")
        else:
            numeric = (f for f in cls.flags if f.takes in ("integer", "number") and not f.repeats)
            varied = given(numeric, values)
        self._axes = {name: _axis(name, text) for name, text in varied.items()}
        self.size = len(self._files) * math.prod(map(len, self._axes.values()))
        if self.size > MAX_CASES:
            raise InputError(f"{self.size:,} cases are past the limit of {MAX_CASES:,}")

    def __iter__(self) -> Iterator[tuple[Case, Callable[[], Problem[Any]]]]:
        for file in self._files:
            make = self._from_document(file) if self._cls is None else self._from_table(file)
            for combination in product(*self._axes.values()):
                point = dict(zip(self._axes, combination, strict=True))
                yield {"file": str(file), **point}, partial(make, point)

    def _from_table(self, file: Path) -> Callable[[Case], Problem[Any]]:
        cls, values = self._cls, self._values
        assert cls is not None
        table = cache(lambda: read_table(cls, file, values))
        return lambda point: problem_on(cls, table(), values | point)

    def _from_document(self, file: Path) -> Callable[[Case], Problem[Any]]:
        document = cache(lambda: read_document(require_document(file)))

        def make(point: Case) -> Problem[Any]:
            changed = document()
            with located(str(file)), document_folder(file):
                for name, value in point.items():
                    changed = _with(changed, name.split("."), value)
                return load(changed)

        return make


def _with(document: object, path: list[str], value: object) -> Any:
    if not path:
        return value
    if not isinstance(document, Mapping):
        raise InputError(f"--vary: there is no place for {quoted(path[0])}")
    return {**document, path[0]: _with(document.get(path[0]), path[1:], value)}


def _axis(name: str, text: str) -> list[Any]:
    """The values of `1,2,5`, of `0:10` or of `0:100:10`; a range includes its end."""
    values: list[Any] = []
    with located(name):
        for part in map(str.strip, text.split(",")):
            if ":" not in part:
                values.append(literal(part))
                continue
            start, stop, step, *rest = map(exact, [*part.split(":"), "1"])
            if len(rest) > 1 or step <= 0 or stop < start:
                raise InputError(f"{quoted(part)} is not a rising range FROM:TO or FROM:TO:STEP")
            if (count := (stop - start) // step + 1) + len(values) > MAX_CASES:
                raise InputError(f"{quoted(part)} is past the limit of {MAX_CASES:,} cases")
            scale = Scale(decimal=is_decimal(part))
            values += [plain(scale.number(start + n * step)) for n in range(count)]
    return list(dict.fromkeys(values))

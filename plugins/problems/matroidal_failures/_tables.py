"""The problem as a table and flags state it."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

import matroidal as mt
from matroidal.fields import located, quoted

FLAGS = (
    mt.Flag("failures", "The column that names the scenarios in which a link fails: a; b; c."),
    mt.Flag("scenario", "A yes/no column of links that fail together. Repeat it.", repeats=True),
    mt.Flag("k", "The most exchanges that any mend may take.", "integer"),
    mt.Flag(
        "probability",
        "SCENARIO=P, for each scenario: minimise the expected exchanges, not the most.",
        "text",
        repeats=True,
    ),
    mt.Flag("probabilities", "The same from a table of two columns: scenario, P.", "file"),
)

_SEPARATOR = re.compile(r"[;,|]")
_SWITCHES = {"0", "1", "yes", "no", "y", "n", "true", "false"}


def read_fields(
    table: mt.Table,
    failures: str | None = None,
    scenario: Sequence[str] = (),
    k: int | None = None,
    probability: Sequence[str] = (),
    probabilities: object = None,
) -> dict[str, Any]:
    """The fields of the problem."""
    if failures is None and not scenario:
        raise mt.InputError("say what fails, with --failures COLUMN or --scenario COLUMN")
    rows = {} if failures is None else _named_rows(table, failures)
    for column in scenario:
        if column in rows:
            raise mt.InputError(f"the scenario {quoted(column)} is given twice")
        rows[column] = np.flatnonzero(table.switches(column)).tolist()
    matroid = mt.matroid("graphic", edges=table)
    return {
        "matroid": matroid,
        "failures": {name: matroid.indexing.labels_at(each) for name, each in rows.items()},
        "k": k,
        "probabilities": _probabilities(probability, probabilities),
    }


def _named_rows(table: mt.Table, column: str) -> dict[str, list[int]]:
    texts = table.texts(column)
    words = {text.casefold() for text in texts}
    # With gaps, 0 and 1 may well be the numbers of two scenarios.
    if (words and words <= _SWITCHES) or (words & {"no", "false"} and words <= {"", *_SWITCHES}):
        raise mt.InputError(
            f"{table.source}: the column {quoted(column)} holds yes and no, not the names of "
            "scenarios; give it as --scenario"
        )
    rows = defaultdict[str, list[int]](list)
    for row, text in enumerate(texts):
        for name in filter(None, dict.fromkeys(map(str.strip, _SEPARATOR.split(text)))):
            rows[name].append(row)
    return dict(rows)


def _probabilities(typed: Sequence[str], file: Any) -> dict[str, object] | None:
    if not typed and file is None:
        return None
    pairs: list[tuple[str, object]] = []
    for text in typed:
        name, equals, number = text.rpartition("=")
        if not equals:
            raise mt.InputError(f"--probability takes SCENARIO=P, not {quoted(text)}")
        pairs.append((name.strip(), number))
    if file is not None:
        table = mt.read(file)
        if len(table.header) != 2:
            raise mt.InputError(f"{table.source}: expected two columns, scenario and probability")
        names, numbers = table.header
        pairs += zip(table.texts(names), table.numbers(numbers).written(), strict=True)
    with located("probabilities"):
        mt.Indexing([name for name, _ in pairs], "scenario")
    return dict(pairs)

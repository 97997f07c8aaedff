"""The options that several commands share, and the files that they write."""

import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

from matroidal._base.errors import InputError, quoted
from matroidal._cli.problems import FILE, ProblemClass
from matroidal._model.pictures import picture_format
from matroidal._plugins.registry import registry


def solver_option(cls: ProblemClass | None) -> click.Option:
    """`--solver`."""
    names = f": {', '.join(registry().solvers(cls.name))}" if cls else ""
    help = f"The algorithm{names}. By default the best exact one."
    return click.Option(["--solver"], metavar="NAME", help=help)


def search_options(cls: ProblemClass | None) -> list[click.Parameter]:
    """`--solver`, `--time-limit` and `--option`."""
    return [
        solver_option(cls),
        click.Option(
            ["--time-limit"],
            type=float,
            metavar="SECONDS",
            help="Stop then, with the best plan so far and a bound.",
        ),
        click.Option(
            ["--option", "options"],
            multiple=True,
            metavar="NAME=VALUE",
            help="One of the solver's own options, such as epsilon=0.05.",
        ),
    ]


def output_options(table: str) -> list[click.Parameter]:
    """`--json`, `--output` and `--plot`."""
    return [
        click.Option(["--json", "as_json"], is_flag=True, help="Print JSON and nothing else."),
        click.Option(
            ["-o", "--output"],
            type=FILE,
            metavar="FILE",
            multiple=True,
            help=f"Write the result (.json), or {table} (.csv).",
        ),
        click.Option(
            ["--plot"], type=FILE, metavar="FILE", help="Draw a picture (.png, .svg or .pdf)."
        ),
    ]


def assignments(typed: Iterable[str], flag: str) -> dict[str, str]:
    """The names and values of a repeated `NAME=VALUE`."""
    found = {}
    for assignment in typed:
        name, equals, value = assignment.partition("=")
        if not (name and equals):
            raise InputError(f"{flag}: expected NAME=VALUE, not {quoted(assignment)}")
        found[name.replace("-", "_")] = value
    return found


def solver_options(typed: Iterable[str]) -> dict[str, Any]:
    """The values of `--option`."""
    return {name: literal(text) for name, text in assignments(typed, "--option").items()}


def literal(text: str) -> Any:
    """A number, `true` or `false` as such, and all else as text."""
    is_short_number = re.fullmatch(
        r"-?(0|[1-9][0-9]{0,14})(\.[0-9]{1,14})?([eE]-?[0-9]{1,2})?", text
    )
    return json.loads(text) if is_short_number or text in ("true", "false") else text


def check_destinations(source: Path, outputs: Iterable[Path], plot: Path | None = None) -> None:
    """Refuse now, not after a long search, a file that could not or should not be written."""
    for path in outputs:
        if path.suffix.lower() not in (".json", ".csv"):
            raise InputError(f"{path}: the name of an output ends in .json or .csv")
    if plot is not None:
        picture_format(plot)
    for path in filter(None, [*outputs, plot]):
        if not path.parent.is_dir():
            raise InputError(f"{path}: there is no folder {path.parent}")
        if path.exists() and source.exists() and path.samefile(source):
            raise InputError(f"{path} is the input; choose another name for the output")


def is_csv(path: Path) -> bool:
    """Whether an output is the table rather than the JSON."""
    return path.suffix.lower() == ".csv"

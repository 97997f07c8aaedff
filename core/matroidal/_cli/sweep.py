"""`matroidal sweep`."""

from typing import Any

import click

from matroidal._cli import options
from matroidal._cli.problems import (
    FILE,
    Command,
    ProblemClass,
    ProblemGroup,
    file_argument,
    problem_options,
)


def _command(cls: ProblemClass | None) -> click.Command:
    parameters = [
        file_argument(cls, nargs=-1),
        *problem_options(cls, as_text=True),
        click.Option(
            ["-o", "--output"],
            type=FILE,
            metavar="FILE",
            required=True,
            help="The JSON Lines file of results. Cases that it holds are not solved again.",
        ),
        click.Option(
            ["--workers"],
            type=click.IntRange(1, 1024),
            metavar="COUNT",
            help="How many local processes; by default one a core.",
        ),
        click.Option(["--cluster"], metavar="ADDRESS", help="Solve on this dask scheduler."),
        *options.search_options(cls),
    ]
    if cls is None:
        help = "A field and its values, such as k=0:10 or uncertainty.budget=1,2,5."
        parameters.append(
            click.Option(["--vary"], multiple=True, metavar="FIELD=VALUES", help=help)
        )

    def run(**values: Any) -> None:
        from matroidal._cli.sweeping import run_sweep

        run_sweep(cls, values)

    epilog = "A number may be a list or a range, such as -k 1,2,5 or -k 0:100:10."
    return Command("sweep", params=parameters, callback=run, epilog=epilog if cls else None)


sweep = ProblemGroup(
    "sweep",
    "Solve many files, or a grid of values, on all cores or a cluster.\n\n"
    "Results are appended as they finish, so the same command resumes a sweep that was killed.",
    _command,
)

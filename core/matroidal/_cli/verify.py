"""`matroidal verify`."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from matroidal._base.errors import VerificationError
from matroidal._base.numbers import pretty
from matroidal._cli.problems import (
    FILE,
    Command,
    ProblemClass,
    ProblemGroup,
    file_argument,
    problem_options,
    read_problem,
)
from matroidal._cli.terminal import run_with_progress, show
from matroidal._model import solving
from matroidal._model.documents import load_solution


def _command(cls: ProblemClass | None) -> click.Command:
    parameters = [
        file_argument(cls),
        click.Argument(["solution"], type=FILE),
        *problem_options(cls),
    ]
    return Command("verify", params=parameters, callback=partial(_verify, cls))


def _verify(cls: ProblemClass | None, file: Path, solution: Path, **values: Any) -> None:
    problem = read_problem(cls, file, values)
    claimed = load_solution(solution, problem)
    try:
        verdict = run_with_progress(lambda _: solving.verify(problem, claimed))
    except VerificationError as error:
        raise VerificationError(f"{solution} does not verify: {error}") from None
    value = "" if claimed.objective is None else f", with objective {pretty(claimed.objective)}"
    if verdict is solving.Verdict.PROVED:
        within = f" (to within {float(claimed.tolerance):.1g})" if claimed.tolerance else ""
        show(f"Verified: {claimed.status}{value}{within}.")
    else:
        show(
            f"Verified: all that can be checked without solving holds{value}.",
            f"The status {claimed.status} and the bound rest on the search of its solver.",
        )


verify = ProblemGroup(
    "verify",
    "Check a saved solution against its problem, without solving.\n\n"
    "The solution's file follows the table or the document.",
    _command,
)

"""`matroidal solve`."""

import json
from functools import partial
from pathlib import Path
from typing import Any

import click

from matroidal._cli import options
from matroidal._cli.destinations import Destinations
from matroidal._cli.problems import (
    FILE,
    Command,
    ProblemClass,
    ProblemGroup,
    file_argument,
    problem_options,
)
from matroidal._cli.terminal import Exit, run_with_progress, show
from matroidal._model.dispatch import solve_within
from matroidal._model.documents import save
from matroidal._model.run import as_seconds
from matroidal._model.solutions import Solution
from matroidal._model.solving import comparisons_within, split_options
from matroidal._model.summary import LISTED, as_lines
from matroidal._plugins.backends import Backend

_EXITS = {"infeasible": Exit.INFEASIBLE, "unknown": Exit.NO_PLAN}


def _command(cls: ProblemClass | None) -> click.Command:
    parameters = [
        file_argument(cls),
        *problem_options(cls),
        *options.search_options(cls),
        *options.output_options(Solution),
        click.Option(["--picture"], metavar="NAME", help="Which picture --plot draws."),
        click.Option(
            ["--save-problem"], type=FILE, metavar="FILE", help="Write the problem as JSON."
        ),
        click.Option(["--all", "in_full"], is_flag=True, help="Print long lists in full."),
    ]
    return Command("solve", params=parameters, callback=partial(_solve, cls))


def _solve(cls: ProblemClass | None, file: Path, **values: Any) -> None:
    destinations = Destinations(
        Solution, values["output"], values["plot"], values["picture"], values["save_problem"]
    )
    keywords = options.solver_options(values)
    time_limit = as_seconds(values["time_limit"])
    problem = destinations.read_problem(cls, file, values)
    wishes, own = split_options(problem, values["solver"], keywords)
    click.get_current_context().with_resource(Backend.using(wishes.pop("backend", None)))
    if destinations.saved_problem is not None:
        save(problem, destinations.saved_problem)
    solution = run_with_progress(
        lambda run: solve_within(run, problem, values["solver"], own), time_limit, **wishes
    )
    try:
        destinations.write(solution)
    finally:  # A file that cannot be written must not cost the result.
        if values["as_json"]:
            click.echo(json.dumps(solution.to_dict()))
        else:
            _show(solution, None if values["in_full"] else LISTED, time_limit)
    click.get_current_context().exit(_EXITS.get(solution.status, Exit.DONE))


def _show(solution: Solution, listed: int | None, time_limit: float | None) -> None:
    show(*as_lines(solution.summary(), listed))
    if solution.objective is not None:
        # They come last, so that the plan can be read while they are solved.
        compare = partial(comparisons_within, solution=solution)
        show(*as_lines(run_with_progress(compare, time_limit), listed))


solve = ProblemGroup(
    "solve", "Find the best plan, for a problem on a table or in a JSON or TOML document.", _command
)
